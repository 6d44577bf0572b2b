import { defineCluster } from "../define.ts";

const size = { type: "uint16", unit: "bytes" } as const;

export default defineCluster({
  id: 0x0600,
  name: "Generic Tunnel",
  attributes: {
    0x0001: { name: "MaximumIncomingTransferSize", ...size },
    0x0002: { name: "MaximumOutgoingTransferSize", ...size },
    0x0003: { name: "ProtocolAddress", type: "octstr" },
  },
  toServer: {
    0x00: { name: "Match Protocol Address", fields: { address: "octstr" }, response: 0x00, responseOptional: true },
  },
  toClient: {
    0x00: { name: "Match Protocol Address Response", fields: { device: "EUI64", address: "octstr" } },
    0x01: { name: "Advertise Protocol Address", fields: { address: "octstr" } },
  },
});
