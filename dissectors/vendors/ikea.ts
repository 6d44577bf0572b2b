import { defineCluster, defineField, seconds } from "../define.ts";

const vendor = { name: "IKEA", codes: [0x117c] };
const arrow = defineField({ type: "enum8", values: { 0: "Right", 1: "Left", 2: "Centre held" } });
const minutes = { type: "uint32", unit: "min" } as const;
const buttonEvent = { fields: { data: defineField({ type: "uint8" }) }, summary: "" };

export default [
  // The remotes' arrows step through scenes.
  defineCluster({
    id: 0x0005,
    name: "Scenes",
    vendor,
    toServer: {
      0x07: { name: "Arrow Click", fields: { arrow, stepSize: "uint8", transitionTime: "uint16" }, summary: "{arrow}" },
      0x08: {
        name: "Arrow Hold",
        fields: { arrow, transitionTime: { type: "uint8" }, data: { type: "bytes", optional: true } },
        summary: "{arrow}",
      },
      0x09: {
        name: "Arrow Release",
        fields: { duration: { type: "uint16", unit: "ms" } },
        summary: "after {duration}",
      },
    },
  }),
  defineCluster({ id: 0xfc7c, name: "IKEA Setup", vendor }),
  defineCluster({
    id: 0xfc7d,
    name: "IKEA Air Purifier",
    vendor,
    attributes: {
      0x0000: { name: "FilterRunTime", ...minutes },
      0x0001: { name: "ReplaceFilter", type: "uint8", values: { 0: "No", 1: "Yes" } },
      0x0002: { name: "FilterLifeTime", ...minutes },
      0x0003: { name: "PanelLightOff", type: "bool" },
      0x0004: { name: "PM25", type: "uint16", unit: "µg/m³" },
      0x0005: { name: "ChildLock", type: "bool" },
      0x0006: { name: "FanMode", type: "uint8", values: { 0: "Off", 1: "Auto" } },
      0x0007: { name: "FanSpeed", type: "uint8", percentOf: 50 },
      0x0008: { name: "DeviceRunTime", ...minutes },
    },
  }),
  defineCluster({
    id: 0xfc7e,
    name: "IKEA VOC Index",
    vendor,
    attributes: {
      0x0000: { name: "MeasuredValue", type: "single" },
      0x0001: { name: "MinMeasuredValue", type: "single" },
      0x0002: { name: "MaxMeasuredValue", type: "single" },
    },
  }),
  defineCluster({
    id: 0xfc80,
    name: "IKEA Button",
    vendor,
    toServer: {
      0x01: { name: "Initial Press", ...buttonEvent },
      0x02: { name: "Long Press", ...buttonEvent },
      0x03: { name: "Short Release", ...buttonEvent },
      0x04: { name: "Long Release", ...buttonEvent },
      0x06: { name: "Double Press", ...buttonEvent },
    },
  }),
  defineCluster({
    id: 0xfc81,
    name: "IKEA Motion Sensor",
    vendor,
    attributes: {
      0x0000: { name: "OnlyWhenDark", type: "bool" },
      0x0002: { name: "OnTime", type: "uint16", ...seconds },
    },
  }),
  defineCluster({
    id: 0xfc85,
    name: "IKEA Plug",
    vendor,
    attributes: { 0x0000: { name: "ChildLock", type: "bool" }, 0x0001: { name: "LEDEnabled", type: "bool" } },
  }),
];
