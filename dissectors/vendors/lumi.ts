import { defineCluster, hundredthsOfDegree, seconds } from "../define.ts";

// Lumi makes the Xiaomi and Aqara devices. The older ones send their own attributes with this code, with the
// placeholder 0x1234 or with none, so each addition to a standard cluster also goes by the model.
const byCode = { name: "Lumi", codes: [0x115f] };
const byModel = { name: "Lumi", models: ["lumi.*"] };

const battery = { name: "Battery voltage", unit: "V", scale: 0.001, batteryVoltage: true } as const;
const restarts = { name: "Restarts" };
const onOff = { 0: "Off", 1: "On" };
const buttonModes = { 0x12: "Left relay", 0x22: "Right relay", 0xfe: "Decoupled" };
const status = { name: "Status", type: "struct", entries: { 0: { name: "State" }, 1: battery, 4: restarts } } as const;
const trigger = { name: "Trigger", type: "uint32", hex: true } as const;
const heartbeat = { name: "Heartbeat", type: "octstr", codec: "lumiTags" } as const;

/** The heartbeat's tags that mean the same on every model. Those from 100 up depend on it. */
const commonTags = {
  1: battery,
  3: { name: "Device temperature", unit: "°C" },
  5: restarts,
  10: { name: "Parent", hex: true },
  13: { name: "File version", hex: true },
} as const;
const climateTags = {
  ...commonTags,
  100: { name: "Temperature", ...hundredthsOfDegree },
  101: { name: "Humidity", unit: "%", scale: 0.01 },
};
const relayTags = {
  ...commonTags,
  100: { name: "Relay1", values: onOff },
  101: { name: "Relay2", values: onOff },
  149: { name: "Energy", unit: "kWh" },
  150: { name: "Voltage", unit: "V", scale: 0.1 },
  151: { name: "Current", unit: "A", scale: 0.001 },
  152: { name: "Power", unit: "W" },
};
const smokeTags = {
  ...commonTags,
  160: { name: "Smoke", values: { 0: "No", 1: "Yes" } },
  161: { name: "Smoke density" },
  162: { name: "Self-test", values: onOff },
  163: { name: "Muted", values: onOff },
  164: { name: "Indicator", values: onOff },
  165: { name: "Linked alarm", values: onOff },
};
const relayModels = { name: "Lumi", models: ["lumi.plug*", "lumi.ctrl_*", "lumi.switch.*"] };

const basic = { id: 0x0000, name: "Basic" };
const basicAttributes = {
  0xff01: { ...heartbeat, entries: commonTags },
  0xff02: status,
  0xff22: { name: "LeftButtonMode", type: "uint8", values: buttonModes },
  0xff23: { name: "RightButtonMode", type: "uint8", values: buttonModes },
  0xfff0: { name: "Setting", type: "octstr" },
} as const;

const own = { id: 0xfcc0, name: "Lumi" };

export default [
  defineCluster({
    ...basic,
    vendor: { name: "Lumi", models: ["lumi.weather", "lumi.sens", "lumi.sensor_ht"] },
    attributes: {
      0xff01: { ...heartbeat, entries: { ...climateTags, 102: { name: "Pressure", unit: "hPa", scale: 0.01 } } },
    },
  }),
  defineCluster({
    ...basic,
    vendor: { name: "Lumi", models: ["lumi.sensor_magnet*"] },
    attributes: {
      0xff01: {
        ...heartbeat,
        entries: { ...commonTags, 100: { name: "Contact", values: { 0: "Closed", 1: "Open" } } },
      },
    },
  }),
  defineCluster({
    ...basic,
    vendor: { name: "Lumi", models: ["lumi.sensor_motion*"] },
    attributes: {
      0xff01: {
        ...heartbeat,
        entries: { ...commonTags, 11: { name: "Illuminance", unit: "lx" }, 100: { name: "Motion" } },
      },
    },
  }),
  defineCluster({
    ...basic,
    vendor: { name: "Lumi", models: ["lumi.relay.c2acn01"] },
    attributes: { 0xff01: { ...heartbeat, entries: { ...relayTags, 151: { name: "Current", unit: "A" } } } },
  }),
  defineCluster({ ...basic, vendor: relayModels, attributes: { 0xff01: { ...heartbeat, entries: relayTags } } }),
  defineCluster({ ...basic, vendor: byModel, attributes: basicAttributes }),
  defineCluster({ ...basic, vendor: { ...byCode, guess: true }, attributes: basicAttributes }),
  defineCluster({
    id: 0x0006,
    name: "On/Off",
    vendor: byModel,
    attributes: { 0x8000: { name: "Clicks", type: "uint8" }, 0xf000: trigger },
  }),
  defineCluster({
    id: 0x0006,
    name: "On/Off",
    vendor: { ...byCode, guess: true },
    attributes: { 0xf000: trigger, 0xff02: status },
  }),
  // The vibration sensor borrows Door Lock.
  defineCluster({
    id: 0x0101,
    name: "Door Lock",
    vendor: { name: "Lumi", models: ["lumi.vibration.*"] },
    attributes: {
      0x0055: { name: "Movement", type: "uint16", values: { 1: "Vibration", 2: "Tilt", 3: "Drop" } },
      0x0503: { name: "TiltAngle", type: "uint16", unit: "°" },
      0x0505: { name: "VibrationStrength", type: "uint32" },
      0x0508: { name: "Orientation", type: "uint48", hex: true },
    },
  }),
  defineCluster({
    ...own,
    vendor: { name: "Lumi", models: ["lumi.sensor_ht.*"] },
    attributes: { 0x00f7: { ...heartbeat, entries: { ...climateTags, 102: { name: "Pressure", unit: "hPa" } } } },
  }),
  defineCluster({
    ...own,
    vendor: { name: "Lumi", models: ["lumi.sensor_smoke.acn03"] },
    attributes: { 0x00f7: { ...heartbeat, entries: smokeTags } },
  }),
  defineCluster({ ...own, vendor: relayModels, attributes: { 0x00f7: { ...heartbeat, entries: relayTags } } }),
  defineCluster({
    ...own,
    vendor: { ...byCode, guess: true },
    attributes: {
      0x0009: { name: "Mode", type: "uint8", values: { 0: "Commands", 1: "Events" } },
      0x000a: { name: "SwitchType", type: "uint8", values: { 1: "Toggle", 2: "Momentary" } },
      0x00ee: { name: "FileVersion", type: "uint32", hex: true },
      0x00f0: { name: "FlipIndicator", type: "uint8", values: onOff },
      0x00f7: { ...heartbeat, entries: commonTags },
      0x0102: { name: "DetectionInterval", type: "uint8", ...seconds },
      0x010c: { name: "Sensitivity", type: "uint8", values: { 1: "Low", 2: "Medium", 3: "High" } },
      0x0112: { name: "MotionAndIlluminance", type: "uint32", bits: { "0-15": "Lux", 16: "Motion" } },
      0x0125: { name: "ClickMode", type: "uint8", values: { 1: "Fast", 2: "Multiple" } },
      0x0126: { name: "BuzzerMuted", type: "uint8", values: onOff },
      0x0127: { name: "SelfTest", type: "bool" },
      0x013a: { name: "Alarm", type: "uint8", values: onOff },
      0x013b: { name: "Density", type: "uint8" },
      0x0142: { name: "Presence", type: "uint8", values: { 0: "Absent", 1: "Present" } },
      0x0143: {
        name: "PresenceEvent",
        type: "uint8",
        values: {
          0: "Enter",
          1: "Leave",
          2: "Enter left",
          3: "Leave right",
          4: "Enter right",
          5: "Leave left",
          6: "Approach",
          7: "Away",
        },
      },
      0x0144: { name: "MonitoringMode", type: "uint8", values: { 0: "Undirected", 1: "Left and right" } },
      0x0146: { name: "ApproachDistance", type: "uint8", values: { 0: "Far", 1: "Medium", 2: "Near" } },
      0x0152: { name: "TriggerIndicator", type: "uint8", values: onOff },
      0x0200: { name: "ButtonMode", type: "uint8", values: { 0: "Decoupled", 1: "Controls the relay" } },
      0x0201: { name: "PowerOutageMemory", type: "bool" },
      0x0202: { name: "AutoOff", type: "bool" },
      0x0203: { name: "LEDOffAtNight", type: "bool" },
      0x0207: { name: "LoadConnected", type: "bool" },
      0x020b: { name: "OverloadLimit", type: "single", unit: "W" },
      0x0271: { name: "ValveMode", type: "uint8", values: { 0: "Off", 1: "Heat" } },
      0x0272: { name: "Preset", type: "uint8", values: { 0: "Manual", 1: "Auto", 2: "Away", 3: "Setup" } },
      0x0273: { name: "WindowDetection", type: "uint8", values: onOff },
      0x0274: { name: "ValveDetection", type: "uint8", values: onOff },
      0x0275: { name: "ValveAlarm", type: "uint32" },
      0x0277: { name: "ChildLock", type: "uint8", values: onOff },
      0x0279: { name: "AwaySetpoint", type: "uint32", ...hundredthsOfDegree },
      0x027a: { name: "WindowOpen", type: "uint8", values: { 0: "Closed", 1: "Open" } },
      0x027b: { name: "Calibrated", type: "uint8" },
      0x027d: { name: "Schedule", type: "uint8", values: onOff },
      0x027e: { name: "Sensor", type: "uint8", values: { 0: "Internal", 1: "External" } },
      0x0400: { name: "CurtainReversed", type: "bool" },
      0x0402: { name: "CurtainCalibrated", type: "bool" },
      0x040a: { name: "BatteryLevel", type: "uint8", unit: "%" },
      0xfff1: {
        name: "Feeder",
        type: "octstr",
        codec: "lumiKeyedValue",
        entries: {
          0x04150055: { name: "Feed" },
          0x041502bc: { name: "Last feed", type: "string" },
          0x04160055: { name: "Child lock", values: onOff },
          0x04170055: { name: "Indicator", values: onOff },
          0x04180055: { name: "Mode", values: { 0: "Manual", 1: "Schedule" } },
          0x080008c8: { name: "Schedule", type: "string" },
          0x0d0b0055: { name: "Fault" },
          0x0d680055: { name: "Portions dispensed" },
          0x0d690055: { name: "Weight dispensed", unit: "g" },
          0x0e5c0055: { name: "Serving size" },
          0x0e5f0055: { name: "Portion weight", unit: "g" },
        },
      },
    },
  }),
];
