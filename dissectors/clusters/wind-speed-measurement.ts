import { defineCluster } from "../define.ts";

const speed = { type: "uint16", unit: "m/s", scale: 0.01 } as const;

export default defineCluster({
  id: 0x040b,
  name: "Wind Speed Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...speed },
    0x0001: { name: "MinMeasuredValue", ...speed },
    0x0002: { name: "MaxMeasuredValue", ...speed },
    0x0003: { name: "Tolerance", ...speed },
  },
});
