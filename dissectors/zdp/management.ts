import { type CommandDefinition, defineField, defineFields } from "../define.ts";
import { beaconAppendixTlvs, tlvsWith } from "../tlvs.ts";
import { binding, capability, ieeeAddress, nwkAddress, startIndex, status, updateId } from "./fields.ts";

const channelBits = {
  11: "11",
  12: "12",
  13: "13",
  14: "14",
  15: "15",
  16: "16",
  17: "17",
  18: "18",
  19: "19",
  20: "20",
  21: "21",
  22: "22",
  23: "23",
  24: "24",
  25: "25",
  26: "26",
};
const channels = defineField({ type: "map32", bits: channelBits, filter: "zbee_zdp.channel_mask" });
const channelPage = defineField({
  type: "map32",
  bits: {
    "0-26": { name: "Channel mask", filter: "zbee_zdp.channel_mask" },
    "27-31": { name: "Page", filter: "zbee_zdp.channel_page" },
  },
});
const scanSettings = defineFields({
  scanDuration: {
    type: "uint8",
    values: {
      0: "Energy scan of 31 ms",
      1: "Energy scan of 46 ms",
      2: "Energy scan of 77 ms",
      3: "Energy scan of 138 ms",
      4: "Energy scan of 261 ms",
      5: "Energy scan of 507 ms",
      0xfe: "Change of channel",
      0xff: "New channel mask and manager",
    },
    filter: "zbee_zdp.duration",
  },
  scanCount: { type: "uint8", when: { field: "scanDuration", is: [0, 1, 2, 3, 4, 5] }, filter: "zbee_zdp.scan_count" },
  updateId: { ...updateId, when: { field: "scanDuration", is: [0xfe, 0xff] } },
  manager: { type: "uint16", hex: true, when: { field: "scanDuration", is: 0xff }, filter: "zbee_zdp.manager" },
});
const transmissions = defineFields({
  transmissions: { type: "uint16", filter: "zbee_zdp.tx_total" },
  failures: { type: "uint16", filter: "zbee_zdp.tx_fail" },
});
const energyScan = defineFields({
  ...transmissions,
  channelCount: { type: "uint8", filter: "zbee_zdp.channel_count" },
  energies: { type: "uint8", count: { field: "channelCount" }, filter: "zbee_zdp.channel_energy" },
});
const failureSummary = "{status}[, {failures} of {transmissions} transmissions failed]";

// A device that does not support a table answers with the status alone.
const tablePart = defineFields({
  status,
  tableSize: { type: "uint8", optional: true, filter: "zbee_zdp.table_size" },
  startIndex,
  tableCount: { type: "uint8", filter: "zbee_zdp.table_count" },
});
const entries = { type: "record", count: { field: "tableCount" } } as const;
const tableSummary = "{status}[, {tableCount} of {tableSize} from {startIndex}]";
const fromIndex = { fields: { startIndex }, summary: "from {startIndex}" };
const statusOnly = { fields: { status }, summary: "{status}" };

const network = defineFields({
  extendedPanId: { type: "EUI64", label: "Extended PAN ID", filter: "zbee_zdp.pan.eui64" },
  channel: { type: "uint8", filter: "zbee_zdp.channel" },
  stack: {
    type: "map8",
    bits: { "0-3": "Stack profile", "4-7": { name: "Zigbee version", filter: "zbee_zdp.profile_version" } },
  },
  superframe: {
    type: "map8",
    bits: {
      "0-3": { name: "Beacon order", filter: "zbee_zdp.beacon" },
      "4-7": { name: "Superframe order", filter: "zbee_zdp.superframe" },
    },
  },
  permitJoining: { type: "uint8", values: { 0: "No", 1: "Yes" }, filter: "zbee_zdp.permit_joining" },
});

const neighbour = defineFields({
  extendedPanId: { type: "EUI64", label: "Extended PAN ID", filter: "zbee_zdp.extended_pan" },
  ieeeAddress,
  nwkAddress: { ...nwkAddress, filter: "zbee_zdp.addr" },
  device: {
    type: "map8",
    bits: {
      "0-1": {
        name: "Type",
        values: { 0: "Coordinator", 1: "Router", 2: "End device", 3: "Unknown" },
        filter: "zbee_zdp.table_entry_type",
      },
      "2-3": { name: "Receiver when idle", values: { 0: "Off", 1: "On", 2: "Unknown" }, filter: "zbee_zdp.idle_rx" },
      "4-6": {
        name: "Relationship",
        values: { 0: "Parent", 1: "Child", 2: "Sibling", 3: "None", 4: "Former child" },
        filter: "zbee_zdp.relationship",
      },
    },
  },
  permitJoining: { type: "uint8", values: { 0: "No", 1: "Yes", 2: "Unknown" }, filter: "zbee_zdp.permit_joining" },
  depth: { type: "uint8", filter: "zbee_zdp.depth" },
  lqi: { type: "uint8", label: "LQI", filter: "zbee_zdp.lqi" },
});

const route = defineFields({
  destination: { type: "uint16", hex: true, filter: "zbee_zdp.routing.destination" },
  state: {
    type: "map8",
    bits: {
      "0-2": {
        name: "Status",
        values: {
          0: "Active",
          1: "Discovery under way",
          2: "Discovery failed",
          3: "Inactive",
          4: "Validation under way",
        },
        filter: "zbee_zdp.routing.status",
      },
      3: "Memory constrained",
      4: "Many-to-one",
      5: "Route record required",
    },
  },
  nextHop: { type: "uint16", hex: true, filter: "zbee_zdp.routing.next_hop" },
});

/** Network management. */
const surveyOrder = tlvsWith({
  0: {
    name: "Beacon survey configuration",
    fields: {
      channels: { type: "map32", count: "uint8" },
      scan: { type: "map8", bits: { 0: "Enhanced" } },
    },
  },
});
const count = { type: "uint8" } as const;
const surveyResults = tlvsWith({
  0: { name: "Beacon survey configuration" },
  1: {
    name: "Beacon survey results",
    fields: { beacons: count, ofThisNetwork: count, withRoomForChildren: count, ofOtherNetworks: count },
  },
  2: {
    name: "Potential parents",
    fields: {
      parent: { type: "uint16", hex: true },
      parentQuality: count,
      others: { type: "record", count: "uint8", fields: { address: { type: "uint16", hex: true }, quality: "uint8" } },
    },
  },
});

export const MANAGEMENT_COMMANDS: Record<number, CommandDefinition> = {
  0x0030: {
    name: "Network Discovery Request",
    fields: {
      channels: { ...channels, filter: "zbee_zdp.scan_channel" },
      scanDuration: { type: "uint8", filter: "zbee_zdp.duration" },
      startIndex,
    },
    response: 0x8030,
    summary: "on channels {channels}",
  },
  0x8030: {
    name: "Network Discovery Response",
    fields: { ...tablePart, networks: { ...entries, fields: network } },
    summary: tableSummary,
  },
  0x0031: { name: "Neighbour Table Request", ...fromIndex, response: 0x8031 },
  0x8031: {
    name: "Neighbour Table Response",
    fields: { ...tablePart, neighbours: { ...entries, fields: neighbour } },
    summary: tableSummary,
  },
  0x0032: { name: "Routing Table Request", ...fromIndex, response: 0x8032 },
  0x8032: {
    name: "Routing Table Response",
    fields: { ...tablePart, routes: { ...entries, fields: route } },
    summary: tableSummary,
  },
  0x0033: { name: "Binding Table Request", ...fromIndex, response: 0x8033 },
  0x8033: {
    name: "Binding Table Response",
    fields: { ...tablePart, bindings: { ...entries, fields: binding } },
    summary: tableSummary,
  },
  0x0034: {
    name: "Leave Request",
    fields: {
      ieeeAddress,
      options: {
        type: "map8",
        optional: true,
        bits: {
          6: { name: "Remove children", filter: "zbee_zdp.leave.children" },
          7: { name: "Rejoin", filter: "zbee_zdp.leave.rejoin" },
        },
      },
    },
    response: 0x8034,
    summary: "for {ieeeAddress}[, options {options}]",
  },
  0x8034: { name: "Leave Response", ...statusOnly },
  0x0035: {
    name: "Direct Join Request",
    fields: { ieeeAddress, capability },
    response: 0x8035,
    summary: "for {ieeeAddress}",
  },
  0x8035: { name: "Direct Join Response", ...statusOnly },
  0x0036: {
    name: "Permit Joining Request",
    fields: {
      duration: {
        type: "uint8",
        unit: "s",
        values: { 0: "Closed", 0xff: "Open with no limit" },
        filter: "zbee_zdp.duration",
      },
      trustCentreSignificance: { type: "uint8", filter: "zbee_zdp.significance" },
      tlvs: beaconAppendixTlvs,
    },
    response: 0x8036,
    summary: "{duration}",
  },
  0x8036: { name: "Permit Joining Response", ...statusOnly },
  0x0037: { name: "Cache Request", ...fromIndex, response: 0x8037 },
  0x8037: {
    name: "Cache Response",
    fields: { ...tablePart, devices: { ...entries, fields: { ieeeAddress, nwkAddress } } },
    summary: tableSummary,
  },
  // Only an energy scan is answered, not a change of channel or manager.
  0x0038: {
    name: "Network Update Request",
    fields: { channels, ...scanSettings },
    response: 0x8038,
    responseOptional: true,
    summary: "{scanDuration}: {channels}",
  },
  0x8038: {
    name: "Network Update Notify",
    fields: { status, channels: { ...channels, optional: true }, ...energyScan },
    summary: failureSummary,
  },
  0x0039: {
    name: "Enhanced Network Update Request",
    fields: {
      pageCount: { type: "uint8", filter: "zbee_zdp.channel_page_count" },
      pages: { ...channelPage, count: { field: "pageCount" } },
      ...scanSettings,
      configuration: { type: "map8", optional: true, bits: { 0: "Enhanced active scan" } },
    },
    response: 0x8039,
    responseOptional: true,
    summary: "{scanDuration}",
  },
  0x8039: {
    name: "Enhanced Network Update Notify",
    fields: { status, channels: { ...channelPage, optional: true }, ...energyScan },
    summary: failureSummary,
  },
  0x003a: {
    name: "IEEE Joining List Request",
    fields: { startIndex: { type: "uint8", filter: "zbee_zdp.ieee_joining_list.start_index" } },
    response: 0x803a,
    summary: "from {startIndex}",
  },
  0x803a: {
    name: "IEEE Joining List Response",
    fields: {
      status,
      updateId: { ...updateId, optional: true, filter: "zbee_zdp.ieee_joining_list.update_id" },
      policy: {
        type: "enum8",
        values: { 0: "All may join", 1: "Listed devices may join", 2: "None may join" },
        filter: "zbee_zdp.ieee_joining_list.policy",
      },
      total: { type: "uint8", filter: "zbee_zdp.ieee_joining_list.total" },
      startIndex: { type: "uint8", optional: true, filter: "zbee_zdp.ieee_joining_list.start" },
      count: { type: "uint8", filter: "zbee_zdp.ieee_joining_list.count" },
      devices: { type: "EUI64", count: { field: "count" }, filter: "zbee_zdp.ieee_joining_list.ieee" },
    },
    summary: "{status}[, {policy}]",
  },
  0x803b: {
    name: "Unsolicited Enhanced Network Update Notify",
    fields: {
      status,
      channel: channelPage,
      ...transmissions,
      retries: { type: "uint16", filter: "zbee_zdp.tx_retries" },
      period: { type: "uint8", unit: "min", filter: "zbee_zdp.period_time_results" },
    },
    summary: failureSummary,
  },
  0x003c: { name: "Beacon Survey Request", fields: { tlvs: surveyOrder }, response: 0x803c },
  0x803c: { name: "Beacon Survey Response", ...statusOnly, fields: { status, tlvs: surveyResults } },
};
