import { defineCluster, defineField, defineFields } from "../define.ts";

const trailingDigits = { type: "map8", bits: { "4-7": "Decimals" } } as const;
const unitOfMeasure = {
  type: "enum8",
  values: {
    0: "kWh",
    1: "m³",
    2: "ft³",
    3: "ccf",
    4: "US gal",
    5: "imperial gal",
    6: "BTU",
    7: "l",
    8: "kPa gauge",
    9: "kPa absolute",
    10: "mcf",
    11: "No unit",
    12: "MJ",
    13: "kvarh",
  },
} as const;
const currency = {
  type: "uint16",
  values: { 36: "AUD", 124: "CAD", 392: "JPY", 826: "GBP", 840: "USD", 978: "EUR" },
} as const;
const commodity = {
  type: "enum8",
  values: { 0: "Electric", 1: "Gas", 2: "Water", 3: "Thermal", 4: "Pressure", 5: "Heat", 6: "Cooling" },
} as const;
const durationType = {
  type: "map8",
  bits: {
    "0-3": { name: "Unit", values: { 0: "Minutes", 1: "Days", 2: "Weeks", 3: "Months" } },
    "4-7": { name: "Counted from", values: { 0: "Start of the unit", 1: "End of the unit", 2: "Not specified" } },
  },
} as const;
const calorificUnit = { type: "enum8", values: { 1: "MJ/m³", 2: "MJ/kg" } } as const;
const co2Unit = {
  type: "enum8",
  values: { 1: "kg/kWh", 2: "kg/gal of petrol", 3: "kg/therm of natural gas" },
} as const;
const tierBlockMode = {
  type: "enum8",
  values: {
    0x00: "Active block",
    0x01: "Active block and price tier",
    0x02: "Active block, price tier and threshold",
    0xff: "Not used",
  },
} as const;
const resolutionPeriod = { type: "enum8", values: { 0: "Not defined", 1: "Block period", 2: "One day" } } as const;
const paymentStatus = {
  type: "enum8",
  values: { 0: "Pending", 1: "Paid", 2: "Overdue", 3: "Two payments overdue", 4: "Three payments overdue" },
} as const;
const minutes = { type: "uint8", unit: "min" } as const;
const tiers = { from: 1, to: 15, step: 0x10 };

const issuerEventId = defineField({ type: "uint32", hex: true });
const startTime = defineField({ type: "UTC", values: { 0: "Now", 0xffffffff: "Cancel" } });
const tariffTypes = { 0: "Delivered", 1: "Received", 2: "Delivered and received" };
const tariffType = defineField({ type: "map8", bits: { "0-3": { name: "Type", values: tariffTypes } } });
const provider = defineFields({ providerId: "uint32", issuerEventId });
const part = defineFields({ commandIndex: "uint8", totalCommands: "uint8" });
const tariff = defineFields({ issuerTariffId: "uint32" });
const search = defineFields({ earliestStartTime: "UTC", minIssuerEventId: issuerEventId, maxCommands: "uint8" });
const tariffSearch = defineFields({ ...search, tariffType: { ...tariffType, optional: true } });
const priceControl = defineField({ type: "map8", bits: { 0: "Acknowledgement required", 1: "Total tiers exceed 15" } });
const billingPeriod = defineFields({ ...provider, startTime, duration: "uint24", durationType, tariffType });
const authorisation = defineField({
  type: "enum8",
  values: { 0: "Pending", 1: "Accepted", 2: "Rejected", 3: "Forced" },
});
const ratio = defineField({ type: "uint8", scale: 0.1, invalid: 0xff, optional: true });

export default defineCluster({
  id: 0x0700,
  name: "Price",
  attributes: {
    0x0000: { name: "Tier#PriceLabel", type: "octstr", repeat: [{ from: 1, to: 48 }] },
    0x0100: { name: "Block#Threshold", type: "uint48", repeat: [{ from: 1, to: 15 }] },
    0x010f: { name: "BlockThresholdCount", type: "uint8" },
    0x0110: { name: "Tier#Block#Threshold", type: "uint48", repeat: [tiers, { from: 1, to: 15 }] },
    0x011f: { name: "Tier#BlockThresholdCount", type: "uint8", repeat: [tiers] },
    0x0200: { name: "StartOfBlockPeriod", type: "UTC" },
    0x0201: { name: "BlockPeriodDuration", type: "uint24" },
    0x0202: { name: "ThresholdMultiplier", type: "uint24" },
    0x0203: { name: "ThresholdDivisor", type: "uint24" },
    0x0204: { name: "BlockPeriodDurationType", ...durationType },
    0x0300: { name: "CommodityType", ...commodity },
    0x0301: { name: "StandingCharge", type: "uint32" },
    0x0302: { name: "ConversionFactor", type: "uint32" },
    0x0303: { name: "ConversionFactorTrailingDigit", ...trailingDigits },
    0x0304: { name: "CalorificValue", type: "uint32" },
    0x0305: { name: "CalorificValueUnit", ...calorificUnit },
    0x0306: { name: "CalorificValueTrailingDigit", ...trailingDigits },
    0x0400: { name: "NoTierBlock#Price", type: "uint32", repeat: [{ from: 1, to: 16 }] },
    0x0410: { name: "Tier#Block#Price", type: "uint32", repeat: [tiers, { from: 1, to: 16 }] },
    0x050f: { name: "PriceTier#", type: "uint32", repeat: [{ from: 16, to: 48 }] },
    0x05fe: { name: "CPP#Price", type: "uint32", repeat: [{ from: 1, to: 2 }] },
    0x0610: { name: "TariffLabel", type: "octstr" },
    0x0611: { name: "NumberOfPriceTiersInUse", type: "uint8" },
    0x0612: { name: "NumberOfBlockThresholdsInUse", type: "uint8" },
    0x0613: { name: "TierBlockMode", ...tierBlockMode },
    0x0615: { name: "UnitOfMeasure", ...unitOfMeasure },
    0x0616: { name: "Currency", ...currency },
    0x0617: { name: "PriceTrailingDigit", ...trailingDigits },
    0x0619: { name: "TariffResolutionPeriod", ...resolutionPeriod },
    0x0620: { name: "CO2", type: "uint32" },
    0x0621: { name: "CO2Unit", ...co2Unit },
    0x0622: { name: "CO2TrailingDigit", ...trailingDigits },
    0x0700: { name: "CurrentBillingPeriodStart", type: "UTC" },
    0x0701: { name: "CurrentBillingPeriodDuration", type: "uint24" },
    0x0702: { name: "LastBillingPeriodStart", type: "UTC" },
    0x0703: { name: "LastBillingPeriodDuration", type: "uint24" },
    0x0704: { name: "LastBillingPeriodConsolidatedBill", type: "uint32" },
    0x0800: { name: "CreditPaymentDueDate", type: "UTC" },
    0x0801: { name: "CreditPaymentStatus", ...paymentStatus },
    0x0802: { name: "CreditPaymentOverDueAmount", type: "int32" },
    0x080a: { name: "PaymentDiscount", type: "int32" },
    0x080b: { name: "PaymentDiscountPeriod", type: "enum8" },
    0x0810: { name: "CreditPayment#", type: "uint32", repeat: [{ from: 1, to: 5, step: 0x10 }] },
    0x0811: { name: "CreditPaymentDate#", type: "UTC", repeat: [{ from: 1, to: 5, step: 0x10 }] },
    0x0812: { name: "CreditPaymentRef#", type: "octstr", repeat: [{ from: 1, to: 5, step: 0x10 }] },

    0x8000: { name: "ReceivedTier#PriceLabel", type: "octstr", repeat: [{ from: 1, to: 48 }] },
    0x8100: { name: "ReceivedBlock#Threshold", type: "uint48", repeat: [{ from: 1, to: 15 }] },
    0x8200: { name: "ReceivedStartOfBlockPeriod", type: "UTC" },
    0x8201: { name: "ReceivedBlockPeriodDuration", type: "uint24" },
    0x8202: { name: "ReceivedThresholdMultiplier", type: "uint24" },
    0x8203: { name: "ReceivedThresholdDivisor", type: "uint24" },
    0x8400: { name: "RxNoTierBlock#Price", type: "uint32", repeat: [{ from: 1, to: 16 }] },
    0x8410: { name: "RxTier#Block#Price", type: "uint32", repeat: [tiers, { from: 1, to: 16 }] },
    0x850f: { name: "ReceivedPriceTier#", type: "uint32", repeat: [{ from: 16, to: 48 }] },
    0x8610: { name: "ReceivedTariffLabel", type: "octstr" },
    0x8611: { name: "ReceivedNumberOfPriceTiersInUse", type: "uint8" },
    0x8612: { name: "ReceivedNumberOfBlockThresholdsInUse", type: "uint8" },
    0x8613: { name: "ReceivedTierBlockMode", ...tierBlockMode },
    0x8615: { name: "ReceivedTariffResolutionPeriod", ...resolutionPeriod },
    0x8625: { name: "ReceivedCO2", type: "uint32" },
    0x8626: { name: "ReceivedCO2Unit", ...co2Unit },
    0x8627: { name: "ReceivedCO2TrailingDigit", ...trailingDigits },
    0x8700: { name: "ReceivedCurrentBillingPeriodStart", type: "UTC" },
    0x8701: { name: "ReceivedCurrentBillingPeriodDuration", type: "uint24" },
    0x8702: { name: "ReceivedLastBillingPeriodStart", type: "UTC" },
    0x8703: { name: "ReceivedLastBillingPeriodDuration", type: "uint24" },
    0x8704: { name: "ReceivedLastBillingPeriodConsolidatedBill", type: "uint32" },
  },
  clientAttributes: {
    0x0000: { name: "PriceIncreaseRandomizeMinutes", ...minutes },
    0x0001: { name: "PriceDecreaseRandomizeMinutes", ...minutes },
    0x0002: { name: "CommodityType", ...commodity },
  },
  toServer: {
    0x00: {
      name: "Get Current Price",
      asksOnly: true,
      fields: { options: { type: "map8", bits: { 0: "Receiver on when idle" } } },
      response: 0x00,
    },
    0x01: { name: "Get Scheduled Prices", asksOnly: true, fields: { startTime, maxEvents: "uint8" }, response: 0x00 },
    0x02: { name: "Price Acknowledgement", fields: { ...provider, time: "UTC", control: priceControl } },
    0x03: {
      name: "Get Block Periods",
      asksOnly: true,
      fields: { startTime, maxEvents: "uint8", tariffType: { ...tariffType, optional: true } },
      response: 0x01,
    },
    0x04: { name: "Get Conversion Factor", asksOnly: true, fields: search, response: 0x02 },
    0x05: { name: "Get Calorific Value", asksOnly: true, fields: search, response: 0x03 },
    0x06: { name: "Get Tariff Information", asksOnly: true, fields: tariffSearch, response: 0x04 },
    0x07: { name: "Get Price Matrix", asksOnly: true, fields: tariff, response: 0x05 },
    0x08: { name: "Get Block Thresholds", asksOnly: true, fields: tariff, response: 0x06 },
    0x09: { name: "Get CO2 Value", asksOnly: true, fields: tariffSearch, response: 0x07 },
    0x0a: { name: "Get Tier Labels", asksOnly: true, fields: tariff, response: 0x08 },
    0x0b: { name: "Get Billing Period", asksOnly: true, fields: tariffSearch, response: 0x09 },
    0x0c: { name: "Get Consolidated Bill", asksOnly: true, fields: tariffSearch, response: 0x0a },
    0x0d: { name: "CPP Event Response", fields: { issuerEventId, authorisation } },
    0x0e: {
      name: "Get Credit Payment",
      asksOnly: true,
      fields: { latestEndTime: "UTC", maxRecords: "uint8" },
      response: 0x0c,
    },
    0x0f: { name: "Get Currency Conversion", asksOnly: true, response: 0x0d },
    0x10: { name: "Get Tariff Cancellation", asksOnly: true, response: 0x0e },
  },
  toClient: {
    0x00: {
      name: "Publish Price",
      fields: {
        providerId: "uint32",
        rateLabel: "string",
        issuerEventId,
        currentTime: "UTC",
        unitOfMeasure,
        currency,
        digitsAndTier: { type: "map8", bits: { "0-3": "Price tier", "4-7": "Decimals" } },
        tiers: { type: "map8", bits: { "0-3": "Register tier", "4-7": "Price tiers" } },
        startTime,
        duration: { type: "uint16", unit: "min", values: { 0xffff: "Until changed" } },
        price: "uint32",
        priceRatio: ratio,
        generationPrice: { type: "uint32", invalid: 0xffffffff, optional: true },
        generationPriceRatio: ratio,
        alternateCost: { type: "uint32", invalid: 0xffffffff, optional: true },
        alternateCostUnit: { type: "enum8", values: { 1: "kg of CO₂" }, optional: true },
        alternateCostDigits: { ...trailingDigits, optional: true },
        blockThresholds: { type: "uint8", invalid: 0xff, optional: true },
        control: { ...priceControl, optional: true },
        generationTiers: { type: "uint8", optional: true },
        generationTier: { type: "enum8", optional: true },
        extendedPriceTiers: { type: "uint8", optional: true },
        extendedPriceTier: { type: "enum8", optional: true },
        extendedRegisterTier: { type: "enum8", optional: true },
      },
      summary: "{rateLabel}, start {startTime}, duration {duration}",
    },
    0x01: {
      name: "Publish Block Period",
      fields: {
        ...provider,
        startTime,
        duration: "uint24",
        control: { type: "map8", bits: { 0: "Acknowledgement required", 1: "Repeating" } },
        durationType,
        tariffType,
        resolutionPeriod,
      },
    },
    0x02: { name: "Publish Conversion Factor", fields: { issuerEventId, startTime, factor: "uint32", trailingDigits } },
    0x03: {
      name: "Publish Calorific Value",
      fields: { issuerEventId, startTime, calorificValue: "uint32", calorificUnit, trailingDigits },
    },
    0x04: {
      name: "Publish Tariff Information",
      fields: {
        ...provider,
        ...tariff,
        startTime,
        tariffType: {
          type: "map8",
          bits: {
            "0-3": { name: "Type", values: tariffTypes },
            "4-7": {
              name: "Scheme",
              values: {
                0: "Time of use",
                1: "Block",
                2: "Both, common thresholds",
                3: "Both, thresholds for each tier",
              },
            },
          },
        },
        label: "string",
        priceTiers: "uint8",
        blockThresholds: "uint8",
        unitOfMeasure,
        currency,
        trailingDigits,
        standingCharge: "uint32",
        tierBlockMode,
        thresholdMultiplier: "uint24",
        thresholdDivisor: "uint24",
      },
      summary: "{label} from {startTime}",
    },
    0x05: {
      name: "Publish Price Matrix",
      fields: {
        ...provider,
        startTime,
        ...tariff,
        ...part,
        control: { type: "map8", bits: { 0: "Time of use only" } },
        prices: {
          type: "record",
          count: "rest",
          fields: { tierAndBlock: { type: "uint8", hex: true }, price: "uint32" },
        },
      },
    },
    0x06: {
      name: "Publish Block Thresholds",
      fields: {
        ...provider,
        startTime,
        ...tariff,
        ...part,
        control: { type: "map8", bits: { 0: "For all tiers" } },
        tiers: {
          type: "record",
          count: "rest",
          fields: {
            tier: { type: "map8", bits: { "0-3": "Thresholds", "4-7": "Tier" } },
            thresholds: { type: "uint48", count: { field: "tier", mask: 0x0f } },
          },
        },
      },
    },
    0x07: {
      name: "Publish CO2 Value",
      fields: { ...provider, startTime, tariffType, co2: "uint32", co2Unit, trailingDigits },
    },
    0x08: {
      name: "Publish Tier Labels",
      fields: {
        ...provider,
        ...tariff,
        ...part,
        labels: { type: "record", count: "uint8", fields: { tier: "uint8", label: "string" } },
      },
    },
    0x09: { name: "Publish Billing Period", fields: billingPeriod },
    0x0a: { name: "Publish Consolidated Bill", fields: { ...billingPeriod, bill: "uint32", currency, trailingDigits } },
    0x0b: {
      name: "Publish CPP Event",
      fields: {
        ...provider,
        startTime,
        duration: { type: "uint16", unit: "min" },
        tariffType,
        priceTier: { type: "enum8", values: { 0: "CPP1", 1: "CPP2" } },
        authorisation,
      },
      response: 0x0d,
      responseOptional: true,
    },
    0x0c: {
      name: "Publish Credit Payment",
      fields: {
        ...provider,
        dueDate: "UTC",
        overdueAmount: "uint32",
        paymentStatus,
        payment: "uint32",
        paymentDate: "UTC",
        reference: "string",
      },
    },
    0x0d: {
      name: "Publish Currency Conversion",
      fields: {
        ...provider,
        startTime,
        oldCurrency: currency,
        newCurrency: currency,
        factor: "uint32",
        trailingDigits,
        control: {
          type: "map32",
          bits: { 0: "Clear billing", 1: "Convert billing", 2: "Clear old consumption", 3: "Convert old consumption" },
        },
      },
    },
    0x0e: { name: "Cancel Tariff", fields: { providerId: "uint32", ...tariff, tariffType } },
  },
});
