import { defineCluster, defineField, defineFields, tenthsOfSecond } from "../define.ts";

// Tuya's modules send no manufacturer code, or that of their chip's maker. Their manufacturer names give them away.
const tuya = { name: "Tuya", models: ["_TZ*", "_TY*", "TS0*", "TS1*"] };
const probablyTuya = { ...tuya, guess: true } as const;

// In cluster 0xEF00 the module passes on the big-endian serial protocol of the product's own controller.
const sequence = defineField({ type: "uint16", bigEndian: true });
const word = defineField({ type: "uint32", bigEndian: true });
const version = defineField({ type: "uint8", codec: "tuyaVersion" });
const result = defineField({ type: "uint8", values: { 0: "Success", 1: "Failure" } });
const firmware = defineFields({ productId: { type: "text", length: 8 }, version });
const withDatapoints = {
  fields: defineFields({ sequence, datapoints: { type: "bytes", codec: "tuyaDatapoints" } }),
  summary: "{datapoints}",
};

const powerOn = { type: "enum8", values: { 0: "Off", 1: "On", 2: "As before" } } as const;
const enabled = defineField({ type: "uint8", values: { 0: "Off", 1: "On" } });
const thousandths = defineField({ type: "uint16", percentOf: 1000 });
const limitAlarm = { type: "enum8", values: { 0: "Below minimum", 1: "Above maximum", 2: "Off" } } as const;

export default [
  defineCluster({
    id: 0xef00,
    name: "Tuya",
    vendor: { name: "Tuya" },
    // What a datapoint means differs from product to product. The catalogue and users name it as an attribute.
    attributes: { 1: { name: "DP#", type: "int32", repeat: [{ from: 1, to: 255 }], placeholder: true } },
    toServer: {
      0x00: { name: "Set Data", ...withDatapoints },
      0x03: { name: "Query Data", asksOnly: true },
      0x04: { name: "Send Data", ...withDatapoints },
      0x10: { name: "MCU Version Request", asksOnly: true, fields: { sequence }, summary: "" },
      0x12: {
        name: "MCU Upgrade Notify",
        fields: { sequence, ...firmware, imageSize: { ...word, unit: "bytes" }, checksum: { ...word, hex: true } },
        summary: "{imageSize}",
      },
      0x14: {
        name: "MCU Block Response",
        fields: { sequence, result, ...firmware, offset: word, data: "bytes" },
        summary: "{result}, offset {offset}",
      },
      0x24: {
        name: "Time Response",
        fields: {
          sequence,
          utcTime: { ...word, time: "utc", codec: "tuyaTime" },
          localTime: { ...word, time: "local", codec: "tuyaTime" },
        },
        summary: "{utcTime}, {localTime}",
      },
      0x25: {
        name: "Gateway Status Response",
        fields: { sequence, connection: { type: "uint8", values: { 0: "Offline", 1: "Online", 2: "Timed out" } } },
        summary: "{connection}",
      },
      0x61: { name: "Weather Response", fields: { data: "bytes" } },
    },
    toClient: {
      0x01: { name: "Data Response", ...withDatapoints },
      0x02: { name: "Data Report", ...withDatapoints },
      0x05: { name: "Status Report", ...withDatapoints },
      0x06: { name: "Active Status Report", ...withDatapoints },
      0x11: { name: "MCU Version", fields: { sequence, version }, summary: "{version}" },
      0x13: {
        name: "MCU Block Request",
        asksOnly: true,
        fields: { sequence, ...firmware, offset: word, size: { type: "uint8", unit: "bytes" } },
        summary: "{size}, offset {offset}",
      },
      0x15: { name: "MCU Upgrade Result", fields: { sequence, result, ...firmware }, summary: "{result}" },
      0x24: {
        name: "Time Request",
        asksOnly: true,
        fields: { sequence: { ...sequence, optional: true } },
        response: 0x24,
        summary: "",
      },
      0x25: {
        name: "Gateway Status Request",
        asksOnly: true,
        fields: { sequence: { ...sequence, optional: true } },
        response: 0x25,
        summary: "",
      },
      0x60: { name: "Weather Request", asksOnly: true, fields: { data: "bytes" } },
    },
  }),
  defineCluster({
    id: 0x0000,
    name: "Basic",
    vendor: probablyTuya,
    // Reported with the application version at each check-in. Their meaning is not published.
    attributes: { 0xffe2: { name: "CheckIn1", type: "uint8" }, 0xffe4: { name: "CheckIn2", type: "uint8" } },
    toServer: { 0xf0: { name: "Setup" } },
  }),
  defineCluster({
    id: 0x0006,
    name: "On/Off",
    vendor: probablyTuya,
    attributes: {
      0x5000: { name: "Backlight", type: "enum8", values: { 0: "Off", 1: "On" } },
      0x8000: { name: "ChildLock", type: "bool" },
      0x8001: {
        name: "IndicatorMode",
        type: "enum8",
        values: { 0: "Off", 1: "Lit when on", 2: "Lit when off", 3: "Always lit" },
      },
      0x8002: { name: "PowerOnState", ...powerOn },
      0x8004: { name: "OperationMode", type: "enum8", values: { 0: "Commands", 1: "Events" } },
    },
    toServer: {
      0xf0: { name: "Countdown", fields: { data: "bytes" } },
      0xfc: {
        name: "Rotate",
        fields: { direction: { type: "enum8", values: { 0: "Right", 1: "Left", 2: "Stop" } } },
        summary: "{direction}",
      },
      0xfd: {
        name: "Button Press",
        fields: {
          pressType: { type: "enum8", values: { 0: "Single", 1: "Double", 2: "Hold" } },
          data: { type: "bytes", optional: true },
        },
        summary: "{pressType}",
      },
    },
  }),
  defineCluster({
    id: 0x0008,
    name: "Level Control",
    vendor: probablyTuya,
    attributes: { 0xf000: { name: "Brightness", type: "uint16", percentOf: 1000 } },
    toServer: {
      0xf0: {
        name: "Move to Brightness",
        fields: { level: thousandths, transitionTime: { type: "uint16", ...tenthsOfSecond } },
        summary: "{level} in {transitionTime}",
      },
    },
  }),
  defineCluster({
    id: 0x0102,
    name: "Window Covering",
    vendor: tuya,
    attributes: {
      0xf000: { name: "Movement", type: "enum8", values: { 0: "Up", 1: "Stopped", 2: "Down" } },
      0xf001: { name: "Calibration", type: "enum8", values: { 0: "On", 1: "Off" } },
      0xf002: { name: "MotorReversed", type: "enum8", values: { 0: "No", 1: "Yes" } },
      0xf003: { name: "TravelTime", type: "uint16", ...tenthsOfSecond },
    },
  }),
  defineCluster({
    id: 0x0300,
    name: "Colour Control",
    vendor: probablyTuya,
    attributes: {
      0xf000: { name: "LightMode", type: "uint8", values: { 0: "White", 1: "Colour", 2: "Scene", 3: "Music" } },
      0xf001: { name: "ColorBrightness", type: "uint8", percentOf: 254 },
    },
    toServer: {
      0xe1: {
        name: "Set Color",
        fields: { hue: { type: "uint16", unit: "°" }, saturation: thousandths, brightness: thousandths },
      },
      0xf0: { name: "Set Color Mode", fields: { enabled }, summary: "{enabled}" },
      0xf9: { name: "Set Power-On Light", fields: { mode: "uint16", data: "bytes" } },
      0xfa: { name: "Set Do Not Disturb", fields: { enabled }, summary: "{enabled}" },
    },
  }),
  defineCluster({
    id: 0xe000,
    name: "Tuya Timers",
    vendor: probablyTuya,
    attributes: {
      0xd001: { name: "RandomTiming", type: "string" },
      0xd002: { name: "CycleTiming", type: "string" },
      0xd003: { name: "Inching", type: "string" },
    },
    toServer: {
      0xf7: { name: "Set Random Timing", fields: { data: "bytes" } },
      0xf8: { name: "Set Cycle Timing", fields: { data: "bytes" } },
      0xfb: { name: "Set Inching", fields: { data: "bytes" } },
    },
  }),
  defineCluster({
    id: 0xe001,
    name: "Tuya Switch",
    vendor: probablyTuya,
    attributes: {
      0xd010: { name: "PowerOnState", ...powerOn },
      0xd020: { name: "SwitchMode", type: "enum8", values: { 0: "Switch", 1: "Scene" } },
      0xd030: { name: "SwitchType", type: "enum8", values: { 0: "Toggle", 1: "State", 2: "Momentary" } },
    },
  }),
  defineCluster({
    id: 0xe002,
    name: "Tuya Sensor Alarms",
    vendor: probablyTuya,
    attributes: {
      0xd006: { name: "TemperatureAlarm", ...limitAlarm },
      0xd00a: { name: "MaxTemperature", type: "int16", unit: "°C" },
      0xd00b: { name: "MinTemperature", type: "int16", unit: "°C" },
      0xd00d: { name: "MaxHumidity", type: "int16", unit: "%" },
      0xd00e: { name: "MinHumidity", type: "int16", unit: "%" },
      0xd00f: { name: "HumidityAlarm", ...limitAlarm },
    },
  }),
];
