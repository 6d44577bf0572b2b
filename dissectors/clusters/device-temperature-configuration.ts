import { defineCluster, seconds } from "../define.ts";

const temperature = { type: "int16", unit: "°C" } as const;

export default defineCluster({
  id: 0x0002,
  name: "Device Temperature Configuration",
  attributes: {
    0x0000: { name: "CurrentTemperature", ...temperature },
    0x0001: { name: "MinTempExperienced", ...temperature },
    0x0002: { name: "MaxTempExperienced", ...temperature },
    0x0003: { name: "OverTempTotalDwell", type: "uint16", unit: "h" },
    0x0010: { name: "DeviceTempAlarmMask", type: "map8", bits: { 0: "Too low", 1: "Too high" } },
    0x0011: { name: "LowTempThreshold", ...temperature },
    0x0012: { name: "HighTempThreshold", ...temperature },
    0x0013: { name: "LowTempDwellTripPoint", type: "uint24", ...seconds },
    0x0014: { name: "HighTempDwellTripPoint", type: "uint24", ...seconds },
  },
});
