import { defineCluster } from "../define.ts";

const wetness = { type: "uint16", unit: "%", scale: 0.01 } as const;

export default defineCluster({
  id: 0x0407,
  name: "Leaf Wetness Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...wetness },
    0x0001: { name: "MinMeasuredValue", ...wetness },
    0x0002: { name: "MaxMeasuredValue", ...wetness },
    0x0003: { name: "Tolerance", ...wetness },
  },
});
