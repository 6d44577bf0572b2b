import { defineCluster } from "../define.ts";

const quarterSeconds = { unit: "s", scale: 0.25 } as const;

export default defineCluster({
  id: 0x0020,
  name: "Poll Control",
  attributes: {
    0x0000: { name: "CheckInInterval", type: "uint32", ...quarterSeconds, values: { 0: "No check-ins" } },
    0x0001: { name: "LongPollInterval", type: "uint32", ...quarterSeconds },
    0x0002: { name: "ShortPollInterval", type: "uint16", ...quarterSeconds },
    0x0003: { name: "FastPollTimeout", type: "uint16", ...quarterSeconds },
    0x0004: { name: "CheckInIntervalMin", type: "uint32", ...quarterSeconds },
    0x0005: { name: "LongPollIntervalMin", type: "uint32", ...quarterSeconds },
    0x0006: { name: "FastPollTimeoutMax", type: "uint16", ...quarterSeconds },
  },
  toServer: {
    0x00: {
      name: "Check-in Response",
      fields: {
        startFastPolling: { type: "bool", values: { 0: "No fast polling", 1: "Poll fast" } },
        fastPollTimeout: { type: "uint16", ...quarterSeconds, values: { 0: "the device's own" } },
      },
      summary: "{startFastPolling}, timeout {fastPollTimeout}",
    },
    0x01: { name: "Fast Poll Stop" },
    0x02: {
      name: "Set Long Poll Interval",
      fields: { interval: { type: "uint32", ...quarterSeconds } },
      summary: "{interval}",
    },
    0x03: {
      name: "Set Short Poll Interval",
      fields: { interval: { type: "uint16", ...quarterSeconds } },
      summary: "{interval}",
    },
  },
  toClient: {
    0x00: { name: "Check-in", asksOnly: true, response: 0x00 },
  },
});
