import { defineCluster, defineFields } from "../define.ts";

const log = defineFields({
  time: "UTC",
  logId: "uint32",
  length: "uint32",
  log: { type: "bytes", length: { field: "length" } },
});
const queue = defineFields({ logIds: { type: "uint32", count: "uint8" } });

export default defineCluster({
  id: 0x0b03,
  name: "Appliance Statistics",
  attributes: {
    0x0000: { name: "LogMaxSize", type: "uint32", unit: "bytes" },
    0x0001: { name: "LogQueueMaxSize", type: "uint8" },
  },
  toServer: {
    0x00: { name: "Log Request", asksOnly: true, fields: { logId: "uint32" }, response: 0x01 },
    0x01: { name: "Log Queue Request", asksOnly: true, response: 0x02 },
  },
  toClient: {
    0x00: { name: "Log Notification", fields: log },
    0x01: { name: "Log Response", fields: log },
    0x02: { name: "Log Queue Response", fields: queue },
    0x03: { name: "Statistics Available", fields: queue },
  },
});
