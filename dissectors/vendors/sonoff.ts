import { defineCluster, hundredthsOfDegree, seconds } from "../define.ts";

const temperature = { type: "int16", ...hundredthsOfDegree } as const;
const millivolts = { type: "uint16", unit: "V", scale: 0.001 } as const;
const percentage = { type: "uint8", unit: "%" } as const;

// Most of these travel with no manufacturer code.
export default defineCluster({
  id: 0xfc11,
  name: "Sonoff",
  vendor: { name: "Sonoff", codes: [0x1286, 0x1321], guess: true },
  attributes: {
    0x0000: { name: "ChildLock", type: "bool" },
    0x0001: { name: "NetworkLED", type: "bool" },
    0x0002: { name: "Backlight", type: "bool" },
    0x0010: { name: "FaultCode", type: "uint32", hex: true },
    0x0012: { name: "RadioPower", type: "int16", unit: "dBm" },
    0x0014: { name: "DelayedPowerOn", type: "bool" },
    0x0015: { name: "PowerOnDelay", type: "uint16", ...seconds, scale: 0.5 },
    0x0016: { name: "ExternalTriggerMode", type: "uint8" },
    0x0017: { name: "RelayDetached", type: "bool" },
    0x2000: { name: "Tamper", type: "uint8" },
    0x2001: { name: "Illumination", type: "uint8", values: { 0: "Dim", 1: "Bright" } },
    0x2003: { name: "TemperatureCalibration", ...temperature },
    0x2004: { name: "HumidityCalibration", type: "int16", unit: "%", scale: 0.01 },
    0x6000: { name: "WindowDetection", type: "bool" },
    0x6002: { name: "FrostProtectionTemperature", ...temperature },
    0x6003: { name: "IdleSteps", type: "uint16" },
    0x6004: { name: "ClosingSteps", type: "uint16" },
    0x6005: { name: "OpeningLimitVoltage", ...millivolts },
    0x6006: { name: "ClosingLimitVoltage", ...millivolts },
    0x6007: { name: "MotorVoltage", ...millivolts },
    0x600b: { name: "ValveOpeningDegree", ...percentage },
    0x600c: { name: "ValveClosingDegree", ...percentage },
    0x600d: { name: "ExternalTemperature", ...temperature },
    0x600e: { name: "TemperatureSensor", type: "uint8", values: { 0: "Internal", 1: "External" } },
    0x7004: { name: "Current", type: "uint32", unit: "A", scale: 0.001 },
    0x7005: { name: "Voltage", type: "uint32", unit: "V", scale: 0.001 },
    0x7006: { name: "Power", type: "uint32", unit: "W", scale: 0.001 },
    0x7009: { name: "EnergyToday", type: "uint32", unit: "kWh", scale: 0.001 },
    0x700a: { name: "EnergyThisMonth", type: "uint32", unit: "kWh", scale: 0.001 },
    0x700b: { name: "EnergyYesterday", type: "uint32", unit: "kWh", scale: 0.001 },
  },
});
