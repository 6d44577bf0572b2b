import { defineCluster } from "../define.ts";

const productType = {
  type: "uint16",
  hex: true,
  values: {
    0x00: "White goods",
    0x5601: "Dishwasher",
    0x5602: "Tumble dryer",
    0x5603: "Washer-dryer",
    0x5604: "Washing machine",
    0x5e01: "Oven",
    0x5e03: "Hob",
    0x5e06: "Electric oven",
    0x5e09: "Induction hob",
    0x6601: "Fridge-freezer",
  },
} as const;
const id = { type: "uint16", hex: true } as const;

export default defineCluster({
  id: 0x0b00,
  name: "Appliance Identification",
  attributes: {
    // From the low end: company, brand and product type of two bytes each, then the specification's version.
    0x0000: { name: "BasicIdentification", type: "uint56", hex: true },
    0x0010: { name: "CompanyName", type: "string" },
    0x0011: { name: "CompanyID", ...id },
    0x0012: { name: "BrandName", type: "string" },
    0x0013: { name: "BrandID", ...id },
    0x0014: { name: "Model", type: "octstr" },
    0x0015: { name: "PartNumber", type: "octstr" },
    0x0016: { name: "ProductRevision", type: "octstr" },
    0x0017: { name: "SoftwareRevision", type: "octstr" },
    0x0018: { name: "ProductTypeName", type: "octstr" },
    0x0019: { name: "ProductTypeID", ...productType },
    0x001a: {
      name: "CECEDSpecificationVersion",
      type: "uint8",
      values: { 0x10: "1.0, not certified", 0x1a: "1.0, certified" },
    },
  },
});
