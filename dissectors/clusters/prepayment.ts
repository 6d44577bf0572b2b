import { defineCluster, defineField, defineFields } from "../define.ts";

const paymentControl = {
  type: "map16",
  bits: {
    0: "Disconnection enabled",
    1: "Prepayment enabled",
    2: "Credit management enabled",
    4: "Credit display enabled",
    6: "Account in units",
    7: "Contactor fitted",
    8: "Standing charge halts at no credit",
    9: "Standing charge halts in emergency credit",
    10: "Debt collection halts at no credit",
    11: "Debt collection halts in emergency credit",
  },
} as const;
const origin = { type: "enum8", values: { 0: "Energy service interface", 1: "Meter", 2: "In-home display" } } as const;
const recoveryMethod = { type: "enum8", values: { 0: "Time based", 1: "Percentage based", 2: "Catch-up" } } as const;
const recoveryFrequency = {
  type: "enum8",
  values: { 0: "Hourly", 1: "Daily", 2: "Weekly", 3: "Monthly", 4: "Quarterly" },
} as const;
const percentage = { type: "uint16", unit: "%", scale: 0.01 } as const;
const minutes = { type: "uint16", unit: "min" } as const;
const shortMinutes = { type: "uint8", unit: "min" } as const;
const topUpCode = { type: "octstr", secret: true } as const;
const topUps = { from: 1, to: 5, step: 0x10 };
const debts = { from: 1, to: 3, step: 0x10 };

const issuerEventId = defineField({ type: "uint32", hex: true });
const startTime = defineField({ type: "UTC", values: { 0: "Now", 0xffffffff: "Cancel" } });
const change = defineFields({ providerId: "uint32", issuerEventId, implementationTime: startTime });
const part = defineFields({ commandIndex: "uint8", totalCommands: "uint8" });
const debtType = defineField({
  type: "enum8",
  values: { 0x00: "Debt 1", 0x01: "Debt 2", 0x02: "Debt 3", 0xff: "All" },
});
const cause = defineField({
  type: "map32",
  bits: {
    0: "General",
    1: "End of billing period",
    3: "Change of tariff",
    4: "Change of price matrix",
    10: "Triggered by the client",
    12: "Change of tenancy",
    13: "Change of supplier",
    14: "Change of mode",
    18: "Top-up",
    19: "Debt or credit added",
  },
});

export default defineCluster({
  id: 0x0705,
  name: "Prepayment",
  attributes: {
    0x0000: { name: "PaymentControlConfiguration", ...paymentControl },
    0x0001: { name: "CreditRemaining", type: "int32" },
    0x0002: { name: "EmergencyCreditRemaining", type: "int32" },
    0x0003: {
      name: "CreditStatus",
      type: "map8",
      bits: {
        0: "Credit OK",
        1: "Low credit",
        2: "Emergency credit enabled",
        3: "Emergency credit available",
        4: "Emergency credit selected",
        5: "Emergency credit in use",
        6: "Credit exhausted",
      },
    },
    0x0004: { name: "CreditRemainingTimeStamp", type: "UTC" },
    0x0005: { name: "AccumulatedDebt", type: "int32" },
    0x0006: { name: "OverallDebtCap", type: "int32" },
    0x0010: { name: "EmergencyCreditLimit", type: "uint32" },
    0x0011: { name: "EmergencyCreditThreshold", type: "uint32" },
    0x0020: { name: "TotalCreditAdded", type: "uint48" },
    0x0021: { name: "MaxCreditLimit", type: "uint32" },
    0x0022: { name: "MaxCreditPerTopUp", type: "uint32" },
    0x0030: { name: "FriendlyCreditWarning", ...shortMinutes },
    0x0031: { name: "LowCreditWarning", type: "uint32" },
    0x0032: { name: "IHDLowCreditWarning", type: "uint32" },
    0x0033: { name: "InterruptSuspendTime", ...shortMinutes },
    0x0034: { name: "RemainingFriendlyCreditTime", ...minutes },
    0x0035: { name: "NextFriendlyCreditPeriod", type: "UTC" },
    0x0040: { name: "CutOffValue", type: "int32" },
    0x0080: { name: "TokenCarrierID", type: "octstr" },
    0x0100: { name: "TopUpDateTime#", type: "UTC", repeat: [topUps] },
    0x0101: { name: "TopUpAmount#", type: "int32", repeat: [topUps] },
    0x0102: { name: "OriginatingDevice#", ...origin, repeat: [topUps] },
    0x0103: { name: "TopUpCode#", ...topUpCode, repeat: [topUps] },
    0x0210: { name: "DebtLabel#", type: "octstr", repeat: [debts] },
    0x0211: { name: "DebtAmount#", type: "uint32", repeat: [debts] },
    0x0212: { name: "DebtRecoveryMethod#", ...recoveryMethod, repeat: [debts] },
    0x0213: { name: "DebtRecoveryStartTime#", type: "UTC", repeat: [debts] },
    0x0214: { name: "DebtRecoveryCollectionTime#", ...minutes, repeat: [debts] },
    0x0216: { name: "DebtRecoveryFrequency#", ...recoveryFrequency, repeat: [debts] },
    0x0217: { name: "DebtRecoveryAmount#", type: "uint32", repeat: [debts] },
    0x0219: { name: "DebtRecoveryTopUpPercentage#", ...percentage, repeat: [debts] },
    0x0400: { name: "PrepaymentAlarmStatus", type: "map16" },
    0x0401: { name: "PrepayGenericAlarmMask", type: "map16" },
    0x0402: { name: "PrepaySwitchAlarmMask", type: "map16" },
    0x0403: { name: "PrepayEventAlarmMask", type: "map16" },
    0x0500: { name: "HistoricalCostConsumptionFormatting", type: "map8" },
    0x0501: { name: "ConsumptionUnitOfMeasurement", type: "enum8" },
    0x0502: { name: "CurrencyScalingFactor", type: "enum8" },
    0x0503: { name: "Currency", type: "uint16" },
    0x051c: { name: "CurrentDayCostConsumptionDelivered", type: "uint48" },
    0x051d: { name: "CurrentDayCostConsumptionReceived", type: "uint48" },
    0x051e: { name: "PreviousDayCostConsumptionDelivered", type: "uint48" },
    0x051f: { name: "PreviousDayCostConsumptionReceived", type: "uint48" },
    0x0520: { name: "PreviousDay#CostConsumptionDelivered", type: "uint48", repeat: [{ from: 2, to: 8, step: 2 }] },
    0x0521: { name: "PreviousDay#CostConsumptionReceived", type: "uint48", repeat: [{ from: 2, to: 8, step: 2 }] },
    0x0530: { name: "CurrentWeekCostConsumptionDelivered", type: "uint48" },
    0x0531: { name: "CurrentWeekCostConsumptionReceived", type: "uint48" },
    0x0532: { name: "PreviousWeekCostConsumptionDelivered", type: "uint48" },
    0x0533: { name: "PreviousWeekCostConsumptionReceived", type: "uint48" },
    0x0534: { name: "PreviousWeek#CostConsumptionDelivered", type: "uint48", repeat: [{ from: 2, to: 5, step: 2 }] },
    0x0535: { name: "PreviousWeek#CostConsumptionReceived", type: "uint48", repeat: [{ from: 2, to: 5, step: 2 }] },
    0x0540: { name: "CurrentMonthCostConsumptionDelivered", type: "uint48" },
    0x0541: { name: "CurrentMonthCostConsumptionReceived", type: "uint48" },
    0x0542: { name: "PreviousMonthCostConsumptionDelivered", type: "uint48" },
    0x0543: { name: "PreviousMonthCostConsumptionReceived", type: "uint48" },
    0x0544: { name: "PreviousMonth#CostConsumptionDelivered", type: "uint48", repeat: [{ from: 2, to: 13, step: 2 }] },
    0x0545: { name: "PreviousMonth#CostConsumptionReceived", type: "uint48", repeat: [{ from: 2, to: 13, step: 2 }] },
    0x055c: { name: "HistoricalFreezeTime", type: "uint16" },
  },
  toServer: {
    0x00: {
      name: "Select Available Emergency Credit",
      fields: { time: "UTC", origin, siteId: { type: "octstr", optional: true }, meterSerialNumber: "octstr" },
    },
    0x02: {
      name: "Change Debt",
      fields: {
        issuerEventId,
        label: "string",
        amount: "int32",
        recoveryMethod,
        amountType: {
          type: "enum8",
          values: {
            0: "Debt 1, absolute",
            1: "Debt 1, incremental",
            2: "Debt 2, absolute",
            3: "Debt 2, incremental",
            4: "Debt 3, absolute",
            5: "Debt 3, incremental",
          },
        },
        recoveryStartTime: "UTC",
        collectionTime: minutes,
        recoveryFrequency,
        recoveryAmount: "int32",
        balancePercentage: percentage,
      },
    },
    0x03: {
      name: "Emergency Credit Setup",
      fields: { issuerEventId, startTime, limit: "uint32", threshold: "uint32" },
    },
    0x04: { name: "Consumer Top Up", fields: { origin, code: topUpCode }, response: 0x03 },
    0x05: {
      name: "Credit Adjustment",
      fields: {
        issuerEventId,
        startTime,
        adjustmentType: { type: "enum8", values: { 0: "Incremental", 1: "Absolute" } },
        amount: "int32",
      },
    },
    0x06: { name: "Change Payment Mode", fields: { ...change, paymentControl, cutOff: "int32" }, response: 0x02 },
    0x07: {
      name: "Get Prepay Snapshot",
      asksOnly: true,
      fields: { earliestStartTime: "UTC", latestEndTime: "UTC", offset: "uint8", cause },
      response: 0x01,
    },
    0x08: {
      name: "Get Top Up Log",
      asksOnly: true,
      fields: { latestEndTime: "UTC", maxRecords: "uint8" },
      response: 0x05,
    },
    0x09: { name: "Set Low Credit Warning Level", fields: { level: "uint32" } },
    0x0a: {
      name: "Get Debt Repayment Log",
      asksOnly: true,
      fields: { latestEndTime: "UTC", maxRecords: "uint8", debtType },
      response: 0x06,
    },
    0x0b: { name: "Set Maximum Credit Limit", fields: { ...change, maxCredit: "uint32", maxCreditPerTopUp: "uint32" } },
    0x0c: { name: "Set Overall Debt Cap", fields: { ...change, debtCap: "int32" } },
  },
  toClient: {
    0x01: {
      name: "Publish Prepay Snapshot",
      fields: {
        snapshotId: "uint32",
        time: "UTC",
        totalFound: "uint8",
        ...part,
        cause,
        payloadType: { type: "enum8", values: { 0x00: "Debt and credit status", 0xff: "Not used" } },
        snapshot: {
          type: "record",
          when: { field: "payloadType", is: 0 },
          fields: {
            accumulatedDebt: "int32",
            debts: { type: "uint32", count: 3 },
            emergencyCredit: "int32",
            credit: "int32",
          },
        },
      },
      summary: "{snapshotId} of {time}",
    },
    0x02: {
      name: "Change Payment Mode Response",
      fields: {
        friendlyCredit: { type: "map8", bits: { 0: "Enabled" } },
        calendarId: "uint32",
        emergencyLimit: "uint32",
        emergencyThreshold: "uint32",
      },
    },
    0x03: {
      name: "Consumer Top Up Response",
      fields: {
        result: {
          type: "enum8",
          values: {
            0x00: "Accepted",
            0x01: "Invalid top-up",
            0x02: "Duplicate",
            0x03: "Error",
            0x04: "Maximum credit reached",
            0x05: "Keypad locked",
            0x06: "Too large",
            0x10: "Accepted, supply enabled",
            0x11: "Accepted, supply disabled",
            0x12: "Accepted, supply armed",
          },
        },
        amount: "int32",
        origin,
        credit: "int32",
      },
    },
    0x05: {
      name: "Publish Top Up Log",
      fields: {
        ...part,
        topUps: { type: "record", count: "rest", fields: { code: topUpCode, amount: "int32", time: "UTC" } },
      },
    },
    0x06: {
      name: "Publish Debt Log",
      fields: {
        ...part,
        payments: {
          type: "record",
          count: "rest",
          fields: { time: "UTC", amount: "uint32", debtType, outstanding: "uint32" },
        },
      },
    },
  },
});
