import { defineCluster } from "../define.ts";

const percentage = { type: "uint8", unit: "%" } as const;

export default defineCluster({
  id: 0x0203,
  name: "Dehumidification Control",
  attributes: {
    0x0000: { name: "RelativeHumidity", ...percentage },
    0x0001: { name: "DehumidificationCooling", ...percentage },
    0x0010: { name: "RHDehumidificationSetpoint", ...percentage },
    0x0011: {
      name: "RelativeHumidityMode",
      type: "enum8",
      values: { 0: "Measured locally", 1: "Updated over the network" },
    },
    0x0012: { name: "DehumidificationLockout", type: "enum8", values: { 0: "Not allowed", 1: "Allowed" } },
    0x0013: { name: "DehumidificationHysteresis", ...percentage },
    0x0014: { name: "DehumidificationMaxCool", ...percentage },
    0x0015: { name: "RelativeHumidityDisplay", type: "enum8", values: { 0: "Hidden", 1: "Shown" } },
  },
});
