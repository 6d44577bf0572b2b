import { defineCluster, defineField, defineFields } from "../define.ts";

const transactionId = defineField({
  type: "uint32",
  label: "Transaction ID",
  hex: true,
  filter: "zbee_zcl_general.touchlink.transaction_id",
});
const status = defineField({
  type: "enum8",
  values: { 0: "Success", 1: "Failure" },
  hex: true,
  filter: "zbee_zcl_general.touchlink.status",
});
const extendedPanId = defineField({
  type: "EUI64",
  label: "Extended PAN ID",
  filter: "zbee_zcl_general.touchlink.ext_panid",
});
const updateId = defineField({ type: "uint8", label: "Update ID", filter: "zbee_zcl_general.touchlink.nwk_update_id" });
const channel = defineField({ type: "uint8", filter: "zbee_zcl_general.touchlink.channel" });
const panId = defineField({ type: "uint16", label: "PAN ID", hex: true, filter: "zbee_zcl_general.touchlink.panid" });
const id = defineField({ type: "uint16", hex: true });
const networkAddress = defineField({ ...id, filter: "zbee_zcl_general.touchlink.nwk_addr" });
const ieeeAddress = defineField({
  type: "EUI64",
  label: "IEEE address",
  filter: "zbee_zcl_general.touchlink.ext_addr",
});
const startIndex = defineField({ type: "uint8", filter: "zbee_zcl_general.touchlink.index" });
const subDevices = defineField({ type: "uint8", filter: "zbee_zcl_general.touchlink.sub_devices" });
const endpoint = defineField({ type: "uint8", filter: "zbee_zcl_general.touchlink.endpoint" });
const profile = defineField({ ...id, names: "profile", filter: "zbee_zcl_general.touchlink.profile_id" });
const deviceType = defineField({ ...id, names: "deviceType", filter: "zbee_zcl_general.touchlink.device_id" });
const version = defineField({ type: "uint8", filter: "zbee_zcl_general.touchlink.version" });
const groupCount = defineField({ type: "uint8", filter: "zbee_zcl_general.touchlink.group_count" });
const application = defineFields({ endpoint, profile, deviceType, version });
const oneSubDevice = { field: "subDevices", is: 1 };

const information = defineFields({
  zigbeeInformation: {
    type: "map8",
    filter: "zbee_zcl_general.touchlink.zbee",
    bits: {
      "0-1": {
        name: "Type",
        values: { 0: "Coordinator", 1: "Router", 2: "End device" },
        filter: "zbee_zcl_general.touchlink.zbee.type",
      },
      2: { name: "Receiver on when idle", filter: "zbee_zcl_general.touchlink.zbee.rxidle" },
    },
  },
  touchlinkInformation: {
    type: "map8",
    filter: "zbee_zcl_general.touchlink.info",
    bits: {
      0: { name: "Factory new", filter: "zbee_zcl_general.touchlink.info.factory" },
      1: { name: "Assigns addresses", filter: "zbee_zcl_general.touchlink.info.assignment" },
      4: { name: "Initiator", filter: "zbee_zcl_general.touchlink.info.initiator" },
      5: "Priority request",
      7: { name: "Zigbee 3.0", filter: "zbee_zcl_general.touchlink.info.profile.interop" },
    },
  },
});
const network = defineFields({
  transactionId,
  extendedPanId,
  keyIndex: {
    type: "uint8",
    values: { 0: "Development key", 4: "Master key", 15: "Certification key" },
    filter: "zbee_zcl_general.touchlink.key_index",
  },
  encryptedNetworkKey: { type: "key128", secret: true, filter: "zbee_zcl_general.touchlink.key" },
});
const assignment = defineFields({
  channel,
  panId,
  networkAddress,
  firstGroup: { ...id, filter: "zbee_zcl_general.touchlink.group_begin" },
  lastGroup: { ...id, filter: "zbee_zcl_general.touchlink.group_end" },
  firstFreeAddress: { ...id, filter: "zbee_zcl_general.touchlink.addr_range_begin" },
  lastFreeAddress: { ...id, filter: "zbee_zcl_general.touchlink.addr_range_end" },
  firstFreeGroup: { ...id, filter: "zbee_zcl_general.touchlink.group_range_begin" },
  lastFreeGroup: { ...id, filter: "zbee_zcl_general.touchlink.group_range_end" },
});
const join = {
  fields: { ...network, updateId, ...assignment },
  summary: "as {networkAddress} in PAN {panId} on channel {channel}",
};
const outcome = { fields: { transactionId, status }, summary: "{status}" };

export default defineCluster({
  id: 0x1000,
  name: "Touchlink",
  toServer: {
    0x00: {
      name: "Scan Request",
      asksOnly: true,
      fields: { transactionId, ...information },
      response: 0x01,
      responseOptional: true,
      summary: "{transactionId}",
    },
    0x02: {
      name: "Device Information Request",
      asksOnly: true,
      fields: { transactionId, startIndex },
      response: 0x03,
      summary: "from {startIndex}",
    },
    0x06: {
      name: "Identify Request",
      asksOnly: true,
      fields: {
        transactionId,
        duration: {
          type: "uint16",
          unit: "s",
          values: { 0: "Stop", 0xffff: "Default time" },
          filter: "zbee_zcl_general.touchlink.duration",
        },
      },
      responseOptional: true,
      summary: "{duration}",
    },
    0x07: {
      name: "Reset to Factory New Request",
      asksOnly: true,
      fields: { transactionId },
      responseOptional: true,
      summary: "{transactionId}",
    },
    0x10: {
      name: "Network Start Request",
      asksOnly: true,
      fields: {
        ...network,
        ...assignment,
        initiatorIeeeAddress: {
          type: "EUI64",
          label: "Initiator IEEE address",
          filter: "zbee_zcl_general.touchlink.init_eui",
        },
        initiatorNetworkAddress: { ...id, filter: "zbee_zcl_general.touchlink.init_addr" },
      },
      response: 0x11,
      summary: "as {networkAddress}, under the {keyIndex}",
    },
    0x12: { name: "Network Join Router Request", asksOnly: true, ...join, response: 0x13 },
    0x14: { name: "Network Join End Device Request", asksOnly: true, ...join, response: 0x15 },
    0x16: {
      name: "Network Update Request",
      asksOnly: true,
      fields: { transactionId, extendedPanId, updateId, channel, panId, networkAddress },
      responseOptional: true,
      summary: "PAN {panId} on channel {channel}",
    },
    0x41: { name: "Get Group Identifiers Request", asksOnly: true, fields: { startIndex }, response: 0x41 },
    0x42: { name: "Get Endpoint List Request", asksOnly: true, fields: { startIndex }, response: 0x42 },
  },
  toClient: {
    0x01: {
      name: "Scan Response",
      fields: {
        transactionId,
        rssiCorrection: {
          type: "uint8",
          label: "RSSI correction",
          unit: "dB",
          filter: "zbee_zcl_general.touchlink.rssi_correction",
        },
        ...information,
        keys: {
          type: "map16",
          filter: "zbee_zcl_general.touchlink.key_bitmask",
          bits: {
            0: { name: "Development key", filter: "zbee_zcl_general.touchlink.key_bitmask.dev" },
            4: { name: "Master key", filter: "zbee_zcl_general.touchlink.key_bitmask.master" },
            15: { name: "Certification key", filter: "zbee_zcl_general.touchlink.key_bitmask.cert" },
          },
        },
        responseId: {
          type: "uint32",
          label: "Response ID",
          hex: true,
          filter: "zbee_zcl_general.touchlink.response_id",
        },
        extendedPanId,
        updateId,
        channel,
        panId,
        networkAddress,
        subDevices,
        totalGroups: { type: "uint8", filter: "zbee_zcl_general.touchlink.total_groups" },
        endpoint: { ...endpoint, when: oneSubDevice },
        profile: { ...profile, when: oneSubDevice },
        deviceType: { ...deviceType, when: oneSubDevice },
        version: { ...version, when: oneSubDevice },
        groupCount: { ...groupCount, when: oneSubDevice },
      },
      summary: "{networkAddress} in PAN {panId} on channel {channel}",
    },
    0x03: {
      name: "Device Information Response",
      fields: {
        transactionId,
        subDevices,
        startIndex,
        devices: { type: "record", count: "uint8", fields: { ieeeAddress, ...application, groupCount, sort: "uint8" } },
      },
      summary: "{subDevices} sub-devices, from {startIndex}",
    },
    0x11: {
      name: "Network Start Response",
      fields: { transactionId, status, extendedPanId, updateId, channel, panId },
      summary: "{status}, PAN {panId} on channel {channel}",
    },
    0x13: { name: "Network Join Router Response", ...outcome },
    0x15: { name: "Network Join End Device Response", ...outcome },
    0x40: {
      name: "Endpoint Information",
      fields: { ieeeAddress, networkAddress, ...application },
      summary: "{networkAddress} endpoint {endpoint}: {deviceType}",
    },
    0x41: {
      name: "Get Group Identifiers Response",
      fields: {
        total: "uint8",
        startIndex,
        groups: {
          type: "record",
          count: "uint8",
          fields: { group: { ...id, filter: "zbee_zcl_general.touchlink.group_id" }, groupType: "uint8" },
        },
      },
    },
    0x42: {
      name: "Get Endpoint List Response",
      fields: {
        total: "uint8",
        startIndex,
        endpoints: { type: "record", count: "uint8", fields: { networkAddress, ...application } },
      },
    },
  },
});
