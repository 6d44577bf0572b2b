import { defineCluster, defineField, defineFields, seconds } from "../define.ts";

const zoneStatus = {
  type: "map16",
  bits: {
    0: "Alarm 1",
    1: "Alarm 2",
    2: "Tamper",
    3: "Battery low",
    4: { name: "Supervision reports", capability: true },
    5: { name: "Restore reports", capability: true },
    6: "Trouble",
    7: "Mains fault",
    8: "Test mode",
    9: "Battery defect",
  },
  whenClear: "No alarm",
} as const;
const zoneType = {
  type: "enum16",
  values: {
    0x0000: "Standard CIE",
    0x000d: "Motion sensor",
    0x0015: "Contact switch",
    0x0016: "Door or window handle",
    0x0028: "Fire sensor",
    0x002a: "Water sensor",
    0x002b: "Carbon monoxide or gas sensor",
    0x002c: "Personal emergency device",
    0x002d: "Vibration sensor",
    0x010f: "Remote control",
    0x0115: "Key fob",
    0x021d: "Keypad",
    0x0225: "Warning device",
    0x0226: "Glass break sensor",
    0x0229: "Security repeater",
    0xffff: "Invalid",
  },
} as const;
// Keypads and panels from before Home Automation 1.2 leave out the fields marked optional.
const armDisarmCode = defineField({ type: "string", secret: true, optional: true });
const zoneLabel = defineField({ type: "string", optional: true });
const audibleNotification = defineField({ type: "enum8", values: { 0: "Mute", 1: "Default sound" }, optional: true });
const zoneList = defineFields({
  numberOfZones: "uint8",
  zoneIds: { type: "uint8", count: { field: "numberOfZones" } },
});

const panel = {
  fields: defineFields({
    panelStatus: {
      type: "enum8",
      values: {
        0: "Disarmed",
        1: "Armed stay",
        2: "Armed night",
        3: "Armed away",
        4: "Exit delay",
        5: "Entry delay",
        6: "Not ready to arm",
        7: "In alarm",
        8: "Arming stay",
        9: "Arming night",
        10: "Arming away",
      },
    },
    secondsRemaining: { type: "uint8", ...seconds },
    audibleNotification,
    alarmStatus: {
      type: "enum8",
      values: {
        0: "No alarm",
        1: "Burglar",
        2: "Fire",
        3: "Emergency",
        4: "Police panic",
        5: "Fire panic",
        6: "Emergency panic",
      },
      optional: true,
    },
  }),
  summary: "{panelStatus}, {secondsRemaining} left[, {alarmStatus}]",
};

export default defineCluster({
  id: 0x0501,
  name: "IAS ACE",
  toServer: {
    0x00: {
      name: "Arm",
      fields: {
        armMode: { type: "enum8", values: { 0: "Disarm", 1: "Day zones", 2: "Night zones", 3: "All zones" } },
        armDisarmCode,
        zoneId: { type: "uint8", optional: true },
      },
      response: 0x00,
      summary: "{armMode}",
    },
    0x01: { name: "Bypass", fields: { ...zoneList, armDisarmCode }, response: 0x07, summary: "[zones {zoneIds}]" },
    0x02: { name: "Emergency" },
    0x03: { name: "Fire" },
    0x04: { name: "Panic" },
    0x05: { name: "Get Zone ID Map", asksOnly: true, response: 0x01 },
    0x06: {
      name: "Get Zone Information",
      asksOnly: true,
      fields: { zoneId: "uint8" },
      response: 0x02,
      summary: "zone {zoneId}",
    },
    0x07: { name: "Get Panel Status", asksOnly: true, response: 0x05 },
    0x08: { name: "Get Bypassed Zone List", asksOnly: true, response: 0x06 },
    0x09: {
      name: "Get Zone Status",
      asksOnly: true,
      fields: {
        startingZoneId: "uint8",
        maxNumberOfZoneIds: "uint8",
        zoneStatusMaskFlag: "bool",
        zoneStatusMask: zoneStatus,
      },
      response: 0x08,
      summary: "up to {maxNumberOfZoneIds} from zone {startingZoneId}",
    },
  },
  toClient: {
    0x00: {
      name: "Arm Response",
      fields: {
        armNotification: {
          type: "enum8",
          values: {
            0: "All disarmed",
            1: "Day zones armed",
            2: "Night zones armed",
            3: "All armed",
            4: "Invalid code",
            5: "Not ready to arm",
            6: "Already disarmed",
          },
        },
      },
      summary: "{armNotification}",
    },
    // Bit b of word n stands for zone 16n + b.
    0x01: { name: "Get Zone ID Map Response", fields: { zoneIdMap: { type: "map16", count: 16 } }, summary: "" },
    0x02: {
      name: "Get Zone Information Response",
      fields: { zoneId: "uint8", zoneType, ieeeAddress: "EUI64", zoneLabel },
      summary: "zone {zoneId}[ {zoneLabel}]: {zoneType} {ieeeAddress}",
    },
    0x03: {
      name: "Zone Status Changed",
      fields: { zoneId: "uint8", zoneStatus, audibleNotification, zoneLabel },
      summary: "zone {zoneId}[ {zoneLabel}]: {zoneStatus}",
    },
    0x04: { name: "Panel Status Changed", ...panel },
    0x05: { name: "Get Panel Status Response", ...panel },
    0x06: { name: "Set Bypassed Zone List", fields: zoneList, summary: "[zones {zoneIds}]" },
    0x07: {
      name: "Bypass Response",
      fields: {
        numberOfZones: "uint8",
        bypassResults: {
          type: "enum8",
          count: { field: "numberOfZones" },
          values: {
            0: "Bypassed",
            1: "Not bypassed",
            2: "Not allowed",
            3: "Invalid zone",
            4: "Unknown zone",
            5: "Invalid code",
          },
        },
      },
      summary: "[{bypassResults}]",
    },
    0x08: {
      name: "Get Zone Status Response",
      fields: {
        zoneStatusComplete: { type: "bool", values: { 0: "More to come", 1: "Complete" } },
        numberOfZones: "uint8",
        zones: { type: "record", count: { field: "numberOfZones" }, fields: { zoneId: "uint8", zoneStatus } },
      },
      summary: "{numberOfZones} zones, {zoneStatusComplete}",
    },
  },
});
