import { defineCluster, tenthsOfSecond } from "../define.ts";

// The datapoints of common products. All have the model TS0601, and differ in the end of their manufacturer name.
const tuya = { id: 0xef00, name: "Tuya" };

const tenthsOfDegree = { type: "int32", unit: "°C", scale: 0.1 } as const;
const percentage = { type: "int32", unit: "%" } as const;
const distance = { type: "int32", unit: "m", scale: 0.01 } as const;
const brightness = { type: "int32", percentOf: 1000 } as const;
const onOff = { type: "bool", values: { 0: "Off", 1: "On" } } as const;
const batteryState = { name: "BatteryState", type: "enum8", values: { 0: "Low", 1: "Medium", 2: "High" } } as const;
const displayUnit = { name: "DisplayUnit", type: "enum8", values: { 0: "Celsius", 1: "Fahrenheit" } } as const;

export default [
  defineCluster({
    ...tuya,
    vendor: { name: "Tuya air quality sensor", models: ["_TZE*_8ygsuhe1", "_TZE*_yvx5lh6k", "_TZE*_c2fmom5z"] },
    attributes: {
      2: { name: "CO2", type: "int32", unit: "ppm" },
      // Only the low half of the number is filled.
      18: { name: "Temperature", ...tenthsOfDegree, type: "int16" },
      19: { name: "Humidity", ...percentage, scale: 0.1 },
      21: { name: "VOC", type: "int32" },
      22: { name: "Formaldehyde", type: "int32" },
    },
  }),
  defineCluster({
    ...tuya,
    vendor: {
      name: "Tuya climate sensor",
      models: ["_TZE*_yjjdcqsq", "_TZE*_9yapgbuv", "_TZE*_utkemkbs", "_TZE*_upagmta9", "_TZE*_cirvgep4"],
    },
    attributes: {
      1: { name: "Temperature", ...tenthsOfDegree },
      2: { name: "Humidity", ...percentage },
      3: batteryState,
      9: displayUnit,
    },
  }),
  defineCluster({
    ...tuya,
    vendor: { name: "Tuya soil sensor", models: ["_TZE*_myd45weu", "_TZE*_ga1maeof", "_TZE*_2se8efxh"] },
    attributes: {
      3: { name: "SoilMoisture", ...percentage },
      5: { name: "Temperature", type: "int32", unit: "°C" },
      9: displayUnit,
      14: batteryState,
      15: { name: "Battery", ...percentage },
    },
  }),
  defineCluster({
    ...tuya,
    vendor: {
      name: "Tuya presence sensor",
      models: [
        "_TZE*_ikvncluo",
        "_TZE*_lyetpprm",
        "_TZE*_ztc6ggyl",
        "_TZE*_holel4dk",
        "_TZE*_wukb7rhc",
        "_TZE*_qasjif9e",
        "_TZE*_ztqnh5cg",
      ],
    },
    attributes: {
      1: { name: "Presence", type: "enum8", values: { 0: "Absent", 1: "Present" } },
      2: { name: "Sensitivity", type: "int32" },
      3: { name: "MinimumRange", ...distance },
      4: { name: "MaximumRange", ...distance },
      9: { name: "Distance", ...distance },
      101: { name: "DetectionDelay", type: "int32", ...tenthsOfSecond },
      102: { name: "FadingTime", type: "int32", ...tenthsOfSecond },
      104: { name: "Illuminance", type: "int32", unit: "lx" },
    },
  }),
  defineCluster({
    ...tuya,
    vendor: {
      name: "Tuya dimmer",
      models: [
        "_TZE*_ip2akl4w",
        "_TZE*_1agwnems",
        "_TZE*_la2c2uo9",
        "_TZE*_579lguh2",
        "_TZE*_9cxuhakf",
        "_TZE*_hlx9tnzb",
      ],
    },
    attributes: {
      1: { name: "Switch", ...onOff },
      2: { name: "Brightness", ...brightness },
      3: { name: "MinimumBrightness", ...brightness },
      5: { name: "MaximumBrightness", ...brightness },
      6: { name: "Countdown", type: "int32", unit: "s" },
      14: { name: "PowerOnState", type: "enum8", values: { 0: "Off", 1: "On", 2: "As before" } },
    },
  }),
  defineCluster({
    ...tuya,
    vendor: {
      name: "Tuya radiator valve",
      models: [
        "_TZE*_hue3yfsn",
        "_TZE*_e9ba97vf",
        "_TZE*_husqqvux",
        "_TZE*_lnbfnyxd",
        "_TZE*_mudxchsu",
        "_TZE*_kds0pmmv",
      ],
    },
    attributes: {
      8: { name: "WindowOpen", ...onOff },
      10: { name: "FrostProtection", ...onOff },
      16: { name: "Setpoint", ...tenthsOfDegree },
      24: { name: "Temperature", ...tenthsOfDegree },
      27: { name: "Calibration", ...tenthsOfDegree },
      32: { name: "HolidaySetpoint", ...tenthsOfDegree },
      40: { name: "ChildLock", ...onOff },
      104: { name: "ComfortSetpoint", ...tenthsOfDegree },
      105: { name: "EcoSetpoint", ...tenthsOfDegree },
    },
  }),
];
