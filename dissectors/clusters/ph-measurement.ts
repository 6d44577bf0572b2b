import { defineCluster } from "../define.ts";

const acidity = { type: "uint16", unit: "pH", scale: 0.01 } as const;

export default defineCluster({
  id: 0x0409,
  name: "pH Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...acidity },
    0x0001: { name: "MinMeasuredValue", ...acidity },
    0x0002: { name: "MaxMeasuredValue", ...acidity },
    0x0003: { name: "Tolerance", ...acidity },
  },
});
