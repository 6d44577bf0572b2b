import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0xfc0f,
  name: "Osram Power-On",
  vendor: { name: "Osram", codes: [0x110c, 0x1189, 0xbbaa] },
  toServer: {
    0x01: { name: "Save Power-On State" },
    0x02: { name: "Reset Power-On State" },
  },
  toClient: {
    0x00: { name: "Save Power-On State Response", fields: { data: "bytes" } },
  },
});
