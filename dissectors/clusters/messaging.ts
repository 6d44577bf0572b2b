import { defineCluster, defineField, defineFields } from "../define.ts";

const messageId = defineField({ type: "uint32", hex: true });
const control = defineField({
  type: "map8",
  bits: {
    "0-1": { name: "Transmission", values: { 0: "Normal", 1: "Normal and inter-PAN", 2: "Inter-PAN only" } },
    "2-3": { name: "Importance", values: { 0: "Low", 1: "Medium", 2: "High", 3: "Critical" } },
    5: "Enhanced confirmation required",
    7: "Confirmation required",
  },
});
const message = defineFields({
  messageId,
  control,
  startTime: { type: "UTC", values: { 0: "Now" } },
  duration: { type: "uint16", unit: "min", values: { 0xffff: "Until changed" } },
  message: "string",
  extendedControl: { type: "map8", optional: true, bits: { 0: "Confirmed" } },
});

export default defineCluster({
  id: 0x0703,
  name: "Messaging",
  toServer: {
    0x00: { name: "Get Last Message", asksOnly: true, response: [0x00, 0x02] },
    0x01: {
      name: "Message Confirmation",
      fields: {
        messageId,
        time: "UTC",
        control: { type: "map8", optional: true, bits: { 0: "No", 1: "Yes" } },
        reply: { type: "octstr", optional: true },
      },
    },
    0x02: { name: "Get Message Cancellation", asksOnly: true, fields: { earliestTime: "UTC" }, response: 0x03 },
  },
  toClient: {
    0x00: { name: "Display Message", fields: message, summary: "{message}" },
    0x01: { name: "Cancel Message", fields: { messageId, control } },
    0x02: { name: "Display Protected Message", fields: message, summary: "{messageId}" },
    0x03: { name: "Cancel All Messages", fields: { implementationTime: "UTC" } },
  },
});
