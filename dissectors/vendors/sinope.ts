import { defineCluster, hundredthsOfDegree, seconds } from "../define.ts";

const vendor = { name: "Sinopé", codes: [0x119c] };
const temperature = { type: "int16", ...hundredthsOfDegree } as const;
const load = { type: "uint16", unit: "W" } as const;

export default [
  defineCluster({
    id: 0xff01,
    name: "Sinopé",
    vendor,
    attributes: {
      0x0002: { name: "KeypadLockout", type: "enum8", values: { 0: "Unlocked", 1: "Locked" } },
      0x0004: { name: "FirmwareVersion", type: "string" },
      0x0010: { name: "OutdoorTemperature", ...temperature },
      0x0011: { name: "OutdoorTemperatureTimeout", type: "uint16", ...seconds },
      0x0020: { name: "DisplayedTime", type: "uint32", time: "local" },
      0x0050: { name: "LEDColorWhenOn", type: "uint24", hex: true, invalid: false },
      0x0051: { name: "LEDColorWhenOff", type: "uint24", hex: true, invalid: false },
      0x0052: { name: "LEDIntensityWhenOn", type: "uint8", unit: "%" },
      0x0053: { name: "LEDIntensityWhenOff", type: "uint8", unit: "%" },
      0x0054: { name: "ButtonAction", type: "enum8" },
      0x0055: { name: "MinimumBrightness", type: "uint16" },
      0x00a0: { name: "OffTimer", type: "uint32", ...seconds },
      0x0105: { name: "ControlMode", type: "enum8", values: { 1: "Air", 2: "Floor" } },
      0x0107: { name: "FloorTemperature", ...temperature },
      0x0108: { name: "MaxAirTemperature", ...temperature },
      0x0109: { name: "MinFloorTemperature", ...temperature },
      0x010a: { name: "MaxFloorTemperature", ...temperature },
      0x010d: { name: "RoomTemperature", ...temperature },
      0x0114: { name: "TimeFormat", type: "enum8", values: { 0: "24 hours", 1: "12 hours" } },
      0x0115: { name: "GroundFault", type: "enum8", values: { 0: "No", 1: "Yes" } },
      0x0118: { name: "AuxiliaryLoad", ...load },
      0x0119: { name: "ConnectedLoad", ...load },
    },
  }),
  defineCluster({
    id: 0x0201,
    name: "Thermostat",
    vendor,
    attributes: {
      0x0400: { name: "OccupancySetting", type: "enum8" },
      0x0401: { name: "MainCycleLength", type: "uint16", ...seconds },
      0x0402: { name: "Backlight", type: "enum8" },
      0x0404: { name: "AuxiliaryCycleLength", type: "uint16", ...seconds },
    },
  }),
];
