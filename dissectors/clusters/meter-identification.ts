import { defineCluster } from "../define.ts";

const power = { type: "int24", unit: "W" } as const;

export default defineCluster({
  id: 0x0b01,
  name: "Meter Identification",
  attributes: {
    0x0000: { name: "CompanyName", type: "string" },
    0x0001: {
      name: "MeterTypeID",
      type: "uint16",
      values: {
        0x00: "Utility, primary",
        0x01: "Utility, production",
        0x02: "Utility, secondary",
        0x100: "Private, primary",
        0x101: "Private, production",
        0x102: "Private, secondary",
        0x110: "Generic",
      },
    },
    0x0004: {
      name: "DataQualityID",
      type: "uint16",
      values: {
        0: "All certified",
        1: "Instantaneous power not certified",
        2: "Consumption not certified",
        3: "Not certified",
      },
    },
    0x0005: { name: "CustomerName", type: "string" },
    0x0006: { name: "Model", type: "octstr" },
    0x0007: { name: "PartNumber", type: "octstr" },
    0x0008: { name: "ProductRevision", type: "octstr" },
    0x000a: { name: "SoftwareRevision", type: "octstr" },
    0x000b: { name: "UtilityName", type: "string" },
    0x000c: { name: "POD", type: "string" },
    0x000d: { name: "AvailablePower", ...power },
    0x000e: { name: "PowerThreshold", ...power },
  },
});
