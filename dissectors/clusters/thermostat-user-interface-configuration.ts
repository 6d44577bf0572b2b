import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0x0204,
  name: "Thermostat User Interface Configuration",
  attributes: {
    0x0000: { name: "TemperatureDisplayMode", type: "enum8", values: { 0: "Celsius", 1: "Fahrenheit" } },
    0x0001: {
      name: "KeypadLockout",
      type: "enum8",
      values: { 0: "No lockout", 1: "Level 1", 2: "Level 2", 3: "Level 3", 4: "Level 4", 5: "Level 5" },
    },
    0x0002: { name: "ScheduleProgrammingVisibility", type: "enum8", values: { 0: "Shown", 1: "Hidden" } },
  },
});
