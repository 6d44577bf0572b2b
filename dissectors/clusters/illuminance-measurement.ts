import { defineCluster } from "../define.ts";

const illuminance = { type: "uint16", unit: "lx", logarithmic: true } as const;

export default defineCluster({
  id: 0x0400,
  name: "Illuminance Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...illuminance, values: { 0: "Too low to measure" } },
    0x0001: { name: "MinMeasuredValue", ...illuminance },
    0x0002: { name: "MaxMeasuredValue", ...illuminance },
    // In raw steps of MeasuredValue, which are not a fixed number of lux.
    0x0003: { name: "Tolerance", type: "uint16" },
    0x0004: { name: "LightSensorType", type: "enum8", values: { 0: "Photodiode", 1: "CMOS", 0xff: "Unknown" } },
  },
});
