import { defineCluster, seconds } from "../define.ts";

// On Control4's own profile, cluster 0x0001 has nothing to do with power. An access point is a controller's radio.
export default defineCluster({
  id: 0x0001,
  name: "Control4 Network",
  vendor: { name: "Control4", profiles: [0xc25d] },
  attributes: {
    0x0000: { name: "DeviceType", type: "uint8", values: { 2: "Router", 3: "End device", 4: "Sleepy end device" } },
    0x0001: { name: "AnnounceWindow", type: "uint16", ...seconds },
    0x0002: { name: "RouteRequestPeriod", type: "uint16", ...seconds },
    0x0003: { name: "AccessPointCount", type: "uint8" },
    0x0004: { name: "FirmwareVersion", type: "string" },
    0x0005: { name: "ReflashVersion", type: "uint8", values: { 0xff: "Vendor specific" } },
    0x0006: { name: "BootCount", type: "uint16", invalid: false },
    0x0007: { name: "Product", type: "string" },
    0x0008: { name: "AccessPointAddress", type: "uint16", hex: true },
    0x0009: { name: "AccessPointIEEEAddress", type: "EUI64" },
    0x000a: { name: "AccessPointCost", type: "uint8" },
    0x000b: { name: "AccessPointPollPeriod", type: "uint16", ...seconds },
    0x000c: { name: "MeshChannel", type: "uint8" },
    0x0013: { name: "AverageRSSI", type: "int8", unit: "dBm" },
    0x0014: { name: "AverageLQI", type: "uint8", invalid: false },
    0x0015: { name: "BatteryLevel", type: "int8", unit: "%" },
    0x0016: { name: "SignalBars", type: "uint8" },
  },
  toServer: {
    0x00: {
      name: "Announce Now",
      fields: { nodes: { type: "uint16", hex: true, count: "uint8", optional: true } },
      summary: "[{nodes}]",
    },
  },
  toClient: {
    // Not in Control4's guide: end devices were heard sending a report's records under this id.
    0x02: {
      name: "Announcement",
      fields: {
        attributes: {
          type: "record",
          count: "rest",
          fields: { id: "attribId", type: { type: "dataType" }, value: { type: "any" } },
        },
      },
      summary: "",
    },
  },
});
