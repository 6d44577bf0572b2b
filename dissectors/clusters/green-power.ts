// What proxies and sinks say to each other about Green Power devices (GPDs).
import { defineCluster, defineField, defineFields, seconds, status } from "../define.ts";

const addressing = { name: "Addressed by", values: { 0: "Source ID", 2: "IEEE address" } };
const level = {
  name: "Security level",
  values: { 0: "None", 1: "Short counter and MIC", 2: "Counter and MIC", 3: "Encrypted" },
};
const keyType = {
  name: "Key type",
  values: {
    0: "None",
    1: "Network key",
    2: "Group key",
    3: "Group key from the network key",
    4: "Individual key",
    7: "Derived individual key",
  },
};
const mode = {
  name: "Mode",
  values: { 0: "Full unicast", 1: "Derived group", 2: "Commissioned group", 3: "Lightweight unicast" },
};
const key = { type: "key128", secret: true } as const;
const address = defineField({ type: "uint16", hex: true });
const byIeee = { field: "options", mask: 0x07, is: 2 };
const sourceId = defineField({
  type: "uint32",
  label: "Source ID",
  hex: true,
  when: { field: "options", mask: 0x07, is: 0 },
  filter: "zbee_zcl_general.gp.src_id",
});
const gpd = defineFields({
  sourceId,
  ieeeAddress: { type: "EUI64", label: "IEEE address", when: byIeee, filter: "zbee_zcl_general.gp.gpd_ieee" },
  endpoint: { type: "uint8", when: byIeee, filter: "zbee_zcl_general.gp.endpoint" },
});
const ofGpd = "[{sourceId}][{ieeeAddress}]";
const frameCounter = defineField({ type: "uint32", filter: "zbee_zcl_general.gp.frame_cnt" });
const device = defineField({ type: "enum8", names: "gpdDevice", hex: true, filter: "zbee_zcl_general.gp.dev_id" });
const command = defineField({
  type: "uint8",
  names: "gpdCommand",
  hex: true,
  filter: "zbee_zcl_general.gp.command_id",
});
const payloadLength = defineField({
  type: "uint8",
  values: { 0xff: "None" },
  filter: "zbee_zcl_general.gp.payload_size",
});
const hasPayload = { field: "payloadLength", not: [0, 0xff] };
const payload = defineField({ type: "bytes", codec: "gpdPayload", when: hasPayload });
const gpdFrame = defineFields({ command, payloadLength, payload });
const readable = { field: "options", mask: 0x0230, not: 0x23 };
const unreadable = { field: "options", mask: 0x0230, is: 0x23 };
const proxy = defineField({ ...address, filter: "zbee_zcl_general.gp.gpp_short" });
const link = defineField({
  type: "map8",
  bits: {
    "0-5": "RSSI step",
    "6-7": { name: "Quality", values: { 0: "Poor", 1: "Moderate", 2: "High", 3: "Excellent" } },
  },
});

const groups = defineField({ type: "record", count: "uint8", fields: { group: address, alias: address } });
const securityOptions = defineField({ type: "map8", bits: { "0-1": level, "2-4": keyType } });
const sinkOptions = {
  "0-2": addressing,
  "3-4": mode,
  5: "Counts MAC sequence numbers",
  6: "Can receive",
  7: "Fixed location",
  8: "Assigned alias",
  9: "Uses security",
};
const sinkSecurity = { field: "options", mask: 0x0200 };
const sinkEntry = defineFields({
  ...gpd,
  device,
  groups: { ...groups, when: { field: "options", mask: 0x18, is: 2 } },
  alias: { ...address, when: { field: "options", mask: 0x0100 } },
  radius: "uint8",
  securityOptions: { ...securityOptions, when: sinkSecurity },
  frameCounter: { ...frameCounter, when: { field: "options", mask: 0x0220 } },
  key: { ...key, when: sinkSecurity },
});
const sinks = defineField({
  type: "record",
  count: "uint8",
  fields: { sinkIeeeAddress: "EUI64", sinkAddress: address },
});
const proxySecurity = { field: "options", mask: 0x4000 };
const extended = { field: "options", mask: 0x8000 };
const proxyEntry = defineFields({
  options: {
    type: "map16",
    bits: {
      "0-2": addressing,
      3: "Active",
      4: "Valid",
      5: "Counts MAC sequence numbers",
      6: "Lightweight unicast sinks",
      7: "Derived group sinks",
      8: "Commissioned group sinks",
      9: "First to forward",
      10: "In range",
      11: "Fixed location",
      12: "Has all unicast routes",
      13: "Assigned alias",
      14: "Uses security",
      15: "Extended options",
    },
  },
  ...gpd,
  alias: { ...address, when: { field: "options", mask: 0x2000 } },
  securityOptions: { ...securityOptions, when: proxySecurity },
  frameCounter: { ...frameCounter, when: { field: "options", mask: 0x4020 } },
  key: { ...key, when: proxySecurity },
  lightweightSinks: { ...sinks, when: { field: "options", mask: 0x0040 } },
  groups: { ...groups, when: { field: "options", mask: 0x0100 } },
  radius: "uint8",
  searchCounter: { type: "uint8", when: { field: "options", mask: 0x0018, not: 3 } },
  extendedOptions: { type: "map16", bits: { 0: "Full unicast sinks" }, when: extended },
  unicastSinks: { ...sinks, when: [extended, { field: "extendedOptions", mask: 0x01 }] },
});
const tableRequest = defineFields({
  options: {
    type: "map8",
    bits: { "0-2": addressing, "3-4": { name: "Look up", values: { 0: "By device", 1: "By index" } } },
  },
  device: { type: "record", fields: gpd, when: { field: "options", mask: 0x18, is: 0 } },
  index: { type: "uint8", when: { field: "options", mask: 0x18, is: 1 } },
});
const tablePart = defineFields({ status, totalEntries: "uint8", startIndex: "uint8" });
const tableSummary = "{status}, {totalEntries} entries";
const translation = defineFields({
  command,
  zigbeeEndpoint: "uint8",
  profile: { ...address, names: "profile" },
  cluster: "clusterId",
  zigbeeCommand: { type: "uint8", hex: true },
  payloadLength: { type: "uint8", values: { 0xfe: "As the device sends it", 0xff: "Copied from the device" } },
  payload: { type: "bytes", length: { field: "payloadLength" }, when: { field: "payloadLength", not: [0xfe, 0xff] } },
});

const addsSink = { field: "options", mask: 0x10, is: 0 };
const unicastSink = [addsSink, { field: "options", mask: 0x60, is: [0, 3] }];
const application = { field: "options", mask: 0x0400 };
const hasClusters = [application, { field: "contents", mask: 0x08 }];

const functionality = {
  type: "map24",
  bits: {
    0: "Green Power",
    1: "Direct communication",
    2: "Derived groupcast",
    3: "Commissioned groupcast",
    4: "Full unicast",
    5: "Lightweight unicast",
    6: "Proximity bidirectional",
    7: "Multi-hop bidirectional",
    8: "Proxy table maintenance",
    9: "Proximity commissioning",
    10: "Multi-hop commissioning",
    11: "Tool-based commissioning",
    12: "Device maintenance",
    13: "No security",
    14: "Security level 1",
    15: "Security level 2",
    16: "Security level 3",
    17: "Sink table forwarding",
    18: "Translation table",
    19: "IEEE addressing",
    20: "Compact reports",
  },
} as const;
// The tables hold the devices' keys.
const table = { type: "octstr16", secret: true } as const;
const shared = {
  0x0020: { name: "SharedSecurityKeyType", type: "map8", bits: { "0-2": keyType } },
  0x0021: { name: "SharedSecurityKey", ...key },
  0x0022: { name: "LinkKey", ...key },
} as const;

export default defineCluster({
  id: 0x0021,
  name: "Green Power",
  attributes: {
    0x0000: { name: "MaxSinkTableEntries", type: "uint8" },
    0x0001: { name: "SinkTable", ...table },
    0x0002: { name: "CommunicationMode", type: "map8", bits: { "0-1": mode } },
    0x0003: {
      name: "CommissioningExitMode",
      type: "map8",
      bits: { 0: "When the window ends", 1: "On the first pairing", 2: "On command" },
    },
    0x0004: { name: "CommissioningWindow", type: "uint16", ...seconds },
    0x0005: {
      name: "SecurityLevel",
      type: "map8",
      bits: { "0-1": level, 2: "Keys protected by the link key", 3: "Involve the trust centre" },
    },
    0x0006: { name: "SinkFunctionality", ...functionality },
    0x0007: { name: "SinkActiveFunctionality", ...functionality },
    ...shared,
  },
  clientAttributes: {
    0x0010: { name: "MaxProxyTableEntries", type: "uint8" },
    0x0011: { name: "ProxyTable", ...table },
    0x0012: { name: "NotificationRetryNumber", type: "uint8" },
    0x0013: { name: "NotificationRetryTimer", type: "uint8", unit: "ms" },
    0x0014: { name: "MaxSearchCounter", type: "uint8" },
    0x0015: { name: "BlockedGPDID", type: "octstr16" },
    0x0016: { name: "ProxyFunctionality", ...functionality },
    0x0017: { name: "ProxyActiveFunctionality", ...functionality },
    ...shared,
  },
  toServer: {
    0x00: {
      name: "GP Notification",
      fields: {
        options: {
          type: "map16",
          bits: {
            "0-2": addressing,
            3: "Also unicast",
            4: "Also derived group",
            5: "Also commissioned group",
            "6-7": level,
            "8-10": keyType,
            11: "Receives after sending",
            12: "Queue full",
            13: "Bidirectional",
            14: "Proxy information",
          },
        },
        ...gpd,
        frameCounter,
        ...gpdFrame,
        // Proxies older than the information bit add these two when the device listens after sending.
        proxy: { ...proxy, optional: true },
        link,
      },
      response: 0x00,
      responseOptional: true,
      summary: "{command} from [{sourceId}][{ieeeAddress}]",
    },
    0x01: {
      name: "GP Pairing Search",
      fields: {
        options: {
          type: "map16",
          bits: {
            "0-2": addressing,
            3: "Unicast sinks",
            4: "Derived group sinks",
            5: "Commissioned group sinks",
            6: "Frame counter",
            7: "Key",
          },
        },
        ...gpd,
      },
      response: 0x01,
      responseOptional: true,
      summary: ofGpd,
    },
    0x03: {
      name: "GP Tunneling Stop",
      fields: {
        options: { type: "map8", bits: { "0-2": addressing, 3: "Also derived group", 4: "Also commissioned group" } },
        ...gpd,
        frameCounter,
        proxy,
        link,
      },
      summary: ofGpd,
    },
    0x04: {
      name: "GP Commissioning Notification",
      fields: {
        options: {
          type: "map16",
          bits: {
            "0-2": addressing,
            3: "Receives after sending",
            "4-5": level,
            "6-8": keyType,
            9: "Security failed",
            10: "Bidirectional",
            11: "Proxy information",
          },
        },
        ...gpd,
        frameCounter,
        // A proxy that lacks the key passes the command on as it came.
        command: { ...command, when: readable },
        encryptedCommand: { type: "data8", codec: "gpdEncrypted", when: unreadable },
        payloadLength,
        payload: { ...payload, when: [hasPayload, readable] },
        encryptedPayload: { type: "bytes", length: { field: "payloadLength" }, when: [hasPayload, unreadable] },
        proxy: { ...proxy, when: { field: "options", mask: 0x0808 }, optional: true },
        link: { ...link, when: { field: "options", mask: 0x0808 } },
        mic: { type: "uint32", label: "MIC", hex: true, when: { field: "options", mask: 0x0200 } },
      },
      summary: "{command} from [{sourceId}][{ieeeAddress}]",
    },
    0x05: {
      name: "GP Sink Commissioning Mode",
      fields: {
        options: {
          type: "map8",
          bits: {
            0: "Enter",
            1: "Involve the manager in security",
            2: "Involve the manager in pairing",
            3: "Involve proxies",
          },
        },
        securityManager: address,
        pairingManager: address,
        sinkEndpoint: "uint8",
      },
    },
    0x07: {
      name: "GP Translation Table Update",
      fields: {
        options: {
          type: "map16",
          bits: {
            "0-2": addressing,
            "3-4": { name: "Action", values: { 0: "Add", 1: "Replace", 2: "Remove" } },
            "5-7": "Translations",
            8: "Additional information",
          },
        },
        ...gpd,
        translations: {
          type: "record",
          count: "rest",
          fields: {
            index: "uint8",
            ...translation,
            additional: { type: "bytes", length: "uint8", when: { field: "options", mask: 0x0100 } },
          },
        },
      },
      summary: ofGpd,
    },
    0x08: { name: "GP Translation Table Request", asksOnly: true, fields: { startIndex: "uint8" }, response: 0x08 },
    0x09: {
      name: "GP Pairing Configuration",
      fields: {
        actions: {
          type: "map8",
          bits: {
            "0-2": {
              name: "Action",
              values: {
                0: "None",
                1: "Extend",
                2: "Replace",
                3: "Remove a pairing",
                4: "Remove the device",
                5: "Describe",
              },
            },
            3: "Send GP Pairing",
          },
        },
        options: { type: "map16", bits: { ...sinkOptions, 10: "Application information" } },
        ...sinkEntry,
        endpointCount: { type: "uint8", values: { 0xfd: "None, raw", 0xfe: "Chosen by the sink", 0xff: "All" } },
        endpoints: {
          type: "uint8",
          count: { field: "endpointCount" },
          when: { field: "endpointCount", not: [0xfd, 0xfe, 0xff] },
        },
        contents: {
          type: "map8",
          bits: {
            0: "Manufacturer",
            1: "Model",
            2: "Commands",
            3: "Clusters",
            4: "Switch information",
            5: "Description follows",
          },
          when: application,
        },
        manufacturerCode: { ...address, names: "manufacturer", when: [application, { field: "contents", mask: 0x01 }] },
        model: { ...address, when: [application, { field: "contents", mask: 0x02 }] },
        commands: { ...command, count: "uint8", when: [application, { field: "contents", mask: 0x04 }] },
        clusterCounts: { type: "map8", bits: { "0-3": "Servers", "4-7": "Clients" }, when: hasClusters },
        serverClusters: { type: "clusterId", count: { field: "clusterCounts", mask: 0x0f }, when: hasClusters },
        clientClusters: { type: "clusterId", count: { field: "clusterCounts", mask: 0xf0 }, when: hasClusters },
        switch: { type: "bytes", length: "uint8", when: [application, { field: "contents", mask: 0x10 }] },
        description: { type: "bytes", when: { field: "actions", mask: 0x07, is: 5 } },
      },
      summary: "[{sourceId}][{ieeeAddress}]: {actions}",
    },
    0x0a: { name: "GP Sink Table Request", asksOnly: true, fields: tableRequest, response: 0x0a },
    0x0b: {
      name: "GP Proxy Table Response",
      fields: { ...tablePart, entries: { type: "record", count: "uint8", fields: proxyEntry } },
      summary: tableSummary,
    },
  },
  toClient: {
    0x00: {
      name: "GP Notification Response",
      fields: {
        options: { type: "map8", bits: { "0-2": addressing, 3: "First to forward", 4: "No pairing" } },
        ...gpd,
        frameCounter,
      },
      summary: ofGpd,
    },
    0x01: {
      name: "GP Pairing",
      fields: {
        options: {
          type: "map24",
          bits: {
            "0-2": addressing,
            3: "Add sink",
            4: "Remove device",
            "5-6": mode,
            7: "Fixed location",
            8: "Counts MAC sequence numbers",
            "9-10": level,
            "11-13": keyType,
            14: "Counter present",
            15: "Key present",
            16: "Alias present",
            17: "Radius present",
          },
        },
        ...gpd,
        sinkIeeeAddress: {
          type: "EUI64",
          label: "Sink IEEE address",
          when: unicastSink,
          filter: "zbee_zcl_general.gp.sink_ieee",
        },
        sinkAddress: { ...address, when: unicastSink, filter: "zbee_zcl_general.gp.sink_nwk" },
        sinkGroup: {
          ...address,
          when: [addsSink, { field: "options", mask: 0x60, is: [1, 2] }],
          filter: "zbee_zcl_general.gp.sink_grp",
        },
        device: { ...device, when: { field: "options", mask: 0x08 } },
        frameCounter: { ...frameCounter, when: { field: "options", mask: 0x4000 } },
        key: { ...key, when: { field: "options", mask: 0x8000 }, filter: "zbee_zcl_general.gp.gpd_key" },
        alias: { ...address, when: { field: "options", mask: 0x10000 } },
        radius: { type: "uint8", when: { field: "options", mask: 0x20000 } },
      },
      summary: "[{sourceId}][{ieeeAddress}][ with {sinkAddress}][ with group {sinkGroup}]",
    },
    0x02: {
      name: "GP Proxy Commissioning Mode",
      fields: {
        options: {
          type: "map8",
          bits: {
            0: { name: "Action", values: { 0: "Exit", 1: "Enter" } },
            1: "Ends with the window",
            2: "Ends on the first pairing",
            3: "Ends on command",
            4: "Channel present",
            5: "Unicast",
          },
        },
        window: { type: "uint16", ...seconds, when: { field: "options", mask: 0x02 }, optional: true },
        channel: { type: "uint8", when: { field: "options", mask: 0x10 } },
      },
      summary: "{options}[, window {window}]",
    },
    0x06: {
      name: "GP Response",
      fields: {
        options: { type: "map8", bits: { "0-2": addressing, 3: "Send on endpoint match" } },
        selectedSender: address,
        channel: { type: "uint8", offset: 11 },
        ...gpd,
        ...gpdFrame,
      },
      summary: "{command} to [{sourceId}][{ieeeAddress}]",
    },
    0x08: {
      name: "GP Translation Table Response",
      fields: {
        status,
        options: { type: "map8", bits: { "0-2": addressing, 3: "Additional information" } },
        totalEntries: "uint8",
        startIndex: "uint8",
        entries: {
          type: "record",
          count: "uint8",
          fields: {
            ...gpd,
            ...translation,
            additional: { type: "bytes", length: "uint8", when: { field: "options", mask: 0x08 } },
          },
        },
      },
      summary: tableSummary,
    },
    0x0a: {
      name: "GP Sink Table Response",
      fields: {
        ...tablePart,
        entries: {
          type: "record",
          count: "uint8",
          fields: { options: { type: "map16", bits: sinkOptions }, ...sinkEntry },
        },
      },
      summary: tableSummary,
    },
    0x0b: { name: "GP Proxy Table Request", asksOnly: true, fields: tableRequest, response: 0x0b },
  },
});
