import { defineCluster, defineField, defineFields, onSuccess, seconds, status } from "../define.ts";

const locationType = {
  type: "data8",
  bits: { 0: "Absolute", 1: "Two-dimensional", "2-3": { name: "Coordinates", values: { 0: "Rectangular" } } },
} as const;
const method = {
  type: "enum8",
  values: { 0: "Lateration", 1: "Signposting", 2: "RF fingerprinting", 3: "Out of band", 4: "Centralised" },
} as const;
const age = { type: "uint16", ...seconds } as const;
const quality = { type: "uint8", unit: "%" } as const;
const coordinate = { type: "int16", unit: "m", scale: 0.1 } as const;
const power = { type: "int16", unit: "dBm", scale: 0.01 } as const;
const pathLossExponent = { type: "uint16", scale: 0.01 } as const;
const reportingPeriod = { type: "uint16", ...seconds } as const;
const calculationPeriod = { type: "uint16", unit: "ms" } as const;

const position = defineFields({ x: coordinate, y: coordinate, z: coordinate });
const configuration = defineFields({
  power,
  pathLossExponent,
  calculationPeriod,
  measurements: "uint8",
  reportingPeriod,
});
const reading = defineFields({
  device: "EUI64",
  ...position,
  rssi: { type: "int8", label: "RSSI", unit: "dBm" },
  measurements: "uint8",
});
const measured = { field: "locationType", mask: 0x01, is: 0 };
const z = defineField({ ...coordinate, when: { field: "locationType", mask: 0x02, is: 0 } });
const located = defineFields({ locationType, x: coordinate, y: coordinate, z });
const accuracy = defineFields({ quality: { ...quality, when: measured }, age: { ...age, when: measured } });
const location = defineFields({
  ...located,
  power,
  pathLossExponent,
  method: { ...method, when: measured },
  ...accuracy,
});

export default defineCluster({
  id: 0x000b,
  name: "RSSI Location",
  attributes: {
    0x0000: { name: "LocationType", ...locationType },
    0x0001: { name: "LocationMethod", ...method },
    0x0002: { name: "LocationAge", ...age },
    0x0003: { name: "QualityMeasure", ...quality },
    0x0004: { name: "NumberOfDevices", type: "uint8" },
    0x0010: { name: "Coordinate1", ...coordinate },
    0x0011: { name: "Coordinate2", ...coordinate },
    0x0012: { name: "Coordinate3", ...coordinate },
    0x0013: { name: "Power", ...power },
    0x0014: { name: "PathLossExponent", ...pathLossExponent },
    0x0015: { name: "ReportingPeriod", ...reportingPeriod },
    0x0016: { name: "CalculationPeriod", ...calculationPeriod },
    0x0017: { name: "NumberRSSIMeasurements", type: "uint8" },
  },
  toServer: {
    0x00: { name: "Set Absolute Location", fields: { ...position, power, pathLossExponent } },
    0x01: { name: "Set Device Configuration", fields: configuration },
    0x02: { name: "Get Device Configuration", asksOnly: true, fields: { target: "EUI64" }, response: 0x00 },
    0x03: {
      name: "Get Location Data",
      asksOnly: true,
      fields: {
        flags: {
          type: "map8",
          bits: {
            0: "Absolute only",
            1: "Recalculate",
            2: "Broadcast",
            3: "Broadcast response",
            4: "Compact response",
          },
        },
        responses: "uint8",
        target: { type: "EUI64", when: { field: "flags", mask: 0x04, is: 0 } },
      },
      response: 0x01,
    },
    0x04: { name: "RSSI Response", fields: reading },
    0x05: { name: "Send Pings", fields: { target: "EUI64", measurements: "uint8", calculationPeriod } },
    0x06: { name: "Anchor Node Announce", fields: { anchor: "EUI64", ...position } },
  },
  toClient: {
    0x00: {
      name: "Device Configuration Response",
      fields: { status, configuration: { type: "record", fields: configuration, when: onSuccess } },
    },
    0x01: {
      name: "Location Data Response",
      fields: { status, location: { type: "record", fields: location, when: onSuccess } },
    },
    0x02: { name: "Location Data Notification", fields: location },
    0x03: { name: "Compact Location Data Notification", fields: { ...located, ...accuracy } },
    0x04: { name: "RSSI Ping", fields: { locationType } },
    0x05: { name: "RSSI Request", asksOnly: true, response: 0x04 },
    0x06: {
      name: "Report RSSI Measurements",
      fields: { measuringDevice: "EUI64", neighbours: { type: "record", count: "uint8", fields: reading } },
    },
    0x07: { name: "Request Own Location", asksOnly: true, fields: { device: "EUI64" } },
  },
});
