// Energy Management passes load control events on to a device, and so shares their fields.
import { defineCluster, defineField, defineFields, hundredthsOfDegree, seconds } from "../define.ts";

const issuerEventId = { type: "uint32", hex: true } as const;
const deviceClasses = {
  0: "HVAC compressor or furnace",
  1: "Strip or baseboard heater",
  2: "Water heater",
  3: "Pool pump or spa",
  4: "Smart appliance",
  5: "Irrigation pump",
  6: "Commercial or industrial load",
  7: "Simple residential load",
  8: "Exterior lighting",
  9: "Interior lighting",
  10: "Electric vehicle",
  11: "Generation system",
};
const deviceClass = defineField({ type: "map16", bits: deviceClasses });
const event = defineFields({ issuerEventId, deviceClass, enrolmentGroup: { type: "uint8", values: { 0: "All" } } });
const startTime = defineField({ type: "UTC", values: { 0: "Now" } });
const criticality = defineField({
  type: "uint8",
  values: {
    1: "Green",
    2: "Level 1",
    3: "Level 2",
    4: "Level 3",
    5: "Level 4",
    6: "Level 5",
    7: "Emergency",
    8: "Planned outage",
    9: "Service disconnect",
  },
});
const offset = defineField({ type: "uint8", unit: "°C", scale: 0.1, invalid: 0xff });
const setpoint = defineField({ type: "int16", ...hundredthsOfDegree, invalid: -0x8000 });
const settings = defineFields({
  coolingSetpoint: setpoint,
  heatingSetpoint: setpoint,
  loadAdjustment: { type: "int8", unit: "%", invalid: -0x80 },
  dutyCycle: { type: "uint8", unit: "%", invalid: 0xff },
  control: { type: "map8", bits: { 0: "Randomise start", 1: "Randomise duration" } },
});
const cancelControl = defineField({ type: "map8", bits: { 0: "Randomise end" } });
const eventStatus = defineFields({
  issuerEventId,
  eventStatus: {
    type: "uint8",
    values: {
      0x01: "Received",
      0x02: "Started",
      0x03: "Completed",
      0x04: "User opted out",
      0x05: "User opted in",
      0x06: "Cancelled",
      0x07: "Superseded",
      0x08: "Partly completed, opted out",
      0x09: "Partly completed, opted in",
      0x0a: "Completed without participation",
      0xf6: "Invalid opt-out",
      0xf7: "Event not found",
      0xf8: "Rejected: invalid cancel",
      0xf9: "Rejected: invalid effective time",
      0xfb: "Rejected: expired",
      0xfd: "Rejected: undefined event",
      0xfe: "Rejected",
    },
  },
  time: "UTC",
  criticality,
  ...settings,
});
const minutes = { type: "uint8", unit: "min" } as const;
const duration = { type: "uint16", ...seconds } as const;

export default [
  defineCluster({
    id: 0x0701,
    name: "Demand Response and Load Control",
    clientAttributes: {
      0x0000: { name: "UtilityEnrollmentGroup", type: "uint8" },
      0x0001: { name: "StartRandomizationMinutes", ...minutes },
      0x0002: { name: "DurationRandomizationMinutes", ...minutes },
      0x0003: { name: "DeviceClassValue", type: "uint16", bits: deviceClasses },
    },
    toServer: {
      0x00: {
        name: "Report Event Status",
        fields: {
          ...eventStatus,
          signatureType: { type: "uint8", optional: true, values: { 0: "None", 1: "ECDSA" } },
          signature: "bytes",
        },
        summary: "{issuerEventId}: {eventStatus}",
      },
      0x01: {
        name: "Get Scheduled Events",
        asksOnly: true,
        fields: { startTime, maxEvents: "uint8", issuerEventId: { ...issuerEventId, optional: true } },
        response: 0x00,
      },
    },
    toClient: {
      0x00: {
        name: "Load Control Event",
        fields: {
          ...event,
          startTime,
          duration: { type: "uint16", unit: "min" },
          criticality,
          coolingOffset: offset,
          heatingOffset: offset,
          ...settings,
        },
        response: 0x00,
        responseOptional: true,
        summary: "{issuerEventId}: {criticality} for {duration}, start {startTime}",
      },
      0x01: {
        name: "Cancel Load Control Event",
        fields: { ...event, cancelControl, effectiveTime: startTime },
        response: 0x00,
        responseOptional: true,
        summary: "{issuerEventId}",
      },
      0x02: { name: "Cancel All Load Control Events", fields: { cancelControl } },
    },
  }),
  defineCluster({
    id: 0x0706,
    name: "Energy Management",
    attributes: {
      0x0000: {
        name: "LoadControlState",
        type: "map8",
        bits: {
          0: "Relay open",
          1: "Event in progress",
          2: "Power stabilising",
          3: "Other load reduction",
          4: "Current flowing",
          5: "Load call",
        },
      },
      0x0001: { name: "CurrentEventID", ...issuerEventId },
      0x0002: {
        name: "CurrentEventStatus",
        type: "map8",
        bits: {
          0: "Randomised start",
          1: "Randomised duration",
          2: "Extended bits present",
          3: "Event active",
          4: "Participating",
          5: "Reducing load",
          6: "On at end of event",
        },
      },
      0x0003: { name: "ConformanceLevel", type: "uint8" },
      0x0004: { name: "MinimumOffTime", ...duration },
      0x0005: { name: "MinimumOnTime", ...duration },
      0x0006: { name: "MinimumCyclePeriod", ...duration },
    },
    toServer: {
      0x00: {
        name: "Manage Event",
        fields: {
          ...event,
          action: {
            type: "map8",
            bits: { 0: "Opt out", 1: "Opt in", 2: "Disable duty cycling", 3: "Enable duty cycling" },
          },
        },
        response: 0x00,
      },
    },
    toClient: {
      0x00: { name: "Report Event Status", fields: eventStatus, summary: "{issuerEventId}: {eventStatus}" },
    },
  }),
];
