import { defineCluster, seconds } from "../define.ts";

const commissionState = { type: "map8", bits: { 0: "On a network", 1: "Commissioned" } } as const;

export default defineCluster({
  id: 0x0003,
  name: "Identify",
  attributes: {
    0x0000: { name: "IdentifyTime", type: "uint16", ...seconds, invalid: false },
    0x0001: { name: "CommissionState", ...commissionState },
  },
  toServer: {
    0x00: {
      name: "Identify",
      fields: { identifyTime: { type: "uint16", ...seconds, values: { 0: "Stop" } } },
      summary: "{identifyTime}",
    },
    // Only a device that is identifying answers.
    0x01: { name: "Identify Query", asksOnly: true, response: 0x00, responseOptional: true },
    0x02: {
      name: "EZ-Mode Invoke",
      fields: { action: { type: "map8", bits: { 0: "Factory reset", 1: "Network steering", 2: "Find and bind" } } },
      summary: "{action}",
    },
    0x03: {
      name: "Update Commission State",
      fields: {
        action: { type: "enum8", values: { 0: "None", 1: "Set", 2: "Clear" } },
        commissionStateMask: commissionState,
      },
      summary: "{action} {commissionStateMask}",
    },
    0x40: {
      name: "Trigger Effect",
      fields: {
        effectId: {
          type: "enum8",
          values: { 0: "Blink", 1: "Breathe", 2: "Okay", 0x0b: "Channel change", 0xfe: "Finish", 0xff: "Stop" },
        },
        effectVariant: { type: "enum8", values: { 0: "Default" } },
      },
      summary: "{effectId}",
    },
  },
  toClient: {
    0x00: {
      name: "Identify Query Response",
      fields: { timeout: { type: "uint16", ...seconds } },
      summary: "{timeout} left",
    },
  },
});
