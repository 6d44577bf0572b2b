import { defineCluster, hundredthsOfDegree } from "../define.ts";

const vendor = { name: "Danfoss", codes: [0x1246] };
const temperature = { type: "int16", ...hundredthsOfDegree } as const;

export default [
  defineCluster({
    id: 0x0201,
    name: "Thermostat",
    vendor,
    attributes: {
      0x4000: {
        name: "WindowDetection",
        type: "enum8",
        values: { 0: "Quarantine", 1: "Closed", 2: "Perhaps opening", 3: "Open", 4: "Open, by an external sensor" },
      },
      0x4003: { name: "ExternalWindowOpen", type: "bool" },
      0x4010: {
        name: "ExerciseDay",
        type: "enum8",
        values: {
          0: "Sunday",
          1: "Monday",
          2: "Tuesday",
          3: "Wednesday",
          4: "Thursday",
          5: "Friday",
          6: "Saturday",
          7: "Undefined",
        },
      },
      0x4011: { name: "ExerciseTime", type: "uint16", unit: "min" },
      0x4012: { name: "MountingModeActive", type: "bool" },
      0x4013: { name: "MountingModeControl", type: "bool" },
      0x4014: { name: "Orientation", type: "bool", values: { 0: "Horizontal", 1: "Vertical" } },
      0x4015: { name: "ExternalTemperature", ...temperature, values: { "-8000": "No sensor" } },
      0x4016: { name: "RadiatorCovered", type: "bool" },
      0x4020: { name: "AlgorithmScaleFactor", type: "uint8" },
      0x4030: { name: "HeatAvailable", type: "bool" },
      0x4031: { name: "HeatRequired", type: "bool" },
      0x4032: { name: "LoadBalancing", type: "bool" },
      0x4040: { name: "RoomMeanLoad", type: "int16" },
      0x404a: { name: "LoadEstimate", type: "int16" },
      0x404b: { name: "SetpointOffset", type: "int8", unit: "°C", scale: 0.1 },
      0x404c: { name: "AdaptationControl", type: "enum8", values: { 0: "None", 1: "Start", 2: "Cancel" } },
      0x404d: { name: "AdaptationStatus", type: "map8", bits: { 0: "Running", 1: "Valve found", 2: "Valve lost" } },
      0x404e: { name: "AdaptationSettings", type: "map8", bits: { 0: "Automatic" } },
      0x404f: { name: "Preheating", type: "bool" },
      0x4050: { name: "PreheatTime", type: "uint32" },
      0x4051: { name: "WindowDetectionEnabled", type: "bool" },
    },
    toServer: {
      0x40: {
        name: "Set Setpoint",
        fields: {
          setpointType: { type: "enum8", values: { 0: "Scheduled", 1: "By the user", 2: "Preheat" } },
          setpoint: temperature,
        },
        summary: "{setpoint}, {setpointType}",
      },
      0x42: { name: "Preheat", fields: { kind: "enum8", timestamp: "uint32" } },
    },
  }),
  defineCluster({
    id: 0x0204,
    name: "Thermostat User Interface Configuration",
    vendor,
    attributes: { 0x4000: { name: "ViewingDirection", type: "enum8", values: { 0: "Normal", 1: "Upside down" } } },
  }),
  defineCluster({
    id: 0x0b05,
    name: "Diagnostics",
    vendor,
    attributes: { 0x4000: { name: "SystemStatus", type: "map16" } },
  }),
];
