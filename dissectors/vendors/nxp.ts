import { defineCluster } from "../define.ts";

// NXP's Home Automation stack used these two ids before the ZCL gave them to GenericDeviceClass and GenericDeviceType.
// JN-UG-3077 section 5.2 describes the attributes, but gives no ids.
export default defineCluster({
  id: 0x0000,
  name: "Basic",
  vendor: { name: "NXP", models: ["NXP"] },
  attributes: {
    0x0008: { name: "ApplicationProfileVersion", type: "uint32", hex: true },
    0x0009: {
      name: "ApplicationProfileType",
      type: "enum8",
      values: {
        0: "Building Automation",
        1: "Remote Control",
        2: "Smart Energy",
        3: "Health Care",
        4: "Home Automation",
        5: "Input Device",
        6: "Light Link",
        7: "Retail Services",
        8: "Telecom Services",
      },
    },
  },
});
