import { defineCluster, seconds, status } from "../define.ts";

const state = { type: "map8", bits: { 0: "Enabled" } } as const;
const timeout = { type: "uint24", ...seconds, values: { 0: "Never allowed", 0xffffff: "Always allowed" } } as const;

export default defineCluster({
  id: 0x003d,
  name: "Zigbee Direct Configuration",
  attributes: {
    0x0000: { name: "InterfaceState", ...state },
    0x0001: { name: "AnonymousJoinTimeout", ...timeout },
  },
  toServer: {
    0x00: { name: "Configure Interface", fields: { state }, response: 0x00 },
    0x01: { name: "Configure Anonymous Join Timeout", fields: { timeout }, summary: "{timeout}" },
  },
  toClient: {
    0x00: { name: "Configure Interface Response", fields: { status, state } },
  },
});
