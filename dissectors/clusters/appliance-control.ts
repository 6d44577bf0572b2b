import { defineCluster, defineFields } from "../define.ts";

const time = {
  type: "uint16",
  bits: { "0-5": "Minutes", "6-7": { name: "Encoding", values: { 0: "Relative", 1: "Absolute" } }, "8-15": "Hours" },
} as const;
const state = defineFields({
  state: {
    type: "enum8",
    values: {
      1: "Off",
      2: "Standby",
      3: "Programmed",
      4: "Waiting to start",
      5: "Running",
      6: "Paused",
      7: "Finished",
      8: "Failure",
      9: "Interrupted",
      10: "Idle",
      11: "Rinse hold",
      12: "Service",
      13: "Superfreezing",
      14: "Supercooling",
      15: "Superheating",
    },
  },
  flags: {
    type: "map8",
    bits: {
      "0-3": {
        name: "Remote control",
        values: { 0: "Disabled", 1: "Enabled with energy control", 7: "Locked for now", 15: "Enabled" },
      },
      "4-7": { name: "Detail format", values: { 0: "Proprietary", 1: "Proprietary", 2: "IRIS symptom code" } },
    },
  },
  detail: { type: "uint24", hex: true, optional: true },
});

export default defineCluster({
  id: 0x001b,
  name: "Appliance Control",
  attributes: {
    0x0000: { name: "StartTime", ...time },
    0x0001: { name: "FinishTime", ...time },
    0x0002: { name: "RemainingTime", ...time },
  },
  toServer: {
    0x00: {
      name: "Execution of a Command",
      fields: {
        command: {
          type: "enum8",
          values: {
            1: "Start",
            2: "Stop",
            3: "Pause",
            4: "Start superfreezing",
            5: "Stop superfreezing",
            6: "Start supercooling",
            7: "Stop supercooling",
            8: "Disable gas",
            9: "Enable gas",
          },
        },
      },
      summary: "{command}",
    },
    0x01: { name: "Signal State", response: 0x00 },
    0x02: {
      name: "Write Functions",
      fields: {
        functions: {
          type: "record",
          count: "rest",
          fields: { attribute: "attribId", dataType: { type: "dataType" }, value: { type: "any" } },
        },
      },
    },
    0x03: { name: "Overload Pause Resume" },
    0x04: { name: "Overload Pause" },
    0x05: {
      name: "Overload Warning",
      fields: {
        warning: {
          type: "enum8",
          values: {
            0: "Above the available power",
            1: "Above the power threshold",
            2: "Back below the available power",
            3: "Back below the power threshold",
            4: "Starting would exceed the available power",
          },
        },
      },
      summary: "{warning}",
    },
  },
  toClient: {
    0x00: { name: "Signal State Response", fields: state, summary: "{state}" },
    0x01: { name: "Signal State Notification", fields: state, summary: "{state}" },
  },
});
