import { defineCluster, defineFields, seconds, status } from "../define.ts";

const key = { type: "key128", secret: true } as const;
const address = { type: "uint16", hex: true } as const;
const storedSet = defineFields({ options: "map8", index: "uint8" });
const outcome = { fields: { status }, summary: "{status}" };

export default defineCluster({
  id: 0x0015,
  name: "Commissioning",
  attributes: {
    0x0000: { name: "ShortAddress", ...address },
    0x0001: { name: "ExtendedPANId", type: "EUI64", invalid: "ffffffffffffffff" },
    0x0002: { name: "PANId", ...address },
    0x0003: {
      name: "ChannelMask",
      type: "map32",
      bits: {
        11: "Channel 11",
        12: "Channel 12",
        13: "Channel 13",
        14: "Channel 14",
        15: "Channel 15",
        16: "Channel 16",
        17: "Channel 17",
        18: "Channel 18",
        19: "Channel 19",
        20: "Channel 20",
        21: "Channel 21",
        22: "Channel 22",
        23: "Channel 23",
        24: "Channel 24",
        25: "Channel 25",
        26: "Channel 26",
      },
    },
    0x0004: { name: "ProtocolVersion", type: "uint8" },
    0x0005: { name: "StackProfile", type: "uint8", values: { 1: "Zigbee", 2: "Zigbee PRO" } },
    0x0006: {
      name: "StartupControl",
      type: "enum8",
      values: { 0: "Already on the network", 1: "Form a network", 2: "Rejoin", 3: "Join by association" },
    },
    0x0010: { name: "TrustCenterAddress", type: "EUI64" },
    0x0011: { name: "TrustCenterMasterKey", ...key },
    0x0012: { name: "NetworkKey", ...key },
    0x0013: { name: "UseInsecureJoin", type: "bool" },
    0x0014: { name: "PreconfiguredLinkKey", ...key },
    0x0015: { name: "NetworkKeySeqNum", type: "uint8", invalid: false },
    0x0016: { name: "NetworkKeyType", type: "enum8", values: { 1: "Standard", 5: "High security" } },
    0x0017: { name: "NetworkManagerAddress", ...address },
    0x0020: { name: "ScanAttempts", type: "uint8", values: { 0xff: "For ever" } },
    0x0021: { name: "TimeBetweenScans", type: "uint16", unit: "ms" },
    0x0022: { name: "RejoinInterval", type: "uint16", ...seconds },
    0x0023: { name: "MaxRejoinInterval", type: "uint16", ...seconds },
    0x0030: { name: "IndirectPollRate", type: "uint16", unit: "ms" },
    0x0031: { name: "ParentRetryThreshold", type: "uint8" },
    0x0040: { name: "ConcentratorFlag", type: "bool" },
    0x0041: { name: "ConcentratorRadius", type: "uint8" },
    0x0042: {
      name: "ConcentratorDiscoveryTime",
      type: "uint8",
      ...seconds,
      values: { 0: "When the application asks" },
    },
  },
  toServer: {
    0x00: {
      name: "Restart Device",
      fields: {
        options: {
          type: "map8",
          bits: {
            "0-2": { name: "Startup mode", values: { 0: "Apply the startup parameters", 1: "Keep the stack's state" } },
            3: "Immediate",
          },
        },
        delay: { type: "uint8", ...seconds },
        jitter: { type: "uint8", unit: "ms", scale: 80 },
      },
      response: 0x00,
      summary: "in {delay}",
    },
    0x01: { name: "Save Startup Parameters", fields: storedSet, response: 0x01, summary: "set {index}" },
    0x02: { name: "Restore Startup Parameters", fields: storedSet, response: 0x02, summary: "set {index}" },
    0x03: {
      name: "Reset Startup Parameters",
      fields: {
        options: { type: "map8", bits: { 0: "Reset current", 1: "Reset all", 2: "Erase index" } },
        index: "uint8",
      },
      response: 0x03,
    },
  },
  toClient: {
    0x00: { name: "Restart Device Response", ...outcome },
    0x01: { name: "Save Startup Parameters Response", ...outcome },
    0x02: { name: "Restore Startup Parameters Response", ...outcome },
    0x03: { name: "Reset Startup Parameters Response", ...outcome },
  },
});
