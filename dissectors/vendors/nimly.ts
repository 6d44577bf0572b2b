import { defineCluster } from "../define.ts";

// Onesti's locks, sold as Nimly and EasyAccess, send these with no manufacturer code.
export default defineCluster({
  id: 0x0101,
  name: "Door Lock",
  vendor: { name: "Nimly", models: ["Nimly*", "Easy*Touch*"], guess: true },
  attributes: {
    0x0100: {
      name: "LastAction",
      type: "map32",
      bits: {
        "0-15": "User",
        "16-23": { name: "Action", values: { 1: "Lock", 2: "Unlock" } },
        "24-31": {
          name: "Source",
          values: { 0: "Zigbee", 2: "Keypad", 3: "Fingerprint", 4: "RFID", 10: "The lock itself" },
        },
      },
    },
    0x0101: { name: "LastPINCode", type: "octstr", secret: true },
  },
});
