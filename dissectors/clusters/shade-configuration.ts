import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0x0100,
  name: "Shade Configuration",
  attributes: {
    0x0000: { name: "PhysicalClosedLimit", type: "uint16", unit: "steps" },
    0x0001: { name: "MotorStepSize", type: "uint8", unit: "°", scale: 0.1 },
    0x0002: {
      name: "Status",
      type: "map8",
      bits: { 0: "Operational", 1: "Adjusting", 2: "Opening", 3: "Forward opens" },
    },
    0x0010: { name: "ClosedLimit", type: "uint16", unit: "steps" },
    0x0011: { name: "Mode", type: "enum8", values: { 0: "Normal", 1: "Configure" } },
  },
});
