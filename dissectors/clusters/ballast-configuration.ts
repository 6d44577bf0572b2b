import { defineCluster, tenthsOfSecond } from "../define.ts";

const percentage = { type: "uint8", unit: "%" } as const;
const hours = { type: "uint24", unit: "h" } as const;

export default defineCluster({
  id: 0x0301,
  name: "Ballast Configuration",
  attributes: {
    0x0000: { name: "PhysicalMinLevel", type: "uint8" },
    0x0001: { name: "PhysicalMaxLevel", type: "uint8" },
    0x0002: { name: "BallastStatus", type: "map8", bits: { 0: "Not fully operational", 1: "Lamp failure" } },
    0x0010: { name: "MinLevel", type: "uint8" },
    0x0011: { name: "MaxLevel", type: "uint8" },
    0x0012: { name: "PowerOnLevel", type: "uint8", values: { 0xff: "As before" } },
    0x0013: { name: "PowerOnFadeTime", type: "uint16", ...tenthsOfSecond },
    0x0014: { name: "IntrinsicBallastFactor", ...percentage },
    0x0015: { name: "BallastFactorAdjustment", ...percentage },
    0x0020: { name: "LampQuantity", type: "uint8" },
    0x0030: { name: "LampType", type: "string" },
    0x0031: { name: "LampManufacturer", type: "string" },
    0x0032: { name: "LampRatedHours", ...hours },
    0x0033: { name: "LampBurnHours", ...hours },
    0x0034: { name: "LampAlarmMode", type: "map8", bits: { 0: "Burn hours" } },
    0x0035: { name: "LampBurnHoursTripPoint", ...hours },
  },
});
