import { defineCluster, seconds } from "../define.ts";

const noAlarm = { 0xffff: "No alarm" };
const unused = { 0xff: "Unused" };
const voltage = { type: "uint8", unit: "V", scale: 0.1 } as const;
const percentage = { type: "uint8", unit: "%", scale: 0.5 } as const;
const capacity = { type: "uint16", unit: "mAh", scale: 10 } as const;
const size = {
  type: "enum8",
  values: {
    0: "No battery",
    1: "Built in",
    2: "Other",
    3: "AA",
    4: "AAA",
    5: "C",
    6: "D",
    7: "CR2",
    8: "CR123A",
    0xff: "Unknown",
  },
} as const;
const alarmMask = {
  type: "map8",
  bits: { 0: "Voltage too low", 1: "Threshold 1", 2: "Threshold 2", 3: "Threshold 3" },
} as const;
const alarmState = {
  type: "map32",
  bits: {
    0: "Battery 1 at minimum",
    1: "Battery 1 at threshold 1",
    2: "Battery 1 at threshold 2",
    3: "Battery 1 at threshold 3",
    10: "Battery 2 at minimum",
    11: "Battery 2 at threshold 1",
    12: "Battery 2 at threshold 2",
    13: "Battery 2 at threshold 3",
    20: "Battery 3 at minimum",
    21: "Battery 3 at threshold 1",
    22: "Battery 3 at threshold 2",
    23: "Battery 3 at threshold 3",
    30: "Mains lost",
  },
} as const;

export default defineCluster({
  id: 0x0001,
  name: "Power Configuration",
  attributes: {
    0x0000: { name: "MainsVoltage", type: "uint16", unit: "V", scale: 0.1 },
    0x0001: {
      name: "MainsFrequency",
      type: "uint8",
      unit: "Hz",
      scale: 2,
      values: { 0: "DC or too low", 0xfe: "Too high" },
    },
    0x0010: {
      name: "MainsAlarmMask",
      type: "map8",
      bits: { 0: "Voltage too low", 1: "Voltage too high", 2: "Mains lost" },
    },
    0x0011: { name: "MainsVoltageMinThreshold", type: "uint16", unit: "V", scale: 0.1, values: noAlarm },
    0x0012: { name: "MainsVoltageMaxThreshold", type: "uint16", unit: "V", scale: 0.1, values: noAlarm },
    0x0013: { name: "MainsVoltageDwellTripPoint", type: "uint16", ...seconds, values: noAlarm },

    0x0020: { name: "BatteryVoltage", ...voltage },
    0x0021: { name: "BatteryPercentageRemaining", ...percentage },
    0x0030: { name: "BatteryManufacturer", type: "string" },
    0x0031: { name: "BatterySize", ...size },
    0x0032: { name: "BatteryAHrRating", ...capacity },
    0x0033: { name: "BatteryQuantity", type: "uint8" },
    0x0034: { name: "BatteryRatedVoltage", ...voltage },
    0x0035: { name: "BatteryAlarmMask", ...alarmMask },
    0x0036: { name: "BatteryVoltageMinThreshold", ...voltage },
    0x0037: { name: "BatteryVoltageThreshold1", ...voltage, values: unused },
    0x0038: { name: "BatteryVoltageThreshold2", ...voltage, values: unused },
    0x0039: { name: "BatteryVoltageThreshold3", ...voltage, values: unused },
    0x003a: { name: "BatteryPercentageMinThreshold", ...percentage },
    0x003b: { name: "BatteryPercentageThreshold1", ...percentage, values: unused },
    0x003c: { name: "BatteryPercentageThreshold2", ...percentage, values: unused },
    0x003d: { name: "BatteryPercentageThreshold3", ...percentage, values: unused },
    0x003e: { name: "BatteryAlarmState", ...alarmState },

    0x0040: { name: "Battery2Voltage", ...voltage },
    0x0041: { name: "Battery2PercentageRemaining", ...percentage },
    0x0050: { name: "Battery2Manufacturer", type: "string" },
    0x0051: { name: "Battery2Size", ...size },
    0x0052: { name: "Battery2AHrRating", ...capacity },
    0x0053: { name: "Battery2Quantity", type: "uint8" },
    0x0054: { name: "Battery2RatedVoltage", ...voltage },
    0x0055: { name: "Battery2AlarmMask", ...alarmMask },
    0x0056: { name: "Battery2VoltageMinThreshold", ...voltage },
    0x0057: { name: "Battery2VoltageThreshold1", ...voltage, values: unused },
    0x0058: { name: "Battery2VoltageThreshold2", ...voltage, values: unused },
    0x0059: { name: "Battery2VoltageThreshold3", ...voltage, values: unused },
    0x005a: { name: "Battery2PercentageMinThreshold", ...percentage },
    0x005b: { name: "Battery2PercentageThreshold1", ...percentage, values: unused },
    0x005c: { name: "Battery2PercentageThreshold2", ...percentage, values: unused },
    0x005d: { name: "Battery2PercentageThreshold3", ...percentage, values: unused },
    0x005e: { name: "Battery2AlarmState", ...alarmState },

    0x0060: { name: "Battery3Voltage", ...voltage },
    0x0061: { name: "Battery3PercentageRemaining", ...percentage },
    0x0070: { name: "Battery3Manufacturer", type: "string" },
    0x0071: { name: "Battery3Size", ...size },
    0x0072: { name: "Battery3AHrRating", ...capacity },
    0x0073: { name: "Battery3Quantity", type: "uint8" },
    0x0074: { name: "Battery3RatedVoltage", ...voltage },
    0x0075: { name: "Battery3AlarmMask", ...alarmMask },
    0x0076: { name: "Battery3VoltageMinThreshold", ...voltage },
    0x0077: { name: "Battery3VoltageThreshold1", ...voltage, values: unused },
    0x0078: { name: "Battery3VoltageThreshold2", ...voltage, values: unused },
    0x0079: { name: "Battery3VoltageThreshold3", ...voltage, values: unused },
    0x007a: { name: "Battery3PercentageMinThreshold", ...percentage },
    0x007b: { name: "Battery3PercentageThreshold1", ...percentage, values: unused },
    0x007c: { name: "Battery3PercentageThreshold2", ...percentage, values: unused },
    0x007d: { name: "Battery3PercentageThreshold3", ...percentage, values: unused },
    0x007e: { name: "Battery3AlarmState", ...alarmState },
  },
});
