import { defineCluster, seconds } from "../define.ts";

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

export default defineCluster({
  id: 0x0500,
  name: "IAS Zone",
  attributes: {
    0x0000: { name: "ZoneState", type: "enum8", values: { 0: "Not enrolled", 1: "Enrolled" } },
    0x0001: { name: "ZoneType", ...zoneType },
    0x0002: { name: "ZoneStatus", ...zoneStatus },
    0x0010: { name: "IASCIEAddress", type: "EUI64" },
    0x0011: { name: "ZoneID", type: "uint8", values: { 0xff: "Not assigned" } },
    0x0012: { name: "NumberOfZoneSensitivityLevelsSupported", type: "uint8" },
    0x0013: { name: "CurrentZoneSensitivityLevel", type: "uint8", values: { 0: "Default" } },
  },
  toServer: {
    0x00: {
      name: "Zone Enroll Response",
      fields: {
        enrollResponseCode: {
          type: "enum8",
          values: { 0: "Success", 1: "Not supported", 2: "No enroll permit", 3: "Too many zones" },
        },
        zoneId: "uint8",
      },
      summary: "{enrollResponseCode}, zone {zoneId}",
    },
    0x01: { name: "Initiate Normal Operation Mode" },
    0x02: {
      name: "Initiate Test Mode",
      fields: { testModeDuration: { type: "uint8", ...seconds }, currentZoneSensitivityLevel: "uint8" },
      summary: "for {testModeDuration} at sensitivity {currentZoneSensitivityLevel}",
    },
  },
  toClient: {
    0x00: {
      name: "Zone Status Change Notification",
      fields: {
        zoneStatus,
        extendedStatus: "map8",
        // Devices from before Home Automation 1.2 stop here.
        zoneId: { type: "uint8", optional: true },
        delay: { type: "uint16", ...seconds, scale: 0.25, optional: true },
      },
      summary: "{zoneStatus}",
    },
    0x01: {
      name: "Zone Enroll Request",
      asksOnly: true,
      fields: { zoneType, manufacturerCode: { type: "uint16", names: "manufacturer", hex: true } },
      response: 0x00,
      summary: "{zoneType} by {manufacturerCode}",
    },
  },
});
