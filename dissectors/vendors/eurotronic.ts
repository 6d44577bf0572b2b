import { defineCluster, hundredthsOfDegree } from "../define.ts";

// The Spirit valve sends NXP's manufacturer code, which says too little, so it goes by its model.
export default defineCluster({
  id: 0x0201,
  name: "Thermostat",
  vendor: { name: "Eurotronic", models: ["SPZB0001"] },
  attributes: {
    0x4000: { name: "ValveMode", type: "enum8", values: { 1: "Set by position", 2: "Set by temperature" } },
    0x4001: { name: "ValvePosition", type: "uint8", percentOf: 255, invalid: false },
    0x4002: { name: "Errors", type: "uint8" },
    0x4003: { name: "CurrentHeatingSetpoint", type: "int16", ...hundredthsOfDegree },
    0x4008: {
      name: "HostFlags",
      type: "uint24",
      bits: { 1: "Mirror display", 2: "Boost", 4: "Clear off mode", 5: "Set off mode", 7: "Child lock" },
    },
  },
});
