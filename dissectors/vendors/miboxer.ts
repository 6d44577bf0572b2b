import { defineCluster } from "../define.ts";

// Tells a remote which group each of its zone buttons addresses. It is sent with no manufacturer code.
export default defineCluster({
  id: 0x0004,
  name: "Groups",
  vendor: { name: "MiBoxer", models: ["TS1002"], guess: true },
  toServer: {
    0xf0: {
      name: "Set Zones",
      fields: {
        zoneCount: "uint8",
        zones: {
          type: "record",
          count: { field: "zoneCount" },
          fields: { groupId: { type: "uint16", hex: true }, zone: "uint8" },
        },
      },
      summary: "{zoneCount} zones",
    },
  },
});
