import { defineCluster } from "../define.ts";

const idleTimeout = { type: "uint16", unit: "min", values: { 0xffff: "Never" } } as const;

export default defineCluster({
  id: 0x0614,
  name: "11073 Protocol Tunnel",
  attributes: {
    0x0000: { name: "DeviceIDList", type: "array" },
    0x0001: { name: "ManagerTarget", type: "EUI64" },
    0x0002: { name: "ManagerEndpoint", type: "uint8" },
    0x0003: { name: "Connected", type: "bool" },
    0x0004: { name: "Preemptible", type: "bool" },
    0x0005: { name: "IdleTimeout", ...idleTimeout },
  },
  toServer: {
    0x00: { name: "Transfer APDU", fields: { apdu: "octstr16" } },
    0x01: {
      name: "Connect Request",
      asksOnly: true,
      fields: {
        control: { type: "map8", bits: { 0: "Preemptible" } },
        idleTimeout,
        manager: "EUI64",
        managerEndpoint: "uint8",
      },
    },
    0x02: { name: "Disconnect Request", asksOnly: true, fields: { manager: "EUI64" } },
    0x03: {
      name: "Connect Status Notification",
      fields: {
        state: {
          type: "enum8",
          values: {
            0: "Disconnected",
            1: "Connected",
            2: "Not authorised",
            3: "Reconnect requested",
            4: "Already connected",
          },
        },
      },
      summary: "{state}",
    },
  },
});
