import { defineCluster, seconds } from "../define.ts";

const delay = { type: "uint16", ...seconds } as const;

export default defineCluster({
  id: 0x0406,
  name: "Occupancy Sensing",
  attributes: {
    0x0000: { name: "Occupancy", type: "map8", values: { 0: "Unoccupied", 1: "Occupied" }, bits: { 0: "Occupied" } },
    0x0001: {
      name: "OccupancySensorType",
      type: "enum8",
      values: { 0: "PIR", 1: "Ultrasonic", 2: "PIR and ultrasonic", 3: "Physical contact" },
    },
    0x0002: {
      name: "OccupancySensorTypeBitmap",
      type: "map8",
      bits: { 0: "PIR", 1: "Ultrasonic", 2: "Physical contact" },
    },
    0x0010: { name: "PIROccupiedToUnoccupiedDelay", ...delay },
    0x0011: { name: "PIRUnoccupiedToOccupiedDelay", ...delay },
    0x0012: { name: "PIRUnoccupiedToOccupiedThreshold", type: "uint8" },
    0x0020: { name: "UltrasonicOccupiedToUnoccupiedDelay", ...delay },
    0x0021: { name: "UltrasonicUnoccupiedToOccupiedDelay", ...delay },
    0x0022: { name: "UltrasonicUnoccupiedToOccupiedThreshold", type: "uint8" },
    0x0030: { name: "PhysicalContactOccupiedToUnoccupiedDelay", ...delay },
    0x0031: { name: "PhysicalContactUnoccupiedToOccupiedDelay", ...delay },
    0x0032: { name: "PhysicalContactUnoccupiedToOccupiedThreshold", type: "uint8" },
  },
});
