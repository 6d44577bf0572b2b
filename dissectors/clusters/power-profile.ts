import { defineCluster, defineField, defineFields } from "../define.ts";

const minutes = defineField({ type: "uint16", unit: "min" });
const profile = defineFields({ profileId: "uint8" });
const price = defineFields({
  currency: { type: "uint16", values: { 826: "GBP", 840: "USD", 978: "EUR" } },
  price: "uint32",
  trailingDigits: "uint8",
});
const schedule = defineFields({
  ...profile,
  phases: { type: "record", count: "uint8", fields: { phaseId: "uint8", scheduledTime: minutes } },
});
const constraints = defineFields({ ...profile, startAfter: minutes, stopBefore: minutes });
const description = defineFields({
  totalProfiles: "uint8",
  ...profile,
  phases: {
    type: "record",
    count: "uint8",
    fields: {
      phaseId: "uint8",
      macroPhaseId: "uint8",
      expectedDuration: minutes,
      peakPower: { type: "uint16", unit: "W" },
      energy: { type: "uint16", unit: "Wh" },
      maxActivationDelay: minutes,
    },
  },
});
const states = defineFields({
  profiles: {
    type: "record",
    count: "uint8",
    fields: {
      ...profile,
      phaseId: "uint8",
      remoteControl: "bool",
      state: {
        type: "enum8",
        values: {
          0: "Idle",
          1: "Programmed",
          3: "Running",
          4: "Paused",
          5: "Waiting to start",
          6: "Paused while waiting",
          7: "Ended",
        },
      },
    },
  },
});

export default defineCluster({
  id: 0x001a,
  name: "Power Profile",
  attributes: {
    0x0000: { name: "TotalProfileNum", type: "uint8" },
    0x0001: { name: "MultipleScheduling", type: "bool" },
    0x0002: {
      name: "EnergyFormatting",
      type: "map8",
      bits: { "0-2": "Decimals", "3-6": "Whole digits", 7: "No leading zeros" },
    },
    0x0003: { name: "EnergyRemote", type: "bool" },
    0x0004: { name: "ScheduleMode", type: "map8", bits: { 0: "Cheapest", 1: "Greenest" } },
  },
  toServer: {
    0x00: { name: "Power Profile Request", asksOnly: true, fields: profile, response: 0x01 },
    0x01: { name: "Power Profile State Request", asksOnly: true, response: 0x02 },
    0x02: { name: "Get Power Profile Price Response", fields: { ...profile, ...price } },
    0x03: { name: "Get Overall Schedule Price Response", fields: price },
    0x04: { name: "Energy Phases Schedule Notification", fields: schedule },
    0x05: { name: "Energy Phases Schedule Response", fields: schedule },
    0x06: { name: "Power Profile Schedule Constraints Request", asksOnly: true, fields: profile, response: 0x0a },
    0x07: { name: "Energy Phases Schedule State Request", asksOnly: true, fields: profile, response: 0x07 },
    0x08: { name: "Get Power Profile Price Extended Response", fields: { ...profile, ...price } },
  },
  toClient: {
    0x00: { name: "Power Profile Notification", fields: description },
    0x01: { name: "Power Profile Response", fields: description },
    0x02: { name: "Power Profile State Response", fields: states },
    0x03: { name: "Get Power Profile Price", asksOnly: true, fields: profile, response: 0x02 },
    0x04: { name: "Power Profile State Notification", fields: states },
    0x05: { name: "Get Overall Schedule Price", asksOnly: true, response: 0x03 },
    0x06: { name: "Energy Phases Schedule Request", asksOnly: true, fields: profile, response: 0x05 },
    0x07: { name: "Energy Phases Schedule State Response", fields: schedule },
    0x08: { name: "Energy Phases Schedule State Notification", fields: schedule },
    0x09: { name: "Power Profile Schedule Constraints Notification", fields: constraints },
    0x0a: { name: "Power Profile Schedule Constraints Response", fields: constraints },
    0x0b: {
      name: "Get Power Profile Price Extended",
      asksOnly: true,
      fields: {
        options: { type: "map8", bits: { 0: "Start time present", 1: "Price for the scheduled phases" } },
        ...profile,
        startTime: { ...minutes, when: { field: "options", mask: 0x01 } },
      },
      response: 0x08,
    },
  },
});
