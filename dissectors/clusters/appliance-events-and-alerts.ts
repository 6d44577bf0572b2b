import { defineCluster, defineFields } from "../define.ts";

const alerts = defineFields({
  header: { type: "uint8", bits: { "0-3": "Count", "4-7": { name: "Type", values: { 0: "Unstructured" } } } },
  alerts: {
    type: "uint24",
    count: { field: "header", mask: 0x0f },
    bits: {
      "0-7": "Alert",
      "8-11": { name: "Category", values: { 1: "Warning", 2: "Danger", 3: "Failure" } },
      "12-13": { name: "State", values: { 0: "Recovered", 1: "Present" } },
      "16-23": "Proprietary",
    },
  },
});

export default defineCluster({
  id: 0x0b02,
  name: "Appliance Events and Alerts",
  toServer: {
    0x00: { name: "Get Alerts", asksOnly: true, response: 0x00 },
  },
  toClient: {
    0x00: { name: "Get Alerts Response", fields: alerts, summary: "{alerts}" },
    0x01: { name: "Alerts Notification", fields: alerts, summary: "{alerts}" },
    0x02: {
      name: "Event Notification",
      fields: {
        header: "uint8",
        event: {
          type: "uint8",
          values: {
            0x01: "End of cycle",
            0x04: "Temperature reached",
            0x05: "End of cooking",
            0x06: "Switching off",
            0xf7: "Wrong data",
          },
        },
      },
      summary: "{event}",
    },
  },
});
