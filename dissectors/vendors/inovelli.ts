import { defineCluster, defineField, defineFields, seconds, tenthsOfSecond } from "../define.ts";

const speed = { type: "uint8", ...tenthsOfSecond, values: { 127: "Same as the remote setting" } } as const;
const level = { type: "uint8", percentOf: 254 } as const;
const levelOrLast = { ...level, values: { 0xff: "As before" } } as const;
const hue = { type: "uint8", unit: "°", scale: 1.411764705882353, values: { 0xff: "White" } } as const;
const intensity = { type: "uint8", unit: "%" } as const;
const leds = { 0: "LED 1", 1: "LED 2", 2: "LED 3", 3: "LED 4", 4: "LED 5", 5: "LED 6", 6: "LED 7" };
const basicEffects = {
  0: "Off",
  1: "Solid",
  2: "Fast blink",
  3: "Slow blink",
  4: "Pulse",
  5: "Chase",
  8: "Aurora",
  0xff: "Clear",
};

// Up to 60 counts seconds, up to 120 minutes from 60, and above that hours from 120.
const duration = defineField({ type: "uint8", values: { 0xff: "Until cleared" } });
const appearance = defineFields({ color: hue, level: intensity, duration });

export default defineCluster({
  id: 0xfc31,
  name: "Inovelli",
  vendor: { name: "Inovelli", codes: [0x122f, 0x1361] },
  // An attribute's id is the number of the parameter in the switch's manual.
  attributes: {
    1: { name: "DimUpSpeedRemote", ...speed },
    2: { name: "DimUpSpeedLocal", ...speed },
    3: { name: "RampOnRemote", ...speed },
    4: { name: "RampOnLocal", ...speed },
    5: { name: "DimDownSpeedRemote", ...speed },
    6: { name: "DimDownSpeedLocal", ...speed },
    7: { name: "RampOffRemote", ...speed },
    8: { name: "RampOffLocal", ...speed },
    9: { name: "MinimumLevel", ...level },
    10: { name: "MaximumLevel", ...level, invalid: false },
    11: { name: "InvertSwitch", type: "bool" },
    12: { name: "AutoOffTimer", type: "uint16", ...seconds, values: { 0: "Disabled" } },
    13: { name: "DefaultLevelLocal", ...levelOrLast },
    14: { name: "DefaultLevelRemote", ...levelOrLast },
    15: { name: "LevelAfterPowerRestored", ...levelOrLast },
    17: { name: "LevelIndicatorTimeout", type: "uint8", ...seconds, values: { 11: "Always on" } },
    18: { name: "PowerReportChange", type: "uint8", unit: "%" },
    19: { name: "PowerReportPeriod", type: "uint16", ...seconds },
    20: { name: "EnergyReportChange", type: "uint16", unit: "kWh", scale: 0.01 },
    21: { name: "Wiring", type: "bool", values: { 0: "No neutral", 1: "Neutral" } },
    22: { name: "SwitchType", type: "uint8" },
    32: { name: "InternalTemperature", type: "int8", unit: "°C" },
    33: { name: "Overheated", type: "bool" },
    50: { name: "ButtonDelay", type: "uint8", ...tenthsOfSecond },
    51: { name: "BindingCount", type: "uint8" },
    52: { name: "SmartBulbMode", type: "bool" },
    53: { name: "DoubleTapUpEnabled", type: "bool" },
    54: { name: "DoubleTapDownEnabled", type: "bool" },
    55: { name: "DoubleTapUpLevel", ...level, invalid: false },
    56: { name: "DoubleTapDownLevel", ...level, invalid: false },
    95: { name: "LEDColorWhenOn", ...hue },
    96: { name: "LEDColorWhenOff", ...hue },
    97: { name: "LEDIntensityWhenOn", ...intensity },
    98: { name: "LEDIntensityWhenOff", ...intensity },
    256: { name: "LocalProtection", type: "bool" },
    257: { name: "RemoteProtection", type: "bool" },
    258: { name: "OutputMode", type: "bool", values: { 0: "Dimmer", 1: "On/off" } },
    260: { name: "UpdateIndicator", type: "bool" },
    261: { name: "RelayClickDisabled", type: "bool" },
  },
  // The switch sends its events with the direction bit saying "to the server".
  toServer: {
    0x00: {
      name: "Button Event",
      fields: {
        button: {
          type: "uint8",
          values: { 1: "Down", 2: "Up", 3: "Config", 4: "Aux down", 5: "Aux up", 6: "Aux config" },
        },
        pressType: {
          type: "uint8",
          values: {
            0: "Single",
            1: "Release",
            2: "Hold",
            3: "Double",
            4: "Triple",
            5: "Four presses",
            6: "Five presses",
          },
        },
      },
      summary: "{button}: {pressType}",
    },
    0x01: {
      name: "LED Bar Effect",
      fields: {
        effect: {
          type: "uint8",
          values: {
            ...basicEffects,
            6: "Open and close",
            7: "Small to big",
            9: "Slow falling",
            10: "Falling",
            11: "Fast falling",
            12: "Slow rising",
            13: "Rising",
            14: "Fast rising",
            15: "Blink",
            16: "Slow chase",
            17: "Fast chase",
            18: "Fast siren",
            19: "Slow siren",
          },
        },
        ...appearance,
      },
      summary: "{effect}, {color} at {level}",
    },
    0x02: { name: "Reset Energy" },
    0x03: {
      name: "Single LED Effect",
      fields: {
        led: { type: "uint8", values: leds },
        effect: { type: "uint8", values: { ...basicEffects, 6: "Falling", 7: "Rising" } },
        ...appearance,
      },
      summary: "{led}: {effect}, {color} at {level}",
    },
    0x24: {
      name: "LED Effect Finished",
      fields: {
        notificationType: { type: "uint8", values: { ...leds, 0x10: "All LEDs", 0xff: "Cleared at the switch" } },
      },
      summary: "{notificationType}",
    },
  },
});
