import { defineCluster } from "../define.ts";

// The sensors are made by SmartThings, Centralite and Samjin, each with its own code.
const vendor = { name: "SmartThings", codes: [0x110a, 0x104e, 0x1241, 0xc2df] };
const acceleration = { type: "int16", unit: "g", scale: 0.001 } as const;

export default [
  defineCluster({
    id: 0xfc02,
    name: "SmartThings Accelerometer",
    vendor,
    attributes: {
      0x0000: { name: "ThresholdMultiplier", type: "uint8" },
      0x0002: { name: "Threshold", type: "uint16" },
      0x0010: { name: "Motion", type: "map8", values: { 0: "Still", 1: "Moving" } },
      0x0012: { name: "X", ...acceleration },
      0x0013: { name: "Y", ...acceleration },
      0x0014: { name: "Z", ...acceleration },
    },
  }),
  defineCluster({
    id: 0xfc45,
    name: "SmartThings Humidity",
    vendor,
    attributes: { 0x0000: { name: "MeasuredValue", type: "uint16", unit: "%", scale: 0.01 } },
  }),
];
