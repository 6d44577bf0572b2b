import { defineCluster, seconds } from "../define.ts";

export default defineCluster({
  id: 0x000a,
  name: "Time",
  attributes: {
    0x0000: { name: "Time", type: "UTC", invalid: 0xffffffff },
    0x0001: {
      name: "TimeStatus",
      type: "map8",
      bits: { 0: "Master", 1: "Synchronised", 2: "Master for zone and DST", 3: "Superseding" },
    },
    0x0002: { name: "TimeZone", type: "int32", ...seconds },
    0x0003: { name: "DstStart", type: "uint32", time: "utc" },
    0x0004: { name: "DstEnd", type: "uint32", time: "utc" },
    0x0005: { name: "DstShift", type: "int32", ...seconds },
    0x0006: { name: "StandardTime", type: "uint32", time: "local" },
    0x0007: { name: "LocalTime", type: "uint32", time: "local" },
    0x0008: { name: "LastSetTime", type: "UTC", invalid: 0xffffffff },
    0x0009: { name: "ValidUntilTime", type: "UTC", invalid: 0xffffffff },
  },
});
