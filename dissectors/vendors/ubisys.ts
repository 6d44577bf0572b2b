import { defineCluster, hundredthsOfDegree, seconds } from "../define.ts";

const vendor = { name: "ubisys", codes: [0x10f2] };
const steps = { type: "uint16", unit: "mains cycles" } as const;

export default [
  // Read and written with no manufacturer code.
  defineCluster({
    id: 0xfc00,
    name: "ubisys Device Setup",
    vendor: { ...vendor, guess: true },
    attributes: {
      0x0000: { name: "InputConfigurations", type: "array" },
      // Each entry is an input, a transition, an endpoint, a cluster and the command to send.
      0x0001: { name: "InputActions", type: "array" },
    },
  }),
  defineCluster({
    id: 0xfc01,
    name: "ubisys Dimmer Setup",
    vendor,
    attributes: {
      0x0000: {
        name: "Capabilities",
        type: "map8",
        bits: {
          0: "Leading edge",
          1: "Trailing edge",
          5: "Detects reactance",
          6: "Configurable curve",
          7: "Detects overload",
        },
      },
      0x0001: {
        name: "Status",
        type: "map8",
        bits: { 0: "Leading edge", 1: "Trailing edge", 3: "Overload", 6: "Capacitive load", 7: "Inductive load" },
      },
      0x0002: {
        name: "Mode",
        type: "map8",
        bits: { "0-1": { name: "Phase control", values: { 0: "Automatic", 1: "Leading edge", 2: "Trailing edge" } } },
      },
    },
  }),
  defineCluster({
    id: 0x0008,
    name: "Level Control",
    vendor,
    attributes: { 0x0000: { name: "MinimumOnLevel", type: "uint8", percentOf: 254 } },
  }),
  defineCluster({
    id: 0x0102,
    name: "Window Covering",
    vendor,
    attributes: {
      0x1000: { name: "TurnaroundGuardTime", type: "uint8", unit: "ms", scale: 50 },
      0x1001: { name: "LiftToTiltSteps", ...steps },
      0x1002: { name: "TotalSteps", ...steps },
      0x1003: { name: "LiftToTiltStepsUp", ...steps },
      0x1004: { name: "TotalStepsUp", ...steps },
      0x1005: { name: "AdditionalSteps", type: "uint8", unit: "%" },
      0x1006: { name: "InactivePowerThreshold", type: "uint16", unit: "mW" },
      0x1007: { name: "StartupSteps", ...steps },
    },
  }),
  defineCluster({
    id: 0x0201,
    name: "Thermostat",
    vendor,
    attributes: {
      0x0010: { name: "TemperatureOffset", type: "int8" },
      0x0011: { name: "DefaultHeatingSetpoint", type: "int16", ...hundredthsOfDegree },
      0x0012: { name: "VacationMode", type: "bool" },
      0x0013: { name: "RemoteTemperature", type: "int16", ...hundredthsOfDegree },
      0x0014: { name: "RemoteTemperatureValidFor", type: "uint16", ...seconds },
    },
  }),
];
