import { defineCluster, defineField, tenthsOfSecond } from "../define.ts";

const vendor = { name: "Philips Hue", codes: [0x100b] };
const coordinate = defineField({ type: "uint16", scale: 0.0000152587890625 });
const eighths = defineField({ type: "uint8", scale: 0.125 });

export default [
  defineCluster({
    id: 0xfc00,
    name: "Hue Buttons",
    vendor,
    toClient: {
      0x00: {
        name: "Button Event",
        // The two values come with a ZCL type before each. A dial sends several pairs more.
        fields: {
          button: "uint16",
          control: { type: "enum8", values: { 0: "Button", 1: "Dial" } },
          eventType: { type: "dataType" },
          event: {
            type: "enum8",
            values: { 0: "Press", 1: "Hold", 2: "Short release", 3: "Long release" },
            when: { field: "control", is: 0 },
          },
          turn: { type: "enum8", values: { 1: "Start", 2: "Repeat" }, when: { field: "control", not: 0 } },
          amountType: { type: "dataType" },
          duration: { type: "uint16", ...tenthsOfSecond, when: { field: "control", is: 0 } },
          rotation: { type: "int16", when: { field: "control", not: 0 } },
          more: {
            type: "record",
            count: "rest",
            when: { remaining: 1 },
            fields: { type: { type: "dataType" }, value: { type: "any" } },
          },
        },
        summary: "{button}[: {event} after {duration}][: turned {rotation}]",
      },
    },
  }),
  defineCluster({
    id: 0xfc01,
    name: "Hue Entertainment",
    vendor,
    toServer: {
      0x01: {
        name: "Stream Frame",
        fields: { counter: "uint32", smoothing: "uint16", lights: "bytes" },
        summary: "{counter}",
      },
      0x03: { name: "Synchronise", fields: { data: "bytes" } },
      0x07: { name: "Map Segments", fields: { data: "bytes" } },
    },
  }),
  defineCluster({
    id: 0xfc03,
    name: "Hue Light",
    vendor,
    attributes: { 0x0002: { name: "State", type: "octstr" } },
    toServer: {
      0x00: {
        name: "Set State",
        fields: {
          present: {
            type: "map16",
            bits: {
              0: "On/off",
              1: "Brightness",
              2: "Colour temperature",
              3: "Colour",
              4: "Fade",
              5: "Effect",
              6: "Gradient layout",
              7: "Effect speed",
              8: "Gradient colours",
            },
          },
          onOff: { type: "bool", values: { 0: "Off", 1: "On" }, when: { field: "present", mask: 0x001 } },
          brightness: { type: "uint8", percentOf: 254, when: { field: "present", mask: 0x002 } },
          colorTemperature: { type: "uint16", unit: "mired", when: { field: "present", mask: 0x004 } },
          colorX: { ...coordinate, when: { field: "present", mask: 0x008 } },
          colorY: { ...coordinate, when: { field: "present", mask: 0x008 } },
          transitionTime: { type: "uint16", ...tenthsOfSecond, when: { field: "present", mask: 0x010 } },
          effect: {
            type: "enum8",
            values: {
              0: "None",
              1: "Candle",
              2: "Fireplace",
              3: "Prism",
              9: "Sunrise",
              10: "Sparkle",
              11: "Opal",
              12: "Glisten",
              13: "Sunset",
              14: "Underwater",
              15: "Cosmos",
              16: "Sunbeam",
              17: "Enchant",
            },
            when: { field: "present", mask: 0x020 },
          },
          gradient: {
            type: "record",
            length: "uint8",
            when: { field: "present", mask: 0x100 },
            fields: {
              header: { type: "map8", bits: { "4-7": "Colours" } },
              style: { type: "enum8", values: { 0: "Linear", 2: "Scattered", 4: "Mirrored" } },
              reserved: "uint16",
              colors: { type: "map24", count: "rest", bits: { "0-11": "x", "12-23": "y" } },
            },
          },
          effectSpeed: { type: "uint8", percentOf: 255, when: { field: "present", mask: 0x080 } },
          gradientScale: { ...eighths, when: { field: "present", mask: 0x040 } },
          gradientOffset: { ...eighths, when: { field: "present", mask: 0x040 } },
        },
        summary:
          "[{onOff} ][{brightness} ][{colorTemperature} ][x {colorX}, y {colorY} ][effect {effect} ][in {transitionTime}]",
      },
    },
  }),
  defineCluster({
    id: 0xfc06,
    name: "Hue Contact",
    vendor,
    attributes: {
      0x0100: { name: "Contact", type: "enum8", values: { 0: "Closed", 1: "Open" } },
      0x0101: { name: "ContactLastChange", type: "uint32" },
      0x0102: { name: "Tamper", type: "enum8", values: { 0: "Clear", 1: "Tampered" } },
      0x0103: { name: "TamperLastChange", type: "uint32" },
    },
  }),
  defineCluster({
    id: 0x0000,
    name: "Basic",
    vendor,
    attributes: {
      0x0031: { name: "Configuration", type: "map16" },
      0x0032: { name: "UserTest", type: "bool" },
      0x0033: { name: "LEDIndication", type: "bool" },
      0x0034: {
        name: "DeviceMode",
        type: "enum8",
        values: { 0: "Single rocker", 1: "Single push button", 2: "Dual rocker", 3: "Dual push button" },
      },
      0x0040: { name: "ProductID", type: "string" },
      0x0041: { name: "SoftwareConfigID", type: "uint32", hex: true },
    },
    toServer: {
      0xc0: {
        name: "Read Description",
        asksOnly: true,
        fields: { kind: "uint8", offset: "uint32", maximumSize: { type: "uint8", unit: "bytes" } },
        summary: "{maximumSize}, offset {offset}",
      },
    },
  }),
  defineCluster({
    id: 0x0008,
    name: "Level Control",
    vendor,
    attributes: { 0x0003: { name: "MinimumBrightness", type: "uint16", unit: "%", scale: 0.001 } },
  }),
  defineCluster({
    id: 0x0300,
    name: "Colour Control",
    vendor,
    attributes: {
      0x0003: { name: "StartUpX", type: "uint16", scale: 0.0000152587890625, values: { 0xffff: "As before" } },
      0x0004: { name: "StartUpY", type: "uint16", scale: 0.0000152587890625, values: { 0xffff: "As before" } },
    },
  }),
  defineCluster({
    id: 0x0406,
    name: "Occupancy Sensing",
    vendor,
    attributes: { 0x0030: { name: "Sensitivity", type: "uint8" }, 0x0031: { name: "MaxSensitivity", type: "uint8" } },
  }),
];
