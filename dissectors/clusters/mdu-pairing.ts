import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0x070a,
  name: "MDU Pairing",
  toServer: {
    0x00: { name: "Pairing Request", asksOnly: true, fields: { version: "uint32", device: "EUI64" }, response: 0x00 },
  },
  toClient: {
    0x00: {
      name: "Pairing Response",
      fields: {
        version: "uint32",
        totalDevices: "uint8",
        commandIndex: "uint8",
        totalCommands: "uint8",
        devices: { type: "EUI64", count: "rest" },
      },
    },
  },
});
