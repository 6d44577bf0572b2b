import { defineCluster, seconds } from "../define.ts";

const levels = { 0: "Low", 1: "Medium", 2: "High", 3: "Very high" };

export default defineCluster({
  id: 0x0502,
  name: "IAS WD",
  attributes: {
    0x0000: { name: "MaxDuration", type: "uint16", ...seconds },
  },
  toServer: {
    0x00: {
      name: "Start Warning",
      fields: {
        // JN-UG-3077 section 28.6.2 has these in the opposite order, and a few sirens follow it (Develco SIRZB-110).
        warningInfo: {
          type: "map8",
          bits: {
            "0-1": { name: "Siren level", values: levels },
            "2-3": { name: "Strobe", values: { 0: "Off", 1: "On" } },
            "4-7": {
              name: "Warning mode",
              values: {
                0: "Stop",
                1: "Burglar",
                2: "Fire",
                3: "Emergency",
                4: "Police panic",
                5: "Fire panic",
                6: "Emergency panic",
              },
            },
          },
        },
        warningDuration: { type: "uint16", ...seconds },
        strobeDutyCycle: { type: "uint8", unit: "%", optional: true },
        strobeLevel: { type: "enum8", values: levels, optional: true },
      },
      summary: "for {warningDuration}: {warningInfo}",
    },
    0x01: {
      name: "Squawk",
      fields: {
        squawkInfo: {
          type: "map8",
          bits: {
            "0-1": { name: "Squawk level", values: levels },
            3: "Strobe",
            "4-7": { name: "Squawk mode", values: { 0: "Armed", 1: "Disarmed" } },
          },
        },
      },
      summary: "{squawkInfo}",
    },
  },
});
