import { defineCluster, hundredthsOfDegree } from "../define.ts";

const pressure = { type: "int16", unit: "kPa", scale: 0.1 } as const;
const speed = { type: "uint16", unit: "rpm" } as const;
const flow = { type: "uint16", unit: "m³/h", scale: 0.1 } as const;
const temperature = { type: "int16", ...hundredthsOfDegree } as const;
const operationMode = { type: "enum8", values: { 0: "Normal", 1: "Minimum", 2: "Maximum", 3: "Local" } } as const;
const controlMode = {
  type: "enum8",
  values: {
    0: "Constant speed",
    1: "Constant pressure",
    2: "Proportional pressure",
    3: "Constant flow",
    5: "Constant temperature",
    7: "Automatic",
  },
} as const;

export default defineCluster({
  id: 0x0200,
  name: "Pump Configuration and Control",
  attributes: {
    0x0000: { name: "MaxPressure", ...pressure },
    0x0001: { name: "MaxSpeed", ...speed },
    0x0002: { name: "MaxFlow", ...flow },
    0x0003: { name: "MinConstPressure", ...pressure },
    0x0004: { name: "MaxConstPressure", ...pressure },
    0x0005: { name: "MinCompPressure", ...pressure },
    0x0006: { name: "MaxCompPressure", ...pressure },
    0x0007: { name: "MinConstSpeed", ...speed },
    0x0008: { name: "MaxConstSpeed", ...speed },
    0x0009: { name: "MinConstFlow", ...flow },
    0x000a: { name: "MaxConstFlow", ...flow },
    0x000b: { name: "MinConstTemp", ...temperature },
    0x000c: { name: "MaxConstTemp", ...temperature },
    0x0010: {
      name: "PumpStatus",
      type: "map16",
      bits: {
        0: "Device fault",
        1: "Supply fault",
        2: "Speed low",
        3: "Speed high",
        4: "Local override",
        5: "Running",
        6: "Remote pressure sensor",
        7: "Remote flow sensor",
        8: "Remote temperature sensor",
      },
    },
    0x0011: { name: "EffectiveOperationMode", ...operationMode },
    0x0012: { name: "EffectiveControlMode", ...controlMode },
    0x0013: { name: "Capacity", type: "int16", unit: "%", scale: 0.005 },
    0x0014: { name: "Speed", ...speed },
    0x0015: { name: "LifetimeRunningHours", type: "uint24", unit: "h" },
    0x0016: { name: "Power", type: "uint24", unit: "W" },
    0x0017: { name: "LifetimeEnergyConsumed", type: "uint32", unit: "kWh" },
    0x0020: { name: "OperationMode", ...operationMode },
    0x0021: { name: "ControlMode", ...controlMode },
    0x0022: {
      name: "AlarmMask",
      type: "map16",
      bits: {
        0: "Supply voltage too low",
        1: "Supply voltage too high",
        2: "Phase missing",
        3: "Pressure too low",
        4: "Pressure too high",
        5: "Dry running",
        6: "Motor too hot",
        7: "Motor failure",
        8: "Electronics too hot",
        9: "Pump blocked",
        10: "Sensor failure",
        11: "Electronics fault",
        12: "Electronics failure",
        13: "General fault",
      },
    },
  },
});
