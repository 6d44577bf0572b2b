// Names in Zigbee2MQTT's logs that zigbee-herdsman's tables had from 2019 to 2024, and have since lost or left to the
// devices' own definitions. Only those of widespread devices are here.
import type { ClusterNames, Parameter } from "./names.ts";

const [BOOLEAN, MAP8, U8, U16, U24, U32, I16, ENUM8, SINGLE, OCTETS] = [
  0x10, 0x18, 0x20, 0x21, 0x22, 0x23, 0x29, 0x30, 0x39, 0x41,
];
const TUYA_LIST: Parameter[] = [
  ["seq", U16],
  ["dpValues", 1011],
];

const LUMI: Partial<ClusterNames> = {
  id: 0xfcc0,
  attributes: {
    mode: [0x0009, U8, 0x115f],
    illuminance: [0x0112, U32, 0x115f],
    displayUnit: [0x0114, U8, 0x115f],
    airQuality: [0x0129, U8, 0x115f],
  },
};
const TUYA: Partial<ClusterNames> = {
  id: 0xef00,
  commands: { setData: [0, TUYA_LIST] },
  responses: { getData: [1, TUYA_LIST], setDataResponse: [2, TUYA_LIST] },
};
const TUYA_2: Partial<ClusterNames> = { id: 0xe002 };
const TUYA_3: Partial<ClusterNames> = {
  id: 0xe001,
  attributes: { powerOnBehavior: [0xd010, ENUM8], switchMode: [0xd020, ENUM8], switchType: [0xd030, ENUM8] },
};

export const FORMER_NAMES: Record<string, Partial<ClusterNames>> = {
  genBasic: { attributes: { appProfileVersion: [0x0008, ENUM8] }, commands: { tuyaSetup: [0xf0, []] } },
  genScenes: {
    commands: {
      tradfriArrowSingle: [
        7,
        [
          ["value", U16],
          ["value2", U16],
        ],
      ],
      tradfriArrowHold: [8, [["value", U16]]],
      tradfriArrowRelease: [9, [["value", U16]]],
    },
  },
  genOnOff: {
    attributes: {
      tuyaBacklightSwitch: [0x5000, ENUM8],
      tuyaBacklightMode: [0x8001, ENUM8],
      moesStartUpOnOff: [0x8002, ENUM8],
      tuyaOperationMode: [0x8004, ENUM8],
    },
    commands: { tuyaAction: [0xfd, [["value", U8]]], tuyaAction2: [0xfc, [["value", U8]]] },
  },
  genLevelCtrl: {
    commands: {
      moveToLevelTuya: [
        0xf0,
        [
          ["level", U16],
          ["transtime", U16],
        ],
      ],
    },
  },
  closuresWindowCovering: {
    attributes: {
      operationalStatus: [0x000a, MAP8],
      tuyaMovingState: [0xf000, ENUM8],
      tuyaCalibration: [0xf001, ENUM8],
      tuyaMotorReversal: [0xf002, ENUM8],
      moesCalibrationTime: [0xf003, U16],
    },
  },
  hvacThermostat: { attributes: { ocupancy: [0x0002, MAP8] } },
  lightingColorCtrl: { attributes: { tuyaRgbMode: [0xf000, U16], tuyaBrightness: [0xf001, U16] } },
  haMeterIdentification: { id: 0x0b01 },
  aqaraOpple: LUMI,
  manuSpecificLumi: LUMI,
  manuSpecificTuya: TUYA,
  manuSpecificTuyaDimmer: TUYA,
  manuSpecificTuya_2: TUYA_2,
  manuSpecificTuya2: TUYA_2,
  manuSpecificTuya_3: TUYA_3,
  manuSpecificTuya3: TUYA_3,
  manuSpecificPhilips: {
    id: 0xfc00,
    responses: {
      hueNotification: [
        0,
        [
          ["button", U8],
          ["unknown1", U24],
          ["type", U8],
          ["unknown2", U8],
          ["time", U8],
          ["unknown2", U8],
        ],
      ],
    },
  },
  manuSpecificPhilips2: { id: 0xfc03, attributes: { state: [0x0002, OCTETS, 0x100b] } },
  manuSpecificIkeaAirPurifier: {
    id: 0xfc7d,
    attributes: { childLock: [5, BOOLEAN, 0x117c], fanMode: [6, U8, 0x117c], fanSpeed: [7, U8, 0x117c] },
  },
  msIkeaVocIndexMeasurement: { id: 0xfc7e, attributes: { measuredValue: [0, SINGLE, 0x117c] } },
  manuSpecificCentraliteHumidity: { id: 0xfc45, attributes: { measuredValue: [0, U16, 0x104e] } },
  manuSpecificSamsungAccelerometer: {
    id: 0xfc02,
    attributes: {
      acceleration: [0x10, MAP8, 0x110a],
      x_axis: [0x12, I16, 0x110a],
      y_axis: [0x13, I16, 0x110a],
      z_axis: [0x14, I16, 0x110a],
    },
  },
  manuSpecificOsram: { id: 0xfc0f },
  manuSpecificSinope: { id: 0xff01 },
  manuSpecificInovelli: { id: 0xfc31 },
  manuSpecificUbisysDeviceSetup: { id: 0xfc00 },
  manuSpecificUbisysDimmerSetup: { id: 0xfc01 },
  manuSpecificLegrandDevices: { id: 0xfc01 },
  customClusterEwelink: { id: 0xfc11 },
  liXeePrivate: { id: 0xff66 },
  tradfriButton: { id: 0xfc80 },
  wiserDeviceInfo: { id: 0xfe03 },
  zosungIRTransmit: { id: 0xed00 },
  zosungIRControl: { id: 0xe004 },
};

export const FORMER_STATUSES: Record<string, number> = {
  UNSUP_CLUSTER_COMMAND: 0x81,
  UNSUP_GENERAL_COMMAND: 0x82,
  UNSUP_MANUF_CLUSTER_COMMAND: 0x83,
  UNSUP_MANUF_GENERAL_COMMAND: 0x84,
  DUPLICATE_EXISTS: 0x8a,
};
