import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0x0007,
  name: "On/Off Switch Configuration",
  attributes: {
    0x0000: { name: "SwitchType", type: "enum8", values: { 0: "Toggle", 1: "Momentary", 2: "Multifunction" } },
    0x0010: { name: "SwitchActions", type: "enum8", values: { 0: "On in state 2", 1: "Off in state 2", 2: "Toggle" } },
  },
});
