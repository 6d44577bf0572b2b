import { defineField, defineFields, type FieldDefinition } from "../define.ts";
import { Command, commandTable } from "../layout/shape.ts";
import { ifWhole, tlvs } from "../tlvs.ts";
import { MAC } from "./fields.ts";

/** A joining device's capabilities. Wireshark names the bits anew in each protocol that carries them. */
export function capabilities(prefix: string, names: [string, string, string, string, string]): FieldDefinition {
  const [router, mains, awake, security, allocate] = names.map((name) => `${prefix}.${name}`);
  return {
    type: "map8",
    bits: {
      0: { name: "Alternate coordinator", filter: `${prefix}.alt_coord` },
      1: { name: "Router", filter: router },
      2: { name: "Mains powered", filter: mains },
      3: { name: "Receiver on when idle", filter: awake },
      6: { name: "Security", filter: security },
      7: { name: "Allocate address", filter: allocate },
    },
  };
}

export const associationStatus = defineField({
  type: "enum8",
  values: { 0: "Success", 1: "PAN at capacity", 2: "Access denied" },
});

export const MAC_COMMANDS = commandTable(MAC.command, {
  0x01: {
    name: "Association Request",
    fields: {
      capabilities: capabilities("wpan.cinfo", ["device_type", "power_src", "idle_rx", "sec_capable", "alloc_addr"]),
    },
    summary: "({capabilities})",
  },
  0x02: {
    name: "Association Response",
    fields: {
      nwkAddress: { type: "uint16", hex: true, label: "Short address", filter: "wpan.asoc.addr" },
      status: { ...associationStatus, filter: "wpan.assoc.status" },
    },
    summary: "{status}, address {nwkAddress}",
  },
  0x03: {
    name: "Disassociation Notification",
    fields: {
      reason: {
        type: "enum8",
        values: { 1: "Asked by the coordinator", 2: "The device's wish" },
        filter: "wpan.disassoc.reason",
      },
    },
  },
  0x04: { name: "Data Request" },
  0x05: { name: "PAN Id Conflict Notification" },
  0x06: { name: "Orphan Notification" },
  0x07: { name: "Beacon Request" },
  0x08: {
    name: "Coordinator Realignment",
    fields: {
      panId: { type: "uint16", hex: true, filter: "wpan.realign.pan" },
      coordinator: { type: "uint16", hex: true, filter: "wpan.realign.addr" },
      channel: { type: "uint8", filter: "wpan.realign.channel" },
      nwkAddress: { type: "uint16", hex: true, label: "Short address", filter: "wpan.realign.addr" },
      channelPage: { type: "uint8", optional: true, filter: "wpan.realign.channel_page" },
    },
  },
  0x09: {
    name: "GTS Request",
    fields: {
      characteristics: {
        type: "map8",
        bits: {
          "0-3": { name: "Length", filter: "wpan.gtsreq.length" },
          4: { name: "Receive only", filter: "wpan.gtsreq.direction" },
          5: { name: "Allocate", filter: "wpan.gtsreq.type" },
        },
      },
    },
  },
});

const beaconFields = defineFields({
  superframe: {
    type: "map16",
    bits: {
      "0-3": { name: "Beacon order", filter: "wpan.beacon_order" },
      "4-7": { name: "Superframe order", filter: "wpan.superframe_order" },
      "8-11": { name: "Final CAP slot", filter: "wpan.cap" },
      12: { name: "Battery life extension", filter: "wpan.battery_ext" },
      14: { name: "PAN coordinator", filter: "wpan.bcn_coord" },
      15: { name: "Association permitted", filter: "wpan.assoc_permit" },
    },
  },
  gts: {
    type: "map8",
    label: "Guaranteed time slots",
    bits: { "0-2": { name: "Count", filter: "wpan.gts.count" }, 7: { name: "Permitted", filter: "wpan.gts.permit" } },
  },
  gtsDirections: { type: "map8", when: { field: "gts", mask: 0x07 } },
  gtsList: {
    type: "record",
    count: { field: "gts", mask: 0x07 },
    when: { field: "gts", mask: 0x07 },
    fields: {
      address: { type: "uint16", hex: true, filter: "wpan.gts.address" },
      slot: { type: "map8", bits: { "0-3": "Start", "4-7": "Length" } },
    },
  },
  pending: { type: "map8", label: "Pending addresses", bits: { "0-2": "Short", "4-6": "Long" } },
  pendingShort: {
    type: "uint16",
    hex: true,
    count: { field: "pending", mask: 0x07 },
    when: { field: "pending", mask: 0x07 },
    filter: "wpan.pending16",
  },
  pendingLong: {
    type: "EUI64",
    count: { field: "pending", mask: 0x70 },
    when: { field: "pending", mask: 0x70 },
    filter: "wpan.pending64",
  },
});

export const BEACON = new Command(0, {
  name: "Beacon",
  fields: { ...beaconFields, payload: { type: "bytes", optional: true } },
  summary: "of a network that is not Zigbee",
});

export const ZIGBEE_BEACON = new Command(0, {
  name: "Beacon",
  fields: {
    ...beaconFields,
    protocolId: { type: "uint8", filter: "zbee_beacon.protocol" },
    stack: {
      type: "map16",
      bits: {
        "0-3": {
          name: "Stack profile",
          values: { 0: "Network specific", 1: "Zigbee", 2: "Zigbee PRO" },
          filter: "zbee_beacon.profile",
        },
        "4-7": { name: "Protocol version", filter: "zbee_beacon.version" },
        10: { name: "Room for routers", filter: "zbee_beacon.router" },
        "11-14": { name: "Depth", filter: "zbee_beacon.depth" },
        15: { name: "Room for end devices", filter: "zbee_beacon.end_dev" },
      },
    },
    extendedPanId: { type: "EUI64", filter: "zbee_beacon.ext_panid" },
    txOffset: { type: "uint24", optional: true, filter: "zbee_beacon.tx_offset" },
    updateId: { type: "uint8", optional: true, filter: "zbee_beacon.update_id" },
    tlvs: ifWhole(tlvs),
    appendix: { type: "bytes", optional: true },
  },
  summary: "of {extendedPanId}",
});
