import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0x000f,
  name: "Binary Input (Basic)",
  attributes: {
    0x0004: { name: "ActiveText", type: "string" },
    0x001c: { name: "Description", type: "string" },
    0x002e: { name: "InactiveText", type: "string" },
    0x0051: { name: "OutOfService", type: "bool" },
    0x0054: { name: "Polarity", type: "enum8", values: { 0: "Normal", 1: "Reverse" } },
    0x0055: { name: "PresentValue", type: "bool" },
    0x0067: {
      name: "Reliability",
      type: "enum8",
      values: {
        0: "No fault",
        1: "No sensor",
        2: "Over range",
        3: "Under range",
        4: "Open loop",
        5: "Shorted loop",
        6: "No output",
        7: "Otherwise unreliable",
        8: "Process error",
        9: "Multi-state fault",
        10: "Configuration error",
      },
    },
    0x006f: {
      name: "StatusFlags",
      type: "map8",
      bits: { 0: "In alarm", 1: "Fault", 2: "Overridden", 3: "Out of service" },
    },
    0x0100: { name: "ApplicationType", type: "uint32", bits: { "0-15": "Index", "16-23": "Type", "24-31": "Group" } },
  },
});
