import type { FieldDefinition } from "../define.ts";
import { commandTable } from "../layout/shape.ts";
import { associationStatus, capabilities } from "../mac/commands.ts";
import { ifWhole, joinerTlvs, tlvs } from "../tlvs.ts";
import { NWK } from "./fields.ts";

const address = (filter: string): FieldDefinition => ({ type: "uint16", hex: true, filter: `zbee_nwk.cmd.${filter}` });
const ieeeIf = (mask: number, filter: string): FieldDefinition => ({
  type: "EUI64",
  when: { field: "options", mask },
  filter: `zbee_nwk.cmd.${filter}`,
});
const requestId = { type: "uint8", filter: "zbee_nwk.cmd.route.id" } as const;
const pathCost = { type: "uint8", filter: "zbee_nwk.cmd.route.cost" } as const;
const multicast = { name: "Multicast", filter: "zbee_nwk.cmd.route.opts.mcast" };
const extendedPanId = { type: "EUI64", filter: "zbee_nwk.cmd.epid" } as const;

const NETWORK_STATUSES = {
  0x00: "No route available",
  0x01: "Tree link failure",
  0x02: "Link failure",
  0x03: "Low battery",
  0x04: "No routing capacity",
  0x05: "No indirect capacity",
  0x06: "Indirect transaction expired",
  0x07: "Target device unavailable",
  0x08: "Target address unallocated",
  0x09: "Parent link failure",
  0x0a: "Validate route",
  0x0b: "Source route failure",
  0x0c: "Many-to-one route failure",
  0x0d: "Address conflict",
  0x0e: "Verify addresses",
  0x0f: "PAN id update",
  0x10: "Network address update",
  0x11: "Bad frame counter",
  0x12: "Bad key sequence number",
  0x13: "Unknown command",
};

const TIMEOUTS = Object.fromEntries(
  Array.from({ length: 15 }, (_, index) => [index, index ? `${2 ** index} min` : "10 s"]),
);

export const NWK_COMMANDS = commandTable(NWK.command, {
  0x01: {
    name: "Route Request",
    fields: {
      options: {
        type: "map8",
        filter: "zbee_nwk.cmd.route.opts",
        bits: {
          "3-4": {
            name: "Many-to-one",
            values: { 0: "No", 1: "With route records", 2: "Without route records" },
            filter: "zbee_nwk.cmd.route.opts.many2one",
          },
          5: { name: "Has destination IEEE address", filter: "zbee_nwk.cmd.route.opts.dest_ext" },
          6: multicast,
        },
      },
      requestId,
      destination: { ...address("route.dest"), values: { 0xfffc: "all routers (many-to-one)" } },
      pathCost,
      destinationIeee: ieeeIf(0x20, "route.dest_ext"),
      tlvs: ifWhole(tlvs),
    },
    summary: "for {destination}, cost {pathCost}",
  },
  0x02: {
    name: "Route Reply",
    fields: {
      options: {
        type: "map8",
        filter: "zbee_nwk.cmd.route.opts",
        bits: {
          4: { name: "Has originator IEEE address", filter: "zbee_nwk.cmd.route.opts.orig_ext" },
          5: { name: "Has responder IEEE address", filter: "zbee_nwk.cmd.route.opts.resp_ext" },
          6: multicast,
        },
      },
      requestId,
      originator: address("route.orig"),
      responder: address("route.resp"),
      pathCost,
      originatorIeee: ieeeIf(0x10, "route.orig_ext"),
      responderIeee: ieeeIf(0x20, "route.resp_ext"),
      tlvs: ifWhole(tlvs),
    },
    summary: "{originator} to {responder}, cost {pathCost}",
  },
  0x03: {
    name: "Network Status",
    fields: {
      status: { type: "enum8", values: NETWORK_STATUSES, filter: "zbee_nwk.cmd.status" },
      // Revision 23 has it only where the status is about an address.
      destination: { ...address("route.dest"), when: { remaining: 2 } },
      commandId: { type: "uint8", hex: true, optional: true, when: { field: "status", is: 0x13 } },
      tlvs: ifWhole(tlvs),
    },
    summary: "{status}[ for {destination}]",
  },
  0x04: {
    name: "Leave",
    fields: {
      options: {
        type: "map8",
        bits: {
          5: { name: "Rejoin", filter: "zbee_nwk.cmd.leave.rejoin" },
          6: { name: "Request", filter: "zbee_nwk.cmd.leave.request" },
          7: { name: "Remove children", filter: "zbee_nwk.cmd.leave.children" },
        },
      },
    },
  },
  0x05: {
    name: "Route Record",
    fields: {
      relayCount: { type: "uint8", filter: "zbee_nwk.cmd.relay_count" },
      relays: { ...address("relay_device"), count: { field: "relayCount" } },
    },
    summary: "relays: {relays}",
  },
  0x06: {
    name: "Rejoin Request",
    fields: {
      capabilities: {
        ...capabilities("zbee_nwk.cmd.cinfo", ["ffd", "power", "on_idle", "security", "alloc"]),
        filter: "zbee_nwk.cmd.cinfo",
      },
    },
    summary: "({capabilities})",
  },
  0x07: {
    name: "Rejoin Response",
    fields: { nwkAddress: address("addr"), status: { ...associationStatus, filter: "zbee_nwk.cmd.rejoin_status" } },
    summary: "{status}, address {nwkAddress}",
  },
  0x08: {
    name: "Link Status",
    fields: {
      options: {
        type: "map8",
        bits: {
          "0-4": { name: "Link count", filter: "zbee_nwk.cmd.link.count" },
          5: { name: "First frame", filter: "zbee_nwk.cmd.link.first" },
          6: { name: "Last frame", filter: "zbee_nwk.cmd.link.last" },
        },
      },
      links: {
        type: "record",
        count: { field: "options", mask: 0x1f },
        fields: {
          address: address("link.address"),
          costs: {
            type: "map8",
            bits: {
              "0-2": { name: "Incoming", filter: "zbee_nwk.cmd.link.incoming_cost" },
              "4-6": { name: "Outgoing", filter: "zbee_nwk.cmd.link.outgoing_cost" },
            },
          },
        },
      },
    },
    summary: "",
  },
  0x09: {
    name: "Network Report",
    fields: {
      options: {
        type: "map8",
        bits: {
          "0-4": { name: "Count", filter: "zbee_nwk.cmd.report.count" },
          "5-7": { name: "Type", values: { 0: "PAN id conflict" }, filter: "zbee_nwk.cmd.report.type" },
        },
      },
      extendedPanId,
      panIds: { type: "uint16", hex: true, count: { field: "options", mask: 0x1f }, filter: "zbee_nwk.panid" },
    },
    summary: "PAN id conflict: {panIds}",
  },
  0x0a: {
    name: "Network Update",
    fields: {
      options: {
        type: "map8",
        bits: {
          "0-4": { name: "Count", filter: "zbee_nwk.cmd.update.count" },
          "5-7": { name: "Type", values: { 0: "PAN id update" }, filter: "zbee_nwk.cmd.update.type" },
        },
      },
      extendedPanId,
      updateId: { type: "uint8", filter: "zbee_nwk.cmd.update.id" },
      newPanId: { type: "uint16", hex: true, filter: "zbee_nwk.panid" },
    },
    summary: "new PAN id {newPanId}",
  },
  0x0b: {
    name: "End Device Timeout Request",
    fields: {
      timeout: { type: "enum8", values: TIMEOUTS, filter: "zbee_nwk.cmd.ed_tmo_req" },
      configuration: { type: "map8", filter: "zbee_nwk.cmd.ed_config" },
    },
    summary: "{timeout}",
  },
  0x0c: {
    name: "End Device Timeout Response",
    fields: {
      status: {
        type: "enum8",
        values: { 0: "Success", 1: "Incorrect value" },
        filter: "zbee_nwk.cmd.ed_tmo_rsp_status",
      },
      parentInformation: {
        type: "map8",
        filter: "zbee_nwk.cmd.ed_prnt_info",
        bits: {
          0: { name: "Keep-alive by poll", filter: "zbee_nwk.cmd.ed_prnt_info.mac_data_poll_keepalive" },
          1: { name: "Keep-alive by timeout request", filter: "zbee_nwk.cmd.ed_prnt_info.ed_tmo_req_keepalive" },
          2: { name: "Power negotiation", filter: "zbee_nwk.cmd.power_negotiation_supported" },
        },
      },
    },
    summary: "{status}",
  },
  0x0d: {
    name: "Link Power Delta",
    fields: {
      options: {
        type: "map8",
        bits: {
          "0-1": {
            name: "Type",
            values: { 0: "Notification", 1: "Request", 2: "Response" },
            filter: "zbee_nwk.cmd.link_pwr_delta.type",
          },
        },
      },
      deltas: {
        type: "record",
        count: "uint8",
        fields: {
          address: address("link_pwr_delta.address"),
          delta: { type: "int8", unit: "dB", filter: "zbee_nwk.cmd.link_pwr_delta.power_delta" },
        },
      },
    },
  },
  0x0e: {
    name: "Network Commissioning Request",
    fields: {
      type: { type: "enum8", values: { 0: "Initial join", 1: "Rejoin" } },
      capabilities: "map8",
      tlvs: joinerTlvs,
    },
    summary: "{type}",
  },
  0x0f: {
    name: "Network Commissioning Response",
    fields: { nwkAddress: address("addr"), status: associationStatus, tlvs },
    summary: "{status}, {nwkAddress}",
  },
});
