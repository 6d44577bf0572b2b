import { defineCluster, defineField, defineFields, hundredthsOfDegree } from "../define.ts";

const temperature = { type: "int16", ...hundredthsOfDegree } as const;
const tenthsOfDegree = { unit: "°C", scale: 0.1 } as const;
const setback = { type: "uint8", ...tenthsOfDegree } as const;
const weekdays = { 0: "Sunday", 1: "Monday", 2: "Tuesday", 3: "Wednesday", 4: "Thursday", 5: "Friday", 6: "Saturday" };
const relays = {
  0: "Heat",
  1: "Cool",
  2: "Fan",
  3: "Heat stage 2",
  4: "Cool stage 2",
  5: "Fan stage 2",
  6: "Fan stage 3",
};

const days = defineField({ type: "map8", bits: { ...weekdays, 7: "Away" } });
const modes = defineField({ type: "map8", bits: { 0: "Heat", 1: "Cool" } });
const minuteOfDay = defineField({ type: "uint16", unit: "min" });
const schedule = {
  fields: defineFields({
    numberOfTransitions: "uint8",
    days,
    mode: modes,
    transitions: {
      type: "record",
      count: { field: "numberOfTransitions" },
      fields: {
        transitionTime: minuteOfDay,
        heatSetpoint: { ...temperature, when: { field: "mode", mask: 0x01 } },
        coolSetpoint: { ...temperature, when: { field: "mode", mask: 0x02 } },
      },
    },
  }),
  summary: "{numberOfTransitions} transitions on {days}",
};

export default defineCluster({
  id: 0x0201,
  name: "Thermostat",
  attributes: {
    0x0000: { name: "LocalTemperature", ...temperature },
    0x0001: { name: "OutdoorTemperature", ...temperature },
    0x0002: { name: "Occupancy", type: "map8", values: { 0: "Unoccupied", 1: "Occupied" }, bits: { 0: "Occupied" } },
    0x0003: { name: "AbsMinHeatSetpointLimit", ...temperature },
    0x0004: { name: "AbsMaxHeatSetpointLimit", ...temperature },
    0x0005: { name: "AbsMinCoolSetpointLimit", ...temperature },
    0x0006: { name: "AbsMaxCoolSetpointLimit", ...temperature },
    0x0007: { name: "PICoolingDemand", type: "uint8", unit: "%" },
    0x0008: { name: "PIHeatingDemand", type: "uint8", unit: "%" },
    0x0009: {
      name: "HVACSystemTypeConfiguration",
      type: "map8",
      bits: {
        "0-1": { name: "Cooling stages", values: { 0: "One", 1: "Two", 2: "Three" } },
        "2-3": { name: "Heating stages", values: { 0: "One", 1: "Two", 2: "Three" } },
        4: { name: "Heating type", values: { 0: "Conventional", 1: "Heat pump" } },
        5: { name: "Heating fuel", values: { 0: "Electric", 1: "Gas" } },
      },
    },
    0x0010: { name: "LocalTemperatureCalibration", type: "int8", ...tenthsOfDegree },
    0x0011: { name: "OccupiedCoolingSetpoint", ...temperature },
    0x0012: { name: "OccupiedHeatingSetpoint", ...temperature },
    0x0013: { name: "UnoccupiedCoolingSetpoint", ...temperature },
    0x0014: { name: "UnoccupiedHeatingSetpoint", ...temperature },
    0x0015: { name: "MinHeatSetpointLimit", ...temperature },
    0x0016: { name: "MaxHeatSetpointLimit", ...temperature },
    0x0017: { name: "MinCoolSetpointLimit", ...temperature },
    0x0018: { name: "MaxCoolSetpointLimit", ...temperature },
    0x0019: { name: "MinSetpointDeadBand", type: "int8", ...tenthsOfDegree },
    0x001a: {
      name: "RemoteSensing",
      type: "map8",
      bits: { 0: "Local temperature", 1: "Outdoor temperature", 2: "Occupancy" },
    },
    0x001b: {
      name: "ControlSequenceOfOperation",
      type: "enum8",
      values: {
        0: "Cooling only",
        1: "Cooling with reheat",
        2: "Heating only",
        3: "Heating with reheat",
        4: "Cooling and heating",
        5: "Cooling and heating with reheat",
      },
    },
    0x001c: {
      name: "SystemMode",
      type: "enum8",
      values: {
        0: "Off",
        1: "Auto",
        3: "Cool",
        4: "Heat",
        5: "Emergency heating",
        6: "Precooling",
        7: "Fan only",
        8: "Dry",
        9: "Sleep",
      },
    },
    0x001d: {
      name: "AlarmMask",
      type: "map8",
      bits: { 0: "Initialisation failure", 1: "Hardware failure", 2: "Self-calibration failure" },
    },
    0x001e: { name: "ThermostatRunningMode", type: "enum8", values: { 0: "Off", 3: "Cool", 4: "Heat" } },
    0x0020: { name: "StartOfWeek", type: "enum8", values: weekdays },
    0x0021: { name: "NumberOfWeeklyTransitions", type: "uint8" },
    0x0022: { name: "NumberOfDailyTransitions", type: "uint8" },
    0x0023: { name: "TemperatureSetpointHold", type: "enum8", values: { 0: "Off", 1: "On" } },
    0x0024: { name: "TemperatureSetpointHoldDuration", type: "uint16", unit: "min", values: { 0xffff: "Unlimited" } },
    0x0025: {
      name: "ThermostatProgrammingOperationMode",
      type: "map8",
      bits: { 0: "Schedule", 1: "Auto recovery", 2: "Economy" },
    },
    0x0029: { name: "ThermostatRunningState", type: "map16", values: { 0: "Idle" }, bits: relays },
    0x0030: { name: "SetpointChangeSource", type: "enum8", values: { 0: "Manual", 1: "Schedule", 2: "External" } },
    0x0031: { name: "SetpointChangeAmount", ...temperature },
    0x0032: { name: "SetpointChangeSourceTimestamp", type: "UTC" },
    0x0034: { name: "OccupiedSetback", ...setback },
    0x0035: { name: "OccupiedSetbackMin", ...setback },
    0x0036: { name: "OccupiedSetbackMax", ...setback },
    0x0037: { name: "UnoccupiedSetback", ...setback },
    0x0038: { name: "UnoccupiedSetbackMin", ...setback },
    0x0039: { name: "UnoccupiedSetbackMax", ...setback },
    0x003a: { name: "EmergencyHeatDelta", ...setback },
    0x0040: {
      name: "ACType",
      type: "enum8",
      values: {
        0: "Unknown",
        1: "Cooling, fixed speed",
        2: "Heat pump, fixed speed",
        3: "Cooling, inverter",
        4: "Heat pump, inverter",
      },
    },
    0x0041: { name: "ACCapacity", type: "uint16", unit: "BTU/h" },
    0x0042: { name: "ACRefrigerantType", type: "enum8", values: { 0: "Unknown", 1: "R22", 2: "R410a", 3: "R407c" } },
    0x0043: { name: "ACCompressorType", type: "enum8", values: { 0: "Unknown", 1: "T1", 2: "T2", 3: "T3" } },
    0x0044: {
      name: "ACErrorCode",
      type: "map32",
      bits: { 0: "Compressor or refrigerant", 1: "Room sensor", 2: "Outdoor sensor", 3: "Coil sensor", 4: "Fan" },
    },
    0x0045: {
      name: "ACLouverPosition",
      type: "enum8",
      values: { 1: "Closed", 2: "Open", 3: "A quarter open", 4: "Half open", 5: "Three quarters open" },
    },
    0x0046: { name: "ACCoilTemperature", ...temperature },
    0x0047: { name: "ACCapacityFormat", type: "enum8", values: { 0: "BTU/h" } },
  },
  toServer: {
    0x00: {
      name: "Setpoint Raise/Lower",
      fields: {
        mode: { type: "enum8", values: { 0: "Heat", 1: "Cool", 2: "Both" } },
        amount: { type: "int8", ...tenthsOfDegree },
      },
      summary: "{mode} by {amount}",
    },
    0x01: { name: "Set Weekly Schedule", ...schedule },
    0x02: {
      name: "Get Weekly Schedule",
      asksOnly: true,
      fields: { daysToReturn: days, modeToReturn: modes },
      response: 0x00,
      summary: "{daysToReturn}",
    },
    0x03: { name: "Clear Weekly Schedule" },
    0x04: { name: "Get Relay Status Log", asksOnly: true, response: 0x01 },
  },
  toClient: {
    0x00: { name: "Get Weekly Schedule Response", ...schedule },
    0x01: {
      name: "Get Relay Status Log Response",
      fields: {
        timeOfDay: minuteOfDay,
        relayStatus: { type: "map8", bits: relays },
        localTemperature: temperature,
        humidity: { type: "uint8", unit: "%" },
        setpoint: temperature,
        unreadEntries: "uint16",
      },
      summary: "{localTemperature}, set to {setpoint}, relays {relayStatus}",
    },
  },
  scene: [0x0011, 0x0012, 0x001c],
});
