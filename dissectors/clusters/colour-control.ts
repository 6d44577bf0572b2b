import { defineCluster, defineField, defineFields, seconds, tenthsOfSecond } from "../define.ts";

// The scales are 360/254, 360/65536, 1/254 and 1/65536.
const hue = { type: "uint8", unit: "°", scale: 1.4173228346456692 } as const;
const enhancedHue = { type: "uint16", unit: "°", scale: 0.0054931640625, invalid: false } as const;
const saturation = { type: "uint8", scale: 0.003937007874015748, percentOf: 254 } as const;
const coordinate = { type: "uint16", scale: 0.0000152587890625 } as const;
const mireds = { type: "uint16", unit: "mired" } as const;
const transitionTime = { type: "uint16", ...tenthsOfSecond } as const;

const colorModes = { 0: "Hue and saturation", 1: "xy", 2: "Colour temperature" };
const loopDirections = { 0: "Decrement", 1: "Increment" };
const optionBits = { 0: "Execute if off" };

const direction = defineField({ type: "enum8", values: { 0: "Shortest way", 1: "Longest way", 2: "Up", 3: "Down" } });
const moveMode = defineField({ type: "enum8", values: { 0: "Stop", 1: "Up", 3: "Down" } });
const stepMode = defineField({ type: "enum8", values: { 1: "Up", 3: "Down" } });
const shortTransitionTime = defineField({ type: "uint8", ...tenthsOfSecond });
const rate = defineField({ type: "uint8", unit: "steps/s" });
const wideRate = defineField({ type: "uint16", unit: "steps/s" });
const signedRate = defineField({ type: "int16", unit: "steps/s" });
const signedStep = defineField({ ...coordinate, type: "int16" });
const miredLimit = defineField({ ...mireds, values: { 0: "The lamp's limit" } });
const miredLimits = defineFields({ colorTemperatureMin: miredLimit, colorTemperatureMax: miredLimit });

// Revision 7 added these to every command.
const options = defineFields({
  optionsMask: { type: "map8", bits: optionBits, optional: true },
  optionsOverride: { type: "map8", bits: optionBits, optional: true },
});

const moving = "{moveMode} at {rate}";
const stepping = "{stepMode} by {stepSize} in {transitionTime}";

export default defineCluster({
  id: 0x0300,
  name: "Colour Control",
  attributes: {
    0x0000: { name: "CurrentHue", ...hue },
    0x0001: { name: "CurrentSaturation", ...saturation },
    0x0002: { name: "RemainingTime", ...transitionTime },
    0x0003: { name: "CurrentX", ...coordinate },
    0x0004: { name: "CurrentY", ...coordinate },
    0x0005: {
      name: "DriftCompensation",
      type: "enum8",
      values: { 0: "None", 1: "Other", 2: "Temperature", 3: "Optical luminance", 4: "Optical colour" },
    },
    0x0006: { name: "CompensationText", type: "string" },
    0x0007: { name: "ColorTemperatureMireds", ...mireds, values: { 0: "Undefined" } },
    0x0008: { name: "ColorMode", type: "enum8", values: colorModes },
    0x000f: { name: "Options", type: "map8", bits: optionBits },
    0x0010: { name: "NumberOfPrimaries", type: "uint8" },
    0x0011: { name: "Primary1X", ...coordinate },
    0x0012: { name: "Primary1Y", ...coordinate },
    0x0013: { name: "Primary1Intensity", type: "uint8" },
    0x0015: { name: "Primary2X", ...coordinate },
    0x0016: { name: "Primary2Y", ...coordinate },
    0x0017: { name: "Primary2Intensity", type: "uint8" },
    0x0019: { name: "Primary3X", ...coordinate },
    0x001a: { name: "Primary3Y", ...coordinate },
    0x001b: { name: "Primary3Intensity", type: "uint8" },
    0x0020: { name: "Primary4X", ...coordinate },
    0x0021: { name: "Primary4Y", ...coordinate },
    0x0022: { name: "Primary4Intensity", type: "uint8" },
    0x0024: { name: "Primary5X", ...coordinate },
    0x0025: { name: "Primary5Y", ...coordinate },
    0x0026: { name: "Primary5Intensity", type: "uint8" },
    0x0028: { name: "Primary6X", ...coordinate },
    0x0029: { name: "Primary6Y", ...coordinate },
    0x002a: { name: "Primary6Intensity", type: "uint8" },
    0x0030: { name: "WhitePointX", ...coordinate },
    0x0031: { name: "WhitePointY", ...coordinate },
    0x0032: { name: "ColorPointRX", ...coordinate },
    0x0033: { name: "ColorPointRY", ...coordinate },
    0x0034: { name: "ColorPointRIntensity", type: "uint8" },
    0x0036: { name: "ColorPointGX", ...coordinate },
    0x0037: { name: "ColorPointGY", ...coordinate },
    0x0038: { name: "ColorPointGIntensity", type: "uint8" },
    0x003a: { name: "ColorPointBX", ...coordinate },
    0x003b: { name: "ColorPointBY", ...coordinate },
    0x003c: { name: "ColorPointBIntensity", type: "uint8" },
    0x4000: { name: "EnhancedCurrentHue", ...enhancedHue },
    0x4001: { name: "EnhancedColorMode", type: "enum8", values: { ...colorModes, 3: "Enhanced hue and saturation" } },
    0x4002: { name: "ColorLoopActive", type: "uint8", values: { 0: "Inactive", 1: "Active" } },
    0x4003: { name: "ColorLoopDirection", type: "uint8", values: loopDirections },
    0x4004: { name: "ColorLoopTime", type: "uint16", ...seconds },
    0x4005: { name: "ColorLoopStartEnhancedHue", ...enhancedHue },
    0x4006: { name: "ColorLoopStoredEnhancedHue", ...enhancedHue },
    0x400a: {
      name: "ColorCapabilities",
      type: "map16",
      bits: { 0: "Hue and saturation", 1: "Enhanced hue", 2: "Colour loop", 3: "xy", 4: "Colour temperature" },
    },
    0x400b: { name: "ColorTempPhysicalMinMireds", ...mireds },
    0x400c: { name: "ColorTempPhysicalMaxMireds", ...mireds },
    0x400d: { name: "CoupleColorTempToLevelMinMireds", ...mireds },
    0x4010: { name: "StartUpColorTemperatureMireds", ...mireds, values: { 0xffff: "As before" } },
  },
  toServer: {
    0x00: {
      name: "Move to Hue",
      fields: { hue, direction, transitionTime, ...options },
      summary: "{hue} in {transitionTime}",
    },
    0x01: { name: "Move Hue", fields: { moveMode, rate, ...options }, summary: moving },
    0x02: {
      name: "Step Hue",
      fields: { stepMode, stepSize: hue, transitionTime: shortTransitionTime, ...options },
      summary: stepping,
    },
    0x03: {
      name: "Move to Saturation",
      fields: { saturation, transitionTime, ...options },
      summary: "{saturation} in {transitionTime}",
    },
    0x04: { name: "Move Saturation", fields: { moveMode, rate, ...options }, summary: moving },
    0x05: {
      name: "Step Saturation",
      fields: { stepMode, stepSize: saturation, transitionTime: shortTransitionTime, ...options },
      summary: stepping,
    },
    0x06: {
      name: "Move to Hue and Saturation",
      fields: { hue, saturation, transitionTime, ...options },
      summary: "{hue}, {saturation} in {transitionTime}",
    },
    0x07: {
      name: "Move to Color",
      fields: { colorX: coordinate, colorY: coordinate, transitionTime, ...options },
      summary: "x {colorX}, y {colorY} in {transitionTime}",
    },
    0x08: {
      name: "Move Color",
      fields: { rateX: signedRate, rateY: signedRate, ...options },
      summary: "x at {rateX}, y at {rateY}",
    },
    0x09: {
      name: "Step Color",
      fields: { stepX: signedStep, stepY: signedStep, transitionTime, ...options },
      summary: "x by {stepX}, y by {stepY} in {transitionTime}",
    },
    0x0a: {
      name: "Move to Color Temperature",
      fields: { colorTemperature: mireds, transitionTime, ...options },
      summary: "{colorTemperature} in {transitionTime}",
    },
    0x40: {
      name: "Enhanced Move to Hue",
      fields: { enhancedHue, direction, transitionTime, ...options },
      summary: "{enhancedHue} in {transitionTime}",
    },
    0x41: { name: "Enhanced Move Hue", fields: { moveMode, rate: wideRate, ...options }, summary: moving },
    0x42: {
      name: "Enhanced Step Hue",
      fields: { stepMode, stepSize: enhancedHue, transitionTime, ...options },
      summary: stepping,
    },
    0x43: {
      name: "Enhanced Move to Hue and Saturation",
      fields: { enhancedHue, saturation, transitionTime, ...options },
      summary: "{enhancedHue}, {saturation} in {transitionTime}",
    },
    0x44: {
      name: "Color Loop Set",
      fields: {
        updateFlags: { type: "map8", bits: { 0: "Action", 1: "Direction", 2: "Time", 3: "Start hue" } },
        action: {
          type: "enum8",
          values: { 0: "Deactivate", 1: "Activate from start hue", 2: "Activate from current hue" },
        },
        direction: { type: "enum8", values: loopDirections },
        time: { type: "uint16", ...seconds },
        startHue: enhancedHue,
        ...options,
      },
      summary: "{action}, {time} a loop",
    },
    0x47: { name: "Stop Move Step", fields: options, summary: "" },
    0x4b: {
      name: "Move Color Temperature",
      fields: { moveMode, rate: wideRate, ...miredLimits, ...options },
      summary: moving,
    },
    0x4c: {
      name: "Step Color Temperature",
      fields: { stepMode, stepSize: mireds, transitionTime, ...miredLimits, ...options },
      summary: stepping,
    },
  },
  scene: [0x0003, 0x0004, 0x4000, 0x0001, 0x4002, 0x4003, 0x4004, 0x0007],
});
