import { defineCluster, defineField, defineFields, onSuccess, seconds, status } from "../define.ts";

const operatingModes = { 0: "Normal", 1: "Vacation", 2: "Privacy", 3: "No RF lock or unlock", 4: "Passage" };
const keypadOrRfEvents = {
  0: "Other",
  1: "Lock",
  2: "Unlock",
  3: "Lock with invalid code",
  4: "Lock outside schedule",
  5: "Unlock with invalid code",
  6: "Unlock outside schedule",
};
const pinEvents = { 2: "PIN added", 3: "PIN deleted", 4: "PIN changed" };
const rfidEvents = { 5: "RFID added", 6: "RFID deleted" };

const userId = defineField({ type: "uint16", invalid: 0xffff });
const userStatus = defineField({
  type: "uint8",
  values: { 0: "Available", 1: "Enabled", 3: "Disabled", 0xff: "Not supported" },
});
const userType = defineField({
  type: "enum8",
  values: {
    0: "Unrestricted",
    1: "Year day schedule",
    2: "Week day schedule",
    3: "Master",
    4: "Non-access",
    0xff: "Not supported",
  },
});
const code = defineField({ type: "octstr", secret: true });
const pinIfAny = defineField({ ...code, optional: true });
const source = defineField({
  type: "uint8",
  values: { 0: "Keypad", 1: "RF", 2: "Manual", 3: "RFID", 0xff: "Indeterminate" },
});
const localTime = defineField({ type: "uint32", time: "local", invalid: 0xffffffff });
const eventData = defineField({ type: "string", optional: true });
const days = defineField({
  type: "map8",
  bits: { 0: "Sunday", 1: "Monday", 2: "Tuesday", 3: "Wednesday", 4: "Thursday", 5: "Friday", 6: "Saturday" },
});
const holidayMode = defineField({ type: "enum8", values: operatingModes });
const byteOnSuccess = defineField({ type: "uint8", when: onSuccess });

const user = defineFields({ userId, userStatus, userType });
const userSchedule = defineFields({ scheduleId: "uint8", userId });
const periodOnSuccess = defineFields({
  localStartTime: { ...localTime, when: onSuccess },
  localEndTime: { ...localTime, when: onSuccess },
});

const userSummary = "user {userId}: {userStatus}, {userType}";
const withPin = { fields: { pinCode: pinIfAny }, summary: "" };
const ofUser = { fields: { userId }, summary: "user {userId}" };
const ofSchedule = { fields: userSchedule, summary: "{scheduleId} of user {userId}" };
const ofHoliday = { fields: defineFields({ holidayScheduleId: "uint8" }), summary: "{holidayScheduleId}" };
const outcome = { fields: { status }, summary: "{status}" };
const codeOutcome = {
  fields: defineFields({
    status: { type: "uint8", values: { 0: "Success", 1: "Failure", 2: "Memory full", 3: "Duplicate code" } },
  }),
  summary: "{status}",
};

export default defineCluster({
  id: 0x0101,
  name: "Door Lock",
  attributes: {
    0x0000: {
      name: "LockState",
      type: "enum8",
      values: { 0: "Not fully locked", 1: "Locked", 2: "Unlocked", 0xff: "Undefined" },
    },
    0x0001: {
      name: "LockType",
      type: "enum8",
      values: {
        0: "Dead bolt",
        1: "Magnetic",
        2: "Other",
        3: "Mortise",
        4: "Rim",
        5: "Latch bolt",
        6: "Cylindrical",
        7: "Tubular",
        8: "Interconnected",
        9: "Dead latch",
        10: "Door furniture",
      },
    },
    0x0002: { name: "ActuatorEnabled", type: "bool" },
    0x0003: {
      name: "DoorState",
      type: "enum8",
      values: { 0: "Open", 1: "Closed", 2: "Jammed", 3: "Forced open", 4: "Unspecified error", 0xff: "Undefined" },
    },
    0x0004: { name: "DoorOpenEvents", type: "uint32" },
    0x0005: { name: "DoorClosedEvents", type: "uint32" },
    0x0006: { name: "OpenPeriod", type: "uint16", unit: "min" },
    0x0010: { name: "NumberOfLogRecordsSupported", type: "uint16" },
    0x0011: { name: "NumberOfTotalUsersSupported", type: "uint16" },
    0x0012: { name: "NumberOfPINUsersSupported", type: "uint16" },
    0x0013: { name: "NumberOfRFIDUsersSupported", type: "uint16" },
    0x0014: { name: "NumberOfWeekDaySchedulesSupportedPerUser", type: "uint8" },
    0x0015: { name: "NumberOfYearDaySchedulesSupportedPerUser", type: "uint8" },
    0x0016: { name: "NumberOfHolidaySchedulesSupported", type: "uint8" },
    0x0017: { name: "MaxPINCodeLength", type: "uint8" },
    0x0018: { name: "MinPINCodeLength", type: "uint8" },
    0x0019: { name: "MaxRFIDCodeLength", type: "uint8" },
    0x001a: { name: "MinRFIDCodeLength", type: "uint8" },
    0x0020: { name: "EnableLogging", type: "bool" },
    0x0021: { name: "Language", type: "string" },
    0x0022: {
      name: "LEDSettings",
      type: "uint8",
      values: { 0: "Never", 1: "Except for access allowed", 2: "For all events" },
    },
    0x0023: { name: "AutoRelockTime", type: "uint32", ...seconds, values: { 0: "Disabled" } },
    0x0024: { name: "SoundVolume", type: "uint8", values: { 0: "Silent", 1: "Low", 2: "High" } },
    0x0025: { name: "OperatingMode", type: "enum8", values: operatingModes },
    0x0026: { name: "SupportedOperatingModes", type: "map16", bits: operatingModes },
    0x0027: {
      name: "DefaultConfigurationRegister",
      type: "map16",
      bits: { 0: "Local programming", 1: "Keypad", 2: "RF", 5: "Sound", 6: "Auto relock", 7: "LED" },
    },
    0x0028: { name: "EnableLocalProgramming", type: "bool" },
    0x0029: { name: "EnableOneTouchLocking", type: "bool" },
    0x002a: { name: "EnableInsideStatusLED", type: "bool" },
    0x002b: { name: "EnablePrivacyModeButton", type: "bool" },
    0x0030: { name: "WrongCodeEntryLimit", type: "uint8" },
    0x0031: { name: "UserCodeTemporaryDisableTime", type: "uint8", ...seconds },
    0x0032: { name: "SendPINOverTheAir", type: "bool" },
    0x0033: { name: "RequirePINForRFOperation", type: "bool" },
    0x0034: { name: "SecurityLevel", type: "enum8", values: { 0: "Network", 1: "APS" } },
    0x0040: {
      name: "AlarmMask",
      type: "map16",
      bits: {
        0: "Bolt jammed",
        1: "Factory reset",
        3: "RF module power cycled",
        4: "Wrong code limit",
        5: "Front cover removed",
        6: "Forced open",
      },
    },
    0x0041: { name: "KeypadOperationEventMask", type: "map16", bits: { ...keypadOrRfEvents, 7: "Non-access user" } },
    0x0042: { name: "RFOperationEventMask", type: "map16", bits: keypadOrRfEvents },
    0x0043: {
      name: "ManualOperationEventMask",
      type: "map16",
      bits: {
        0: "Other",
        1: "Thumbturn lock",
        2: "Thumbturn unlock",
        3: "One-touch lock",
        4: "Key lock",
        5: "Key unlock",
        6: "Auto lock",
        7: "Schedule lock",
        8: "Schedule unlock",
        9: "Manual lock",
        10: "Manual unlock",
      },
    },
    0x0044: { name: "RFIDOperationEventMask", type: "map16", bits: keypadOrRfEvents },
    0x0045: {
      name: "KeypadProgrammingEventMask",
      type: "map16",
      bits: { 0: "Other", 1: "Master code changed", ...pinEvents },
    },
    0x0046: { name: "RFProgrammingEventMask", type: "map16", bits: { 0: "Other", ...pinEvents, ...rfidEvents } },
    0x0047: { name: "RFIDProgrammingEventMask", type: "map16", bits: { 0: "Other", ...rfidEvents } },
  },
  toServer: {
    0x00: { name: "Lock Door", ...withPin, response: 0x00 },
    0x01: { name: "Unlock Door", ...withPin, response: 0x01 },
    0x02: { name: "Toggle", ...withPin, response: 0x02 },
    0x03: {
      name: "Unlock with Timeout",
      fields: { timeout: { type: "uint16", ...seconds }, pinCode: pinIfAny },
      response: 0x03,
      summary: "for {timeout}",
    },
    0x04: {
      name: "Get Log Record",
      asksOnly: true,
      fields: { logIndex: { type: "uint16", values: { 0: "Latest" } } },
      response: 0x04,
      summary: "{logIndex}",
    },
    0x05: { name: "Set PIN Code", fields: { ...user, pinCode: code }, response: 0x05, summary: userSummary },
    0x06: { name: "Get PIN Code", asksOnly: true, ...ofUser, response: 0x06 },
    0x07: { name: "Clear PIN Code", ...ofUser, response: 0x07 },
    0x08: { name: "Clear All PIN Codes", response: 0x08 },
    0x09: {
      name: "Set User Status",
      fields: { userId, userStatus },
      response: 0x09,
      summary: "user {userId}: {userStatus}",
    },
    0x0a: { name: "Get User Status", asksOnly: true, ...ofUser, response: 0x0a },
    0x0b: {
      name: "Set Week Day Schedule",
      fields: { ...userSchedule, days, startHour: "uint8", startMinute: "uint8", endHour: "uint8", endMinute: "uint8" },
      response: 0x0b,
      summary: "{scheduleId} of user {userId}: {days}",
    },
    0x0c: { name: "Get Week Day Schedule", asksOnly: true, ...ofSchedule, response: 0x0c },
    0x0d: { name: "Clear Week Day Schedule", ...ofSchedule, response: 0x0d },
    0x0e: {
      name: "Set Year Day Schedule",
      fields: { ...userSchedule, localStartTime: localTime, localEndTime: localTime },
      response: 0x0e,
      summary: "{scheduleId} of user {userId}: {localStartTime} to {localEndTime}",
    },
    0x0f: { name: "Get Year Day Schedule", asksOnly: true, ...ofSchedule, response: 0x0f },
    0x10: { name: "Clear Year Day Schedule", ...ofSchedule, response: 0x10 },
    0x11: {
      name: "Set Holiday Schedule",
      fields: {
        holidayScheduleId: "uint8",
        localStartTime: localTime,
        localEndTime: localTime,
        operatingMode: holidayMode,
      },
      response: 0x11,
      summary: "{holidayScheduleId}: {operatingMode} from {localStartTime} to {localEndTime}",
    },
    0x12: { name: "Get Holiday Schedule", asksOnly: true, ...ofHoliday, response: 0x12 },
    0x13: { name: "Clear Holiday Schedule", ...ofHoliday, response: 0x13 },
    0x14: { name: "Set User Type", fields: { userId, userType }, response: 0x14, summary: "user {userId}: {userType}" },
    0x15: { name: "Get User Type", asksOnly: true, ...ofUser, response: 0x15 },
    0x16: { name: "Set RFID Code", fields: { ...user, rfidCode: code }, response: 0x16, summary: userSummary },
    0x17: { name: "Get RFID Code", asksOnly: true, ...ofUser, response: 0x17 },
    0x18: { name: "Clear RFID Code", ...ofUser, response: 0x18 },
    0x19: { name: "Clear All RFID Codes", response: 0x19 },
  },
  toClient: {
    0x00: { name: "Lock Door Response", ...outcome },
    0x01: { name: "Unlock Door Response", ...outcome },
    0x02: { name: "Toggle Response", ...outcome },
    0x03: { name: "Unlock with Timeout Response", ...outcome },
    0x04: {
      name: "Get Log Record Response",
      fields: {
        logEntryId: "uint16",
        timestamp: localTime,
        eventType: { type: "enum8", values: { 0: "Operation", 1: "Programming", 2: "Alarm" } },
        source,
        eventCode: "uint8",
        userId,
        pinCode: code,
      },
      summary: "{logEntryId}: {eventType} {eventCode} ({source})[, user {userId}]",
    },
    0x05: { name: "Set PIN Code Response", ...codeOutcome },
    0x06: { name: "Get PIN Code Response", fields: { ...user, pinCode: code }, summary: userSummary },
    0x07: { name: "Clear PIN Code Response", ...outcome },
    0x08: { name: "Clear All PIN Codes Response", ...outcome },
    0x09: { name: "Set User Status Response", ...outcome },
    0x0a: { name: "Get User Status Response", fields: { userId, userStatus }, summary: "user {userId}: {userStatus}" },
    0x0b: { name: "Set Week Day Schedule Response", ...outcome },
    0x0c: {
      name: "Get Week Day Schedule Response",
      fields: {
        ...userSchedule,
        status,
        days: { ...days, when: onSuccess },
        startHour: byteOnSuccess,
        startMinute: byteOnSuccess,
        endHour: byteOnSuccess,
        endMinute: byteOnSuccess,
      },
      summary: "{scheduleId} of user {userId}: {status}[, {days}]",
    },
    0x0d: { name: "Clear Week Day Schedule Response", ...outcome },
    0x0e: { name: "Set Year Day Schedule Response", ...outcome },
    0x0f: {
      name: "Get Year Day Schedule Response",
      fields: { ...userSchedule, status, ...periodOnSuccess },
      summary: "{scheduleId} of user {userId}: {status}[, {localStartTime} to {localEndTime}]",
    },
    0x10: { name: "Clear Year Day Schedule Response", ...outcome },
    0x11: { name: "Set Holiday Schedule Response", ...outcome },
    0x12: {
      name: "Get Holiday Schedule Response",
      fields: {
        holidayScheduleId: "uint8",
        status,
        ...periodOnSuccess,
        operatingMode: { ...holidayMode, when: onSuccess },
      },
      summary: "{holidayScheduleId}: {status}[, {operatingMode} from {localStartTime} to {localEndTime}]",
    },
    0x13: { name: "Clear Holiday Schedule Response", ...outcome },
    0x14: { name: "Set User Type Response", ...outcome },
    0x15: { name: "Get User Type Response", fields: { userId, userType }, summary: "user {userId}: {userType}" },
    0x16: { name: "Set RFID Code Response", ...codeOutcome },
    0x17: { name: "Get RFID Code Response", fields: { ...user, rfidCode: code }, summary: userSummary },
    0x18: { name: "Clear RFID Code Response", ...outcome },
    0x19: { name: "Clear All RFID Codes Response", ...outcome },
    0x20: {
      name: "Operation Event Notification",
      fields: {
        source,
        eventCode: {
          type: "uint8",
          values: {
            ...keypadOrRfEvents,
            7: "One-touch lock",
            8: "Key lock",
            9: "Key unlock",
            10: "Auto lock",
            11: "Schedule lock",
            12: "Schedule unlock",
            13: "Manual lock",
            14: "Manual unlock",
            15: "Non-access user",
          },
        },
        userId,
        pinCode: code,
        localTime,
        data: eventData,
      },
      summary: "{eventCode} ({source})[, user {userId}]",
    },
    0x21: {
      name: "Programming Event Notification",
      fields: {
        source,
        eventCode: { type: "uint8", values: { 0: "Other", 1: "Master code changed", ...pinEvents, ...rfidEvents } },
        userId,
        pinCode: code,
        userType,
        userStatus,
        localTime,
        data: eventData,
      },
      summary: "{eventCode} ({source})[, user {userId}]",
    },
  },
  scene: [0x0000],
});
