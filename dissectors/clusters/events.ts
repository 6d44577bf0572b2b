import { defineCluster, defineField, defineFields } from "../define.ts";

const logs = { 0: "All", 1: "Tamper", 2: "Fault", 3: "General", 4: "Security", 5: "Network" };
const log = defineField({ type: "map8", bits: { "0-3": { name: "Log", values: logs } } });
const eventId = defineField({ type: "uint16", hex: true });
const event = defineFields({ log, eventId, time: "UTC" });

export default defineCluster({
  id: 0x0709,
  name: "Events",
  toServer: {
    0x00: {
      name: "Get Event Log",
      asksOnly: true,
      fields: {
        control: { type: "map8", bits: { "0-3": { name: "Log", values: logs }, 4: "Full information" } },
        eventId,
        startTime: "UTC",
        endTime: "UTC",
        maxEvents: "uint8",
        offset: "uint16",
      },
      response: 0x01,
    },
    0x01: { name: "Clear Event Log Request", asksOnly: true, fields: { log }, response: 0x02 },
  },
  toClient: {
    0x00: {
      name: "Publish Event",
      fields: {
        ...event,
        control: { type: "map8", bits: { 0: "Report to the HAN", 1: "Report to the WAN" } },
        data: "octstr",
      },
      summary: "{eventId} at {time}",
    },
    0x01: {
      name: "Publish Event Log",
      fields: {
        totalEvents: "uint16",
        commandIndex: "uint8",
        totalCommands: "uint8",
        control: { type: "map8", bits: { 0: "An event crosses frames", "4-7": "Events" } },
        events: { type: "record", count: "rest", fields: { ...event, data: "octstr" } },
      },
    },
    0x02: { name: "Clear Event Log Response", fields: { cleared: { type: "map8", bits: logs } } },
  },
});
