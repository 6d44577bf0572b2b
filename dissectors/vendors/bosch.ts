import { defineCluster, hundredthsOfDegree, seconds } from "../define.ts";

const vendor = { name: "Bosch", codes: [0x1209] };
const temperature = { type: "int16", ...hundredthsOfDegree } as const;
const onOff = { type: "enum8", values: { 0: "Off", 1: "On" } } as const;

export default [
  defineCluster({
    id: 0x0201,
    name: "Thermostat",
    vendor,
    attributes: {
      0x4007: { name: "OperatingMode", type: "enum8", values: { 0: "Schedule", 1: "Manual", 5: "Pause" } },
      0x4020: { name: "HeatingDemand", type: "enum8", unit: "%" },
      0x4022: {
        name: "ValveAdaptation",
        type: "enum8",
        values: { 0: "None", 1: "Ready", 2: "Running", 3: "Failed", 4: "Done" },
      },
      0x4040: { name: "RemoteTemperature", ...temperature },
      0x4042: { name: "WindowOpenMode", ...onOff },
      0x4043: { name: "Boost", ...onOff },
      0x4052: { name: "CableSensorTemperature", ...temperature },
      0x5000: { name: "ErrorState", type: "map8" },
    },
    toServer: { 0x41: { name: "Adapt Valve" } },
  }),
  defineCluster({
    id: 0x0204,
    name: "Thermostat User Interface Configuration",
    vendor,
    attributes: {
      0x400b: { name: "DisplayOrientation", type: "uint8", values: { 0: "Normal", 1: "Upside down" } },
      0x4039: { name: "DisplayedTemperature", type: "enum8", values: { 0: "Setpoint", 1: "Measured" } },
      0x403a: { name: "DisplayOnTime", type: "enum8", ...seconds },
      0x403b: { name: "DisplayBrightness", type: "enum8" },
    },
  }),
];
