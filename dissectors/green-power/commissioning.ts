import { type CommandDefinition, defineField, defineFields, type Names } from "../define.ts";

export const GPD_DEVICES: Names = {
  0x00: "Simple one-state switch",
  0x01: "Simple two-state switch",
  0x02: "On/off switch",
  0x03: "Level control switch",
  0x04: "Simple sensor",
  0x05: "Advanced one-state switch",
  0x06: "Advanced two-state switch",
  0x07: "Generic switch",
  0x10: "Colour dimmer switch",
  0x11: "Light sensor",
  0x12: "Occupancy sensor",
  0x20: "Door lock controller",
  0x30: "Temperature sensor",
  0x31: "Pressure sensor",
  0x32: "Flow sensor",
  0x33: "Indoor environment sensor",
  0xfe: "Manufacturer specific",
};
export const SECURITY_LEVELS: Names = { 0: "None", 1: "Short counter and MIC", 2: "Counter and MIC", 3: "Encrypted" };
const KEY_TYPES: Names = {
  0: "None",
  1: "Network key",
  2: "Group key",
  3: "Group key from the network key",
  4: "Individual key",
  7: "Derived individual key",
};
const CHANNELS: Names = {
  0: "11",
  1: "12",
  2: "13",
  3: "14",
  4: "15",
  5: "16",
  6: "17",
  7: "18",
  8: "19",
  9: "20",
  10: "21",
  11: "22",
  12: "23",
  13: "24",
  14: "25",
  15: "26",
};

const key = defineField({ type: "key128", secret: true, filter: "zbee_nwk_gp.cmd.comm.security_key" });
const keyMic = defineField({ type: "uint32", label: "Key MIC", hex: true, filter: "zbee_nwk_gp.cmd.comm.gpd_key_mic" });
const extended = { field: "options", mask: 0x80 };
const hasKey = { field: "extendedOptions", mask: 0x20 };
const clusters = defineField({ type: "clusterId", filter: "zbee_nwk_gp.cmd.comm.cluster_id" });
const hasClusters = { field: "contents", mask: 0x08 };

const application = defineFields({
  contents: {
    type: "map8",
    filter: "zbee_nwk_gp.cmd.comm.appli_info",
    bits: {
      0: { name: "Manufacturer", filter: "zbee_nwk_gp.cmd.comm.appli_info.mip" },
      1: { name: "Model", filter: "zbee_nwk_gp.cmd.comm.appli_info.mmip" },
      2: { name: "Commands", filter: "zbee_nwk_gp.cmd.comm.appli_info.gclp" },
      3: { name: "Clusters", filter: "zbee_nwk_gp.cmd.comm.appli_info.crp" },
      4: "Switch information",
      5: "Description follows",
    },
  },
  manufacturerCode: {
    type: "uint16",
    names: "manufacturer",
    hex: true,
    when: { field: "contents", mask: 0x01 },
    filter: "zbee_nwk_gp.cmd.comm.manufacturer_id",
  },
  model: {
    type: "uint16",
    hex: true,
    when: { field: "contents", mask: 0x02 },
    filter: "zbee_nwk_gp.cmd.comm.manufacturer_model_id",
  },
  commands: {
    type: "uint8",
    hex: true,
    names: "gpdCommand",
    filter: "zbee_nwk_gp.command_id",
    count: "uint8",
    when: { field: "contents", mask: 0x04 },
  },
  clusterCounts: {
    type: "map8",
    when: hasClusters,
    bits: { "0-3": "Servers", "4-7": "Clients" },
    filter: "zbee_nwk_gp.cmd.comm.length_of_clid_list",
  },
  serverClusters: { ...clusters, when: hasClusters, count: { field: "clusterCounts", mask: 0x0f } },
  clientClusters: { ...clusters, when: hasClusters, count: { field: "clusterCounts", mask: 0xf0 } },
  switch: {
    type: "record",
    length: "uint8",
    when: { field: "contents", mask: 0x10 },
    fields: {
      configuration: {
        type: "map8",
        bits: { "0-3": "Contacts", "4-5": { name: "Type", values: { 0: "Unknown", 1: "Button", 2: "Rocker" } } },
      },
      contacts: "map8",
    },
  },
});

export const COMMISSIONING_COMMANDS: Record<number, CommandDefinition> = {
  0xe0: {
    name: "Commissioning",
    fields: {
      device: { type: "enum8", values: GPD_DEVICES, hex: true, filter: "zbee_nwk_gp.cmd.comm.dev_id" },
      options: {
        type: "map8",
        filter: "zbee_nwk_gp.cmd.comm.opt",
        bits: {
          0: { name: "Counts MAC sequence numbers", filter: "zbee_nwk_gp.cmd.comm.opt.mac_seq_num_cap" },
          1: { name: "Can receive", filter: "zbee_nwk_gp.cmd.comm.opt.rxon_cap" },
          2: { name: "Application information", filter: "zbee_nwk_gp.cmd.comm.opt.appli_info_present" },
          4: { name: "Asks for the PAN ID", filter: "zbee_nwk_gp.cmd.comm.opt.panid_req" },
          5: { name: "Asks for a key", filter: "zbee_nwk_gp.cmd.comm.opt.seq_key_req" },
          6: { name: "Fixed location", filter: "zbee_nwk_gp.cmd.comm.opt.fixed_location" },
          7: { name: "Extended options", filter: "zbee_nwk_gp.cmd.comm.opt.ext_opt_field" },
        },
      },
      extendedOptions: {
        type: "map8",
        when: extended,
        filter: "zbee_nwk_gp.cmd.comm.ext_opt",
        bits: {
          "0-1": {
            name: "Security level",
            values: SECURITY_LEVELS,
            filter: "zbee_nwk_gp.cmd.comm.ext_opt.seclevel_cap",
          },
          "2-4": { name: "Key type", values: KEY_TYPES, filter: "zbee_nwk_gp.cmd.comm.ext_opt.key_type" },
          5: { name: "Key present", filter: "zbee_nwk_gp.cmd.comm.ext_opt.gpd_key_present" },
          6: { name: "Key encrypted", filter: "zbee_nwk_gp.cmd.comm.ext_opt.gpd_key_encr" },
          7: { name: "Counter present", filter: "zbee_nwk_gp.cmd.comm.ext_opt.outgoing_counter" },
        },
      },
      key: { ...key, when: [extended, hasKey] },
      keyMic: { ...keyMic, when: [extended, hasKey, { field: "extendedOptions", mask: 0x40 }] },
      counter: {
        type: "uint32",
        hex: true,
        when: [extended, { field: "extendedOptions", mask: 0x80 }],
        filter: "zbee_nwk_gp.cmd.comm.out_counter",
      },
      application: { type: "record", fields: application, when: { field: "options", mask: 0x04 } },
    },
    summary: "{device}",
  },
  0xe1: { name: "Decommissioning" },
  0xe2: { name: "Success" },
  0xe3: {
    name: "Channel Request",
    fields: {
      channels: {
        type: "map8",
        filter: "zbee_nwk_gp.cmd.ch_req",
        bits: {
          "0-3": { name: "Next", values: CHANNELS, filter: "zbee_nwk_gp.cmd.ch_req.1st" },
          "4-7": { name: "After that", values: CHANNELS, filter: "zbee_nwk_gp.ch_req.2nd" },
        },
      },
    },
    summary: "{channels}",
  },
  0xe4: {
    name: "Application Description",
    fields: {
      totalReports: "uint8",
      reports: {
        type: "record",
        count: "uint8",
        fields: {
          reportId: "uint8",
          options: { type: "map8", bits: { 0: "Timeout present" } },
          timeout: { type: "uint16", unit: "s", when: { field: "options", mask: 0x01 } },
          dataPoints: { type: "bytes", length: "uint8" },
        },
      },
    },
  },
  0xf0: {
    name: "Commissioning Reply",
    fields: {
      options: {
        type: "map8",
        filter: "zbee_nwk_gp.cmd.comm_reply.opt",
        bits: {
          0: { name: "PAN ID present", filter: "zbee_nwk_gp.cmd.comm_reply.opt.pan_id_present" },
          1: { name: "Key present", filter: "zbee_nwk_gp.cmd.comm_reply.opt.sec_key_present" },
          2: { name: "Key encrypted", filter: "zbee_nwk_gp.cmd.comm_reply.opt.sec_key_encr" },
          "3-4": {
            name: "Security level",
            values: SECURITY_LEVELS,
            filter: "zbee_nwk_gp.cmd.comm_reply.opt.sec_level",
          },
          "5-7": { name: "Key type", values: KEY_TYPES, filter: "zbee_nwk_gp.cmd.comm_reply.opt.key_type" },
        },
      },
      panId: {
        type: "uint16",
        label: "PAN ID",
        hex: true,
        when: { field: "options", mask: 0x01 },
        filter: "zbee_nwk_gp.cmd.comm_reply.pan_id",
      },
      key: { ...key, when: { field: "options", mask: 0x02 } },
      keyMic: { ...keyMic, when: { field: "options", mask: 0x06, is: 3 } },
      counter: {
        type: "uint32",
        hex: true,
        optional: true,
        when: { field: "options", mask: 0x06, is: 3 },
        filter: "zbee_nwk_gp.cmd.comm_reply.frame_counter",
      },
    },
    summary: "[PAN {panId}]",
  },
  0xf3: {
    name: "Channel Configuration",
    fields: {
      channel: {
        type: "map8",
        filter: "zbee_nwk_gp.cmd.configuration_ch",
        bits: {
          "0-3": { name: "Channel", values: CHANNELS, filter: "zbee_nwk_gp.cmd.configuration_ch.operation_ch" },
          4: "Basic",
        },
      },
    },
    summary: "{channel}",
  },
};
