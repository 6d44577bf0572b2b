// The four small clusters of Zigbee Retail Services.
import { defineCluster, seconds } from "../define.ts";

const duration = { type: "uint16", ...seconds } as const;
const address = { type: "uint16", hex: true } as const;

export default [
  defineCluster({
    id: 0x0022,
    name: "Mobile Device Configuration",
    attributes: {
      0x0000: { name: "KeepAliveTime", ...duration },
      0x0001: { name: "RejoinTimeout", ...duration },
    },
    toClient: {
      0x00: { name: "Keep Alive Notification", fields: { keepAliveTime: duration, rejoinTimeout: duration } },
    },
  }),
  defineCluster({
    id: 0x0023,
    name: "Neighbour Cleaning",
    attributes: { 0x0000: { name: "NeighborCleaningTimeout", ...duration } },
    toServer: { 0x00: { name: "Purge Entries" } },
  }),
  defineCluster({
    id: 0x0024,
    name: "Nearest Gateway",
    attributes: {
      0x0000: { name: "NearestGateway", ...address },
      0x0001: { name: "NewMobileNode", ...address },
    },
  }),
  defineCluster({
    id: 0x0617,
    name: "Retail Tunnel",
    attributes: {
      0x0000: { name: "ManufacturerCode", type: "uint16", names: "manufacturer", hex: true },
      0x0001: { name: "MSProfile", type: "uint16", names: "profile", hex: true },
    },
    toServer: { 0x00: { name: "Transfer APDU", fields: { apdu: "octstr" } } },
  }),
];
