import { defineCluster, defineField, defineFields } from "../define.ts";

const changeControl = {
  type: "map32",
  bits: {
    0: "Snapshot before",
    1: "Snapshot after",
    2: "Reset credit",
    3: "Reset debt",
    4: "Reset billing period",
    5: "Clear tariff plan",
    6: "Clear standing charge",
    7: "Block load profile history",
    8: "Clear load profile history",
    9: "Clear consumer's display data",
    10: "Clear supplier's display data",
    "11-12": { name: "Supply", values: { 0: "Off", 1: "Off and armed", 2: "On", 3: "Unchanged" } },
    13: "Clear transaction log",
    14: "Clear prepayment data",
  },
} as const;
const logs = { 0: "Not logged", 1: "Tamper", 2: "Fault", 3: "General", 4: "Security", 5: "Network" };
const configuration = {
  type: "map8",
  bits: {
    "0-2": { name: "Log", values: logs },
    3: "Push to the WAN",
    4: "Push to the HAN",
    5: "Raise a Zigbee alarm",
    6: "Raise a physical alarm",
  },
} as const;

const issuerEventId = defineField({ type: "uint32", hex: true });
const eventId = defineField({ type: "uint16", hex: true });
const time = defineField({ type: "UTC", values: { 0: "Now", 0xffffffff: "Cancel" } });
const passwordType = defineField({
  type: "enum8",
  values: { 1: "Service menu", 2: "Consumer menu", 3: "Password 3", 4: "Password 4" },
});
const change = defineFields({
  providerId: "uint32",
  issuerEventId,
  tariffType: {
    type: "map8",
    bits: { "0-3": { name: "Type", values: { 0: "Delivered", 1: "Received", 2: "Delivered and received" } } },
  },
});
const update = defineFields({ issuerEventId, time, providerId: "uint32" });

export default defineCluster({
  id: 0x0708,
  name: "Device Management",
  attributes: {
    0x0100: { name: "ProviderID", type: "uint32" },
    0x0101: { name: "ProviderName", type: "octstr" },
    0x0102: { name: "ProviderContactDetails", type: "octstr" },
    0x0110: { name: "ProposedProviderID", type: "uint32" },
    0x0111: { name: "ProposedProviderName", type: "octstr" },
    0x0112: { name: "ProposedProviderChangeDateTime", type: "UTC" },
    0x0113: { name: "ProposedProviderChangeControl", ...changeControl },
    0x0114: { name: "ProposedProviderContactDetails", type: "octstr" },
    0x0120: { name: "ReceivedProviderID", type: "uint32" },
    0x0121: { name: "ReceivedProviderName", type: "octstr" },
    0x0122: { name: "ReceivedProviderContactDetails", type: "octstr" },
    0x0130: { name: "ReceivedProposedProviderID", type: "uint32" },
    0x0131: { name: "ReceivedProposedProviderName", type: "octstr" },
    0x0132: { name: "ReceivedProposedProviderChangeDateTime", type: "UTC" },
    0x0133: { name: "ReceivedProposedProviderChangeControl", ...changeControl },
    0x0134: { name: "ReceivedProposedProviderContactDetails", type: "octstr" },
    0x0200: { name: "ChangeOfTenancyUpdateDateTime", type: "UTC" },
    0x0201: { name: "ProposedTenancyChangeControl", ...changeControl },
    0x0300: { name: "WANStatus", type: "enum8", values: { 0: "Not connected", 1: "Connected" } },
    0x0400: { name: "LowMediumThreshold", type: "uint32" },
    0x0401: { name: "MediumHighThreshold", type: "uint32" },
  },
  // Each event that a meter can log has an attribute that configures it, numbered within its cluster's group.
  clientAttributes: {
    0x0000: { name: "ProviderID", type: "uint32" },
    0x0010: { name: "ReceivedProviderID", type: "uint32" },
    0x0100: { name: "PriceEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
    0x0200: { name: "MeteringEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
    0x0300: { name: "MessagingEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
    0x0400: { name: "PrepaymentEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
    0x0500: { name: "CalendarEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
    0x0600: { name: "DeviceManagementEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
    0x0700: { name: "TunnelEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
    0x0800: { name: "OTAEvent#Configuration", ...configuration, repeat: [{ from: 0, to: 255 }] },
  },
  toServer: {
    0x00: { name: "Get Change of Tenancy", response: 0x00 },
    0x01: { name: "Get Change of Supplier", response: 0x01 },
    0x02: { name: "Request New Password", fields: { passwordType }, response: 0x02 },
    0x03: { name: "Get Site ID", response: 0x03 },
    0x04: {
      name: "Report Event Configuration",
      fields: {
        commandIndex: "uint8",
        totalCommands: "uint8",
        events: { type: "record", count: "rest", fields: { eventId, configuration } },
      },
    },
    0x05: { name: "Get CIN", response: 0x06 },
  },
  toClient: {
    0x00: { name: "Publish Change of Tenancy", fields: { ...change, time, changeControl } },
    0x01: {
      name: "Publish Change of Supplier",
      fields: { ...change, newProviderId: "uint32", time, changeControl, name: "string", contact: "string" },
      summary: "to {name} at {time}",
    },
    0x02: {
      name: "Request New Password Response",
      fields: {
        issuerEventId,
        time,
        duration: { type: "uint16", unit: "min", values: { 0: "Until changed" } },
        passwordType,
        password: { type: "octstr", secret: true },
      },
    },
    0x03: { name: "Update Site ID", fields: { ...update, siteId: "string" } },
    0x04: {
      name: "Set Event Configuration",
      fields: {
        issuerEventId,
        time,
        configuration,
        applyBy: { type: "enum8", values: { 0: "List", 1: "Event group", 2: "Log", 3: "Matching configuration" } },
        events: { ...eventId, count: "uint8", when: { field: "applyBy", is: 0 } },
        group: { ...eventId, when: { field: "applyBy", is: 1 } },
        log: { type: "uint8", values: logs, when: { field: "applyBy", is: 2 } },
        match: { ...configuration, when: { field: "applyBy", is: 3 } },
      },
    },
    0x05: { name: "Get Event Configuration", fields: { eventId }, response: 0x04 },
    0x06: { name: "Update CIN", fields: { ...update, customerId: "string" } },
  },
});
