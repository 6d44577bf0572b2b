import { defineCluster, tenthsOfSecond } from "../define.ts";

export default defineCluster({
  id: 0x0006,
  name: "On/Off",
  attributes: {
    0x0000: { name: "OnOff", type: "bool", values: { 0: "Off", 1: "On" } },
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
      fields: { effect: { type: "enum8", values: { 0: "Delayed all off", 1: "Dying light" } }, variant: "uint8" },
    },
    0x41: { name: "On with Recall Global Scene" },
    0x42: {
      name: "On with Timed Off",
      fields: {
        control: { type: "map8", bits: { 0: "Accept only when on" } },
        onTime: { type: "uint16", ...tenthsOfSecond },
        offWaitTime: { type: "uint16", ...tenthsOfSecond },
      },
      summary: "for {onTime}",
    },
  },
  scene: [0x0000],
});
