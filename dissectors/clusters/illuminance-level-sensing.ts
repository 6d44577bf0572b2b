import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0x0401,
  name: "Illuminance Level Sensing",
  attributes: {
    0x0000: { name: "LevelStatus", type: "enum8", values: { 0: "On target", 1: "Below target", 2: "Above target" } },
    0x0001: { name: "LightSensorType", type: "enum8", values: { 0: "Photodiode", 1: "CMOS", 0xff: "Unknown" } },
    // Specified as 10^(raw / 10000), without the measurement's offset of one step: a difference of 0.02 %.
    0x0010: { name: "IlluminanceTargetLevel", type: "uint16", unit: "lx", logarithmic: true },
  },
});
