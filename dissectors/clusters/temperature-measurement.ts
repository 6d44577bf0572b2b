import { defineCluster, hundredthsOfDegree } from "../define.ts";

export default defineCluster({
  id: 0x0402,
  name: "Temperature Measurement",
  attributes: {
    0x0000: { name: "MeasuredValue", type: "int16", ...hundredthsOfDegree },
    0x0001: { name: "MinMeasuredValue", type: "int16", ...hundredthsOfDegree },
    0x0002: { name: "MaxMeasuredValue", type: "int16", ...hundredthsOfDegree },
    0x0003: { name: "Tolerance", type: "uint16", ...hundredthsOfDegree },
  },
});
