import { defineCluster, seconds } from "../define.ts";

// Also sold as frient.
const vendor = { name: "Develco", codes: [0x1015] };
const concentration = { type: "uint16", unit: "ppb" } as const;

export default [
  defineCluster({
    id: 0x0000,
    name: "Basic",
    vendor,
    attributes: {
      0x8000: { name: "SoftwareVersion", type: "octstr" },
      0x8020: { name: "HardwareVersion", type: "octstr" },
      0x8100: { name: "LEDControl", type: "map8", bits: { 0: "Show faults", 1: "Show motion" } },
    },
  }),
  defineCluster({
    id: 0x0500,
    name: "IAS Zone",
    vendor,
    attributes: {
      0x8000: { name: "ZoneStatusInterval", type: "uint16", ...seconds },
      0x8001: { name: "AlarmOffDelay", type: "uint16", ...seconds },
    },
  }),
  defineCluster({
    id: 0x0702,
    name: "Metering",
    vendor,
    attributes: {
      0x0300: { name: "PulseConfiguration", type: "uint16", unit: "pulses/kWh" },
      0x0301: { name: "InitialSummation", type: "uint48" },
      0x0302: { name: "InterfaceMode", type: "enum16" },
    },
  }),
  defineCluster({
    id: 0xfc03,
    name: "Develco VOC Measurement",
    vendor,
    attributes: {
      0x0000: { name: "MeasuredValue", ...concentration },
      0x0001: { name: "MinMeasuredValue", ...concentration },
      0x0002: { name: "MaxMeasuredValue", ...concentration },
      0x0003: { name: "Resolution", ...concentration },
    },
  }),
];
