import { defineCluster, defineField, defineFields, tenthsOfSecond } from "../define.ts";

const level = { type: "uint8", percentOf: 254 } as const;
const time = { type: "uint16", ...tenthsOfSecond } as const;
const timeOrDefault = { ...time, values: { 0xffff: "the default time" } } as const;
const frequency = { type: "uint16", unit: "Hz", scale: 10 } as const;
const optionBits = { 0: "Execute if off", 1: "Couple colour temperature to level" };
const direction = defineField({ type: "enum8", values: { 0: "Up", 1: "Down" } });

// Revision 7 added these. One remote may send commands both with and without them.
const options = defineFields({
  optionsMask: { type: "map8", bits: optionBits, optional: true },
  optionsOverride: { type: "map8", bits: optionBits, optional: true },
});

const moveToLevel = {
  fields: defineFields({ level, transitionTime: timeOrDefault, ...options }),
  summary: "{level} in {transitionTime}",
};
const move = {
  fields: defineFields({
    moveMode: direction,
    rate: { type: "uint8", unit: "steps/s", values: { 0xff: "the default rate" } },
    ...options,
  }),
  summary: "{moveMode} at {rate}",
};
const step = {
  fields: defineFields({
    stepMode: direction,
    stepSize: level,
    transitionTime: { ...time, values: { 0xffff: "the shortest time" } },
    ...options,
  }),
  summary: "{stepMode} by {stepSize} in {transitionTime}",
};
const stop = { fields: options, summary: "" };

export default defineCluster({
  id: 0x0008,
  name: "Level Control",
  attributes: {
    0x0000: { name: "CurrentLevel", ...level },
    0x0001: { name: "RemainingTime", ...time },
    0x0002: { name: "MinLevel", ...level },
    0x0003: { name: "MaxLevel", ...level, invalid: false },
    0x0004: { name: "CurrentFrequency", ...frequency },
    0x0005: { name: "MinFrequency", ...frequency },
    0x0006: { name: "MaxFrequency", ...frequency },
    0x000f: { name: "Options", type: "map8", bits: optionBits },
    0x0010: { name: "OnOffTransitionTime", ...time },
    0x0011: { name: "OnLevel", ...level, values: { 0xff: "As before" } },
    0x0012: { name: "OnTransitionTime", ...timeOrDefault },
    0x0013: { name: "OffTransitionTime", ...timeOrDefault },
    0x0014: { name: "DefaultMoveRate", type: "uint8", unit: "steps/s" },
    // These four are NXP's own (JN-UG-3077 section 12.2), and sent with no manufacturer code.
    // NXP calls the last two MinLevel and MaxLevel.
    0x0015: { name: "PhysicalMinLevel", ...level },
    0x0016: { name: "PhysicalMaxLevel", ...level, invalid: 0 },
    0x0017: { name: "UserMinLevel", ...level },
    0x0018: { name: "UserMaxLevel", ...level },
    0x4000: { name: "StartUpCurrentLevel", ...level, values: { 0: "Minimum", 0xff: "As before" } },
  },
  toServer: {
    0x00: { name: "Move to Level", ...moveToLevel },
    0x01: { name: "Move", ...move },
    0x02: { name: "Step", ...step },
    0x03: { name: "Stop", ...stop },
    0x04: { name: "Move to Level with On/Off", ...moveToLevel },
    0x05: { name: "Move with On/Off", ...move },
    0x06: { name: "Step with On/Off", ...step },
    0x07: { name: "Stop with On/Off", ...stop },
    0x08: { name: "Move to Closest Frequency", fields: { frequency }, summary: "{frequency}" },
  },
  scene: [0x0000, 0x0004],
});
