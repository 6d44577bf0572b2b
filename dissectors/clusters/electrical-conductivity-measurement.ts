import { defineCluster } from "../define.ts";

const conductivity = { type: "uint16", unit: "mS/m", scale: 0.1 } as const;

export default defineCluster({
  id: 0x040a,
  name: "Electrical Conductivity Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...conductivity },
    0x0001: { name: "MinMeasuredValue", ...conductivity },
    0x0002: { name: "MaxMeasuredValue", ...conductivity },
    0x0003: { name: "Tolerance", ...conductivity },
  },
});
