// Derived from Level Control, with the level as a duty cycle.
import { defineCluster, defineFields, tenthsOfSecond } from "../define.ts";

const duty = { type: "uint8", unit: "%" } as const;
const time = { type: "uint16", ...tenthsOfSecond } as const;
const frequency = { type: "uint16", unit: "Hz", scale: 10 } as const;
const rate = { type: "uint8", unit: "%/s" } as const;
const direction = { type: "enum8", values: { 0: "Up", 1: "Down" } } as const;
const optionBits = { type: "map8", bits: { 0: "Execute if off" } } as const;

const options = defineFields({ optionsMask: { ...optionBits, optional: true }, optionsOverride: optionBits });
const moveToLevel = {
  fields: { level: duty, transitionTime: time, ...options },
  summary: "{level} in {transitionTime}",
};
const move = { fields: { direction, rate, ...options }, summary: "{direction} at {rate}" };
const step = {
  fields: { direction, size: duty, transitionTime: time, ...options },
  summary: "{direction} by {size} in {transitionTime}",
};

export default defineCluster({
  id: 0x001c,
  name: "Pulse Width Modulation",
  attributes: {
    0x0000: { name: "CurrentLevel", ...duty },
    0x0001: { name: "RemainingTime", ...time },
    0x0002: { name: "MinLevel", ...duty },
    0x0003: { name: "MaxLevel", ...duty },
    0x0004: { name: "CurrentFrequency", ...frequency },
    0x0005: { name: "MinFrequency", ...frequency },
    0x0006: { name: "MaxFrequency", ...frequency },
    0x000f: { name: "Options", ...optionBits },
    0x0010: { name: "OnOffTransitionTime", ...time },
    0x0011: { name: "OnLevel", ...duty },
    0x0012: { name: "OnTransitionTime", ...time },
    0x0013: { name: "OffTransitionTime", ...time },
    0x0014: { name: "DefaultMoveRate", ...rate },
    0x4000: { name: "StartUpCurrentLevel", ...duty, values: { 0x00: "Minimum", 0xff: "As before" } },
  },
  toServer: {
    0x00: { name: "Move to Level", ...moveToLevel },
    0x01: { name: "Move", ...move },
    0x02: { name: "Step", ...step },
    0x03: { name: "Stop", fields: options },
    0x04: { name: "Move to Level with On/Off", ...moveToLevel },
    0x05: { name: "Move with On/Off", ...move },
    0x06: { name: "Step with On/Off", ...step },
    0x07: { name: "Stop with On/Off", fields: options },
    0x08: { name: "Move to Closest Frequency", fields: { frequency }, summary: "{frequency}" },
  },
  scene: [0x0000, 0x0004],
});
