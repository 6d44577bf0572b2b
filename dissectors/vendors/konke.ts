import { defineCluster } from "../define.ts";

// The button reports its presses in the OnOff attribute, still typed as a boolean.
export default defineCluster({
  id: 0x0006,
  name: "On/Off",
  vendor: { name: "Konke", models: ["3AFE*"] },
  attributes: {
    0x0000: {
      name: "OnOff",
      type: "bool",
      values: { 0: "Off", 1: "On", 0x80: "Single press", 0x81: "Double press", 0x82: "Hold" },
    },
  },
});
