import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0x0202,
  name: "Fan Control",
  attributes: {
    0x0000: {
      name: "FanMode",
      type: "enum8",
      values: { 0: "Off", 1: "Low", 2: "Medium", 3: "High", 4: "On", 5: "Auto", 6: "Smart" },
    },
    0x0001: {
      name: "FanModeSequence",
      type: "enum8",
      values: { 0: "Low/Medium/High", 1: "Low/High", 2: "Low/Medium/High/Auto", 3: "Low/High/Auto", 4: "On/Auto" },
    },
  },
});
