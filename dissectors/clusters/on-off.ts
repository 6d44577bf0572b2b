import { defineCluster, tenthsOfSecond } from "../define.ts";

export default defineCluster({
  id: 0x0006,
  name: "On/Off",
  attributes: {
    0x0000: {
      name: "OnOff",
      type: "bool",
      // Konke's buttons put these in the boolean. Once the model is known, vendors/konke.ts says so for certain.
      values: {
        0: "Off",
        1: "On",
        0x80: "Single press (a guess: Konke)",
        0x81: "Double press (a guess: Konke)",
        0x82: "Hold (a guess: Konke)",
      },
    },
    // These three are NXP's own (JN-UG-3077 section 10.2), and sent with no manufacturer code.
    // The second gives the unit of the others.
    0x0001: { name: "OnConfigurableDuration", type: "uint16", values: { 0: "Keep state", 0xffff: "Keep state" } },
    0x0002: {
      name: "DurationUnitOfMeasurement",
      type: "enum8",
      values: { 0: "10⁹ s", 1: "10⁶ s", 2: "1000 s", 3: "s", 4: "ms", 5: "µs", 6: "ns" },
    },
    0x0003: { name: "MaxDuration", type: "uint16" },
    0x4000: { name: "GlobalSceneControl", type: "bool" },
    0x4001: { name: "OnTime", type: "uint16", ...tenthsOfSecond, values: { 0xffff: "No timed off" } },
    0x4002: { name: "OffWaitTime", type: "uint16", ...tenthsOfSecond },
    0x4003: { name: "StartUpOnOff", type: "enum8", values: { 0: "Off", 1: "On", 2: "Toggle", 0xff: "As before" } },
  },
  toServer: {
    0x00: { name: "Off" },
    0x01: { name: "On" },
    0x02: { name: "Toggle" },
    0x40: {
      name: "Off with Effect",
      fields: {
        effectId: { type: "enum8", values: { 0: "Delayed all off", 1: "Dying light" } },
        effectVariant: { type: "uint8", codec: "offEffectVariant" },
      },
      summary: "{effectId}: {effectVariant}",
    },
    0x41: { name: "On with Recall Global Scene" },
    0x42: {
      name: "On with Timed Off",
      fields: {
        onOffControl: { type: "map8", bits: { 0: "Accept only when on" } },
        onTime: { type: "uint16", ...tenthsOfSecond, values: { 0xffff: "an unlimited time" } },
        offWaitTime: { type: "uint16", ...tenthsOfSecond },
      },
      summary: "for {onTime}",
    },
  },
  scene: [0x0000],
});
