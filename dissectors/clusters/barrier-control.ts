import { defineCluster, tenthsOfSecond } from "../define.ts";

const period = { type: "uint16", ...tenthsOfSecond } as const;

export default defineCluster({
  id: 0x0103,
  name: "Barrier Control",
  attributes: {
    0x0001: { name: "MovingState", type: "enum8", values: { 0: "Stopped", 1: "Closing", 2: "Opening" } },
    0x0002: {
      name: "SafetyStatus",
      type: "map16",
      bits: { 0: "Remote lockout", 1: "Tamper", 2: "Communication failed", 3: "Position failure" },
    },
    0x0003: { name: "Capabilities", type: "map8", bits: { 0: "Partial opening" } },
    0x0004: { name: "OpenEvents", type: "uint16" },
    0x0005: { name: "CloseEvents", type: "uint16" },
    0x0006: { name: "CommandOpenEvents", type: "uint16" },
    0x0007: { name: "CommandCloseEvents", type: "uint16" },
    0x0008: { name: "OpenPeriod", ...period },
    0x0009: { name: "ClosePeriod", ...period },
    0x000a: { name: "BarrierPosition", type: "uint8", unit: "%" },
  },
  toServer: {
    0x00: {
      name: "Go to Percent",
      fields: { percentOpen: { type: "uint8", unit: "%" } },
      summary: "{percentOpen} open",
    },
    0x01: { name: "Stop" },
  },
  scene: [0x000a],
});
