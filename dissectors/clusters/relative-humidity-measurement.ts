import { defineCluster } from "../define.ts";

const humidity = { type: "uint16", unit: "%", scale: 0.01 } as const;

export default defineCluster({
  id: 0x0405,
  name: "Relative Humidity Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...humidity },
    0x0001: { name: "MinMeasuredValue", ...humidity },
    0x0002: { name: "MaxMeasuredValue", ...humidity },
    0x0003: { name: "Tolerance", ...humidity },
  },
});
