import { defineCluster } from "../define.ts";

// Also sold as BTicino and Netatmo.
const vendor = { name: "Legrand", codes: [0x1021] };
const pilotWire = {
  type: "enum8",
  values: { 0: "Comfort", 1: "Comfort less 1 °C", 2: "Comfort less 2 °C", 3: "Eco", 4: "Frost protection", 5: "Off" },
} as const;

export default [
  // A device leaves the network unless its read of this attribute is answered with a small number.
  defineCluster({
    id: 0x0000,
    name: "Basic",
    vendor,
    attributes: { 0xf000: { name: "TimeSincePowerUp", type: "uint32", unit: "s" } },
  }),
  defineCluster({
    id: 0xfc01,
    name: "Legrand Settings",
    vendor,
    attributes: {
      0x0000: { name: "DeviceMode", type: "data16" },
      0x0001: { name: "LEDInDark", type: "bool" },
      0x0002: { name: "LEDWhenOn", type: "bool" },
    },
  }),
  defineCluster({
    id: 0xfc40,
    name: "Legrand Pilot Wire",
    vendor,
    attributes: { 0x0000: { name: "Mode", ...pilotWire } },
    toServer: { 0x00: { name: "Set Mode", fields: { mode: pilotWire }, summary: "{mode}" } },
  }),
];
