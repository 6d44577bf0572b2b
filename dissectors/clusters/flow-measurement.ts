import { defineCluster } from "../define.ts";

const flow = { type: "uint16", unit: "m³/h", scale: 0.1 } as const;

export default defineCluster({
  id: 0x0404,
  name: "Flow Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", ...flow },
    0x0001: { name: "MinMeasuredValue", ...flow },
    0x0002: { name: "MaxMeasuredValue", ...flow },
    0x0003: { name: "Tolerance", ...flow },
  },
});
