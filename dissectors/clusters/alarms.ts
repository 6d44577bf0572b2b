import { defineCluster, defineFields, onSuccess, status } from "../define.ts";

// Each cluster numbers its own alarms.
const alarm = defineFields({ alarmCode: { type: "enum8", hex: true }, clusterId: "clusterId" });

export default defineCluster({
  id: 0x0009,
  name: "Alarms",
  attributes: {
    0x0000: { name: "AlarmCount", type: "uint16" },
  },
  toServer: {
    0x00: { name: "Reset Alarm", fields: alarm, summary: "{alarmCode} of {clusterId}" },
    0x01: { name: "Reset All Alarms" },
    0x02: { name: "Get Alarm", asksOnly: true, response: 0x01 },
    0x03: { name: "Reset Alarm Log" },
  },
  toClient: {
    0x00: { name: "Alarm", fields: alarm, summary: "{alarmCode} of {clusterId}" },
    0x01: {
      name: "Get Alarm Response",
      fields: {
        status,
        alarmCode: { type: "enum8", hex: true, when: onSuccess },
        clusterId: { type: "clusterId", when: onSuccess },
        timeStamp: { type: "UTC", invalid: 0xffffffff, when: onSuccess },
      },
      summary: "{status}[: {alarmCode} of {clusterId} at {timeStamp}]",
    },
  },
});
