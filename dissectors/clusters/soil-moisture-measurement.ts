import { defineCluster } from "../define.ts";

const moisture = { type: "uint16", unit: "%", scale: 0.01 } as const;

export default defineCluster({
  id: 0x0408,
  name: "Soil Moisture Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...moisture },
    0x0001: { name: "MinMeasuredValue", ...moisture },
    0x0002: { name: "MaxMeasuredValue", ...moisture },
    0x0003: { name: "Tolerance", ...moisture },
  },
});
