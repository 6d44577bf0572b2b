import { defineFields } from "../define.ts";
import { capability, clusterLists, endpoint, profile, serverMask } from "./fields.ts";

// A response that reports a failure ends before its descriptor, hence each one's optional first field.

export const nodeDescriptor = defineFields({
  node: {
    type: "map16",
    optional: true,
    bits: {
      "0-2": { name: "Type", values: { 0: "Coordinator", 1: "Router", 2: "End device" }, filter: "zbee_zdp.node.type" },
      3: { name: "Complex descriptor", filter: "zbee_zdp.node.complex" },
      4: { name: "User descriptor", filter: "zbee_zdp.node.user" },
      5: "Fragmentation",
      11: { name: "868 MHz", filter: "zbee_zdp.node.freq.868mhz" },
      13: { name: "902 MHz", filter: "zbee_zdp.node.freq.900mhz" },
      14: { name: "2.4 GHz", filter: "zbee_zdp.node.freq.2400mhz" },
      15: { name: "European sub-GHz", filter: "zbee_zdp.node.freq.eu_sub_ghz" },
    },
  },
  capability,
  manufacturerCode: { type: "uint16", names: "manufacturer", hex: true, filter: "zbee_zdp.node.manufacturer" },
  maxBufferSize: { type: "uint8", unit: "bytes", filter: "zbee_zdp.node.max_buffer" },
  maxIncomingTransfer: { type: "uint16", unit: "bytes", filter: "zbee_zdp.node.max_incoming_transfer" },
  serverMask,
  maxOutgoingTransfer: { type: "uint16", unit: "bytes", filter: "zbee_zdp.node.max_outgoing_transfer" },
  descriptorCapability: {
    type: "map8",
    filter: "zbee_zdp.dcf",
    bits: {
      0: { name: "Extended active endpoint list", filter: "zbee_zdp.dcf.eaela" },
      1: { name: "Extended simple descriptor list", filter: "zbee_zdp.dcf.esdla" },
    },
  },
});

export const powerDescriptor = defineFields({
  power: {
    type: "map16",
    optional: true,
    filter: "zbee_zdp.power",
    bits: {
      "0-3": {
        name: "Receiver",
        values: { 0: "As in the node descriptor", 1: "On periodically", 2: "On when stimulated" },
        filter: "zbee_zdp.power.mode",
      },
      4: { name: "Has mains", filter: "zbee_zdp.power.avail.ac" },
      5: { name: "Has a rechargeable battery", filter: "zbee_zdp.power.avail.rech" },
      6: { name: "Has a disposable battery", filter: "zbee_zdp.power.avail.disp" },
      8: { name: "On mains", filter: "zbee_zdp.power.source.ac" },
      9: { name: "On the rechargeable battery", filter: "zbee_zdp.power.source.recharge" },
      10: { name: "On the disposable battery", filter: "zbee_zdp.power.source.dispose" },
      "12-15": {
        name: "Level",
        values: { 0: "Critical", 4: "33 %", 8: "66 %", 12: "100 %" },
        filter: "zbee_zdp.power.level",
      },
    },
  },
});

export const simpleDescriptor = defineFields({
  endpoint: { ...endpoint, optional: true },
  profile,
  deviceType: { type: "uint16", names: "deviceType", hex: true, filter: "zbee_zdp.app.device" },
  deviceVersion: { type: "uint8", filter: "zbee_zdp.app.version" },
  ...clusterLists,
});

export const userDescriptor = defineFields({
  length: { type: "uint8", optional: true, filter: "zbee_zdp.user_length" },
  description: { type: "text", length: { field: "length" }, filter: "zbee_zdp.user" },
});
