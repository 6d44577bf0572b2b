import { defineCluster } from "../define.ts";

// Specified in tenths of a kilopascal, which are hectopascals.
const pressure = { type: "int16", unit: "hPa" } as const;
// Pascals, times ten to the power of Scale.
const scaled = { type: "int16", unit: "hPa", scale: 0.01, factors: { exponent: 0x0014 } } as const;

export default defineCluster({
  id: 0x0403,
  name: "Pressure Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...pressure },
    0x0001: { name: "MinMeasuredValue", ...pressure },
    0x0002: { name: "MaxMeasuredValue", ...pressure },
    0x0003: { name: "Tolerance", ...pressure, type: "uint16" },
    0x0010: { name: "ScaledValue", ...scaled },
    0x0011: { name: "MinScaledValue", ...scaled },
    0x0012: { name: "MaxScaledValue", ...scaled },
    0x0013: { name: "ScaledTolerance", ...scaled, type: "uint16" },
    0x0014: { name: "Scale", type: "int8" },
  },
});
