import { defineCluster } from "../define.ts";

const channels = { type: "map32", bits: { "0-26": "Channel mask", "27-31": "Page" } } as const;

export default defineCluster({
  id: 0x070b,
  name: "Sub-GHz",
  attributes: {
    0x0000: { name: "ChannelChange", ...channels },
    0x0001: { name: "Page#ChannelMask", ...channels, repeat: [{ from: 28, to: 31 }] },
  },
  toServer: {
    0x00: { name: "Get Suspend ZCL Messages Status", asksOnly: true, response: 0x00 },
  },
  toClient: {
    0x00: {
      name: "Suspend ZCL Messages",
      fields: { period: { type: "uint8", unit: "min", values: { 0: "Not suspended" } } },
      summary: "{period}",
    },
  },
});
