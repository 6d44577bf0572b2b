// Daily Schedule is the cut-down Calendar of French Linky meters.
import { defineCluster, defineField, defineFields } from "../define.ts";

const issuerEventId = defineField({ type: "uint32", hex: true });
const calendarType = defineField({
  type: "enum8",
  values: {
    0x00: "Delivered",
    0x01: "Received",
    0x02: "Delivered and received",
    0x03: "Friendly credit",
    0x04: "Auxiliary load switch",
    0xff: "Any",
  },
});
const scheduleType = defineField({ type: "enum8", values: { 0: "Linky" } });
const timeReference = defineField({ type: "uint8", values: { 0: "UTC", 1: "Standard time", 2: "Local time" } });
const startTime = defineField({ type: "UTC", values: { 0: "Now" } });
const minuteOfDay = defineField({ type: "uint16", unit: "min" });
const calendar = defineFields({ providerId: "uint32", calendarId: "uint32" });
const issued = defineFields({ providerId: "uint32", issuerEventId, calendarId: "uint32" });
const part = defineFields({ commandIndex: "uint8", totalCommands: "uint8" });
const search = defineFields({ earliestStartTime: "UTC", minIssuerEventId: issuerEventId, maxResults: "uint8" });

export default [
  defineCluster({
    id: 0x0707,
    name: "Calendar",
    attributes: { 0x0000: { name: "AuxSwitch#Label", type: "octstr", repeat: [{ from: 1, to: 8 }] } },
    toServer: {
      0x00: {
        name: "Get Calendar",
        asksOnly: true,
        fields: { ...search, calendarType, providerId: "uint32" },
        response: 0x00,
      },
      0x01: {
        name: "Get Day Profiles",
        asksOnly: true,
        fields: { ...calendar, firstDay: "uint8", days: "uint8" },
        response: 0x01,
      },
      0x02: {
        name: "Get Week Profiles",
        asksOnly: true,
        fields: { ...calendar, firstWeek: "uint8", weeks: "uint8" },
        response: 0x02,
      },
      0x03: { name: "Get Seasons", asksOnly: true, fields: calendar, response: 0x03 },
      0x04: {
        name: "Get Special Days",
        asksOnly: true,
        fields: { startTime, maxEvents: "uint8", calendarType, ...calendar },
        response: 0x04,
      },
      0x05: { name: "Get Calendar Cancellation", asksOnly: true, response: 0x05 },
    },
    toClient: {
      0x00: {
        name: "Publish Calendar",
        fields: {
          ...issued,
          startTime,
          calendarType,
          timeReference,
          name: "string",
          seasons: "uint8",
          weekProfiles: "uint8",
          dayProfiles: "uint8",
        },
        summary: "{name} from {startTime}",
      },
      0x01: {
        name: "Publish Day Profile",
        fields: {
          ...issued,
          dayId: "uint8",
          totalEntries: "uint8",
          ...part,
          calendarType,
          entries: {
            type: "record",
            count: "rest",
            fields: {
              start: minuteOfDay,
              priceTier: { type: "enum8", when: { field: "calendarType", not: [3, 4] } },
              friendlyCredit: { type: "bool", when: { field: "calendarType", is: 3 } },
              switches: { type: "map8", when: { field: "calendarType", is: 4 } },
            },
          },
        },
        summary: "{dayId}: {entries}",
      },
      0x02: {
        name: "Publish Week Profile",
        fields: {
          ...issued,
          weekId: "uint8",
          monday: "uint8",
          tuesday: "uint8",
          wednesday: "uint8",
          thursday: "uint8",
          friday: "uint8",
          saturday: "uint8",
          sunday: "uint8",
        },
      },
      0x03: {
        name: "Publish Seasons",
        fields: {
          ...issued,
          ...part,
          seasons: { type: "record", count: "rest", fields: { start: "date", weekId: "uint8" } },
        },
      },
      0x04: {
        name: "Publish Special Days",
        fields: {
          ...issued,
          startTime,
          calendarType,
          totalDays: "uint8",
          ...part,
          days: { type: "record", count: "rest", fields: { date: "date", dayId: "uint8" } },
        },
      },
      0x05: { name: "Cancel Calendar", fields: { ...calendar, calendarType } },
    },
  }),
  defineCluster({
    id: 0x070d,
    name: "Daily Schedule",
    attributes: {
      0x0000: { name: "AuxSwitch#Label", type: "octstr", repeat: [{ from: 1, to: 8 }] },
      0x0100: { name: "CurrentAuxiliaryLoadSwitchState", type: "map8" },
      0x0101: { name: "CurrentDeliveredTier", type: "enum8" },
      0x0102: { name: "CurrentTierLabel", type: "octstr" },
      0x0103: { name: "LinkyPeakPeriodStatus", type: "map8" },
      0x0104: { name: "PeakStartTime", type: "UTC" },
      0x0105: { name: "PeakEndTime", type: "UTC" },
      0x0106: { name: "CurrentTariffLabel", type: "octstr" },
    },
    toServer: {
      0x00: {
        name: "Get Schedule",
        asksOnly: true,
        fields: { providerId: "uint32", ...search, scheduleType },
        response: 0x00,
      },
      0x01: {
        name: "Get Day Profile",
        asksOnly: true,
        fields: { providerId: "uint32", scheduleId: "uint32" },
        response: 0x01,
      },
      0x05: { name: "Get Schedule Cancellation", asksOnly: true, response: 0x05 },
    },
    toClient: {
      0x00: {
        name: "Publish Schedule",
        fields: {
          providerId: "uint32",
          issuerEventId,
          scheduleId: "uint32",
          startTime,
          scheduleType,
          timeReference,
          name: "string",
        },
        summary: "{name} from {startTime}",
      },
      0x01: {
        name: "Publish Day Profile",
        fields: {
          providerId: "uint32",
          issuerEventId,
          scheduleId: "uint32",
          totalEntries: "uint8",
          ...part,
          scheduleType,
          entries: {
            type: "record",
            count: "rest",
            fields: { start: minuteOfDay, priceTier: "enum8", switches: "map8" },
          },
        },
      },
      0x05: { name: "Cancel Schedule", fields: { providerId: "uint32", scheduleId: "uint32", scheduleType } },
    },
  }),
];
