import { defineCluster } from "../define.ts";

const transfer = { name: "Transfer APDU", fields: { apdu: "octstr" } } as const;

export default defineCluster({
  id: 0x0615,
  name: "ISO 7816 Tunnel",
  attributes: {
    0x0000: { name: "Status", type: "uint8", values: { 0: "Free", 1: "Busy" } },
  },
  toServer: {
    0x00: transfer,
    0x01: { name: "Insert Smart Card" },
    0x02: { name: "Extract Smart Card" },
  },
  toClient: { 0x00: transfer },
});
