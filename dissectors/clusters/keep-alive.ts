import { defineCluster, seconds } from "../define.ts";

export default defineCluster({
  id: 0x0025,
  name: "Keep-Alive",
  attributes: {
    0x0000: { name: "TCKeepAliveBase", type: "uint8", unit: "min" },
    0x0001: { name: "TCKeepAliveJitter", type: "uint16", ...seconds },
  },
});
