import { defineCluster, onSuccess, status } from "../define.ts";

const size = { type: "uint16", unit: "bytes" } as const;
const timeout = { type: "uint16", unit: "ms" } as const;
const shortIndicator = { field: "options", mask: 0x02, is: 0 };
const longIndicator = { field: "options", mask: 0x02 };
const shortIds = { field: "options", mask: 0x01, is: 0 };
const longIds = { field: "options", mask: 0x01 };

export default defineCluster({
  id: 0x0016,
  name: "Partition",
  attributes: {
    0x0000: { name: "MaximumIncomingTransferSize", ...size },
    0x0001: { name: "MaximumOutgoingTransferSize", ...size },
    0x0002: { name: "PartitionedFrameSize", ...size, type: "uint8" },
    0x0003: { name: "LargeFrameSize", ...size },
    0x0004: { name: "NumberOfACKFrame", type: "uint8" },
    0x0005: { name: "NACKTimeout", ...timeout },
    0x0006: { name: "InterframeDelay", ...timeout, type: "uint8" },
    0x0007: { name: "NumberOfSendRetries", type: "uint8" },
    0x0008: { name: "SenderTimeout", ...timeout },
    0x0009: { name: "ReceiverTimeout", ...timeout },
  },
  toServer: {
    0x00: {
      name: "Transfer Partitioned Frame",
      fields: {
        options: { type: "map8", bits: { 0: "First block", 1: "Two-byte indicator" } },
        indicator: { type: "uint8", when: shortIndicator },
        longIndicator: { type: "uint16", when: longIndicator },
        frame: "octstr",
      },
    },
    0x01: {
      name: "Read Handshake Parameters",
      asksOnly: true,
      fields: { cluster: "clusterId", attributes: { type: "attribId", count: "rest" } },
      response: 0x01,
    },
    0x02: {
      name: "Write Handshake Parameters",
      fields: {
        cluster: "clusterId",
        parameters: {
          type: "record",
          count: "rest",
          fields: { attribute: "attribId", dataType: { type: "dataType" }, value: { type: "any" } },
        },
      },
    },
  },
  toClient: {
    0x00: {
      name: "Multiple ACK",
      fields: {
        options: { type: "map8", bits: { 0: "Two-byte ids" } },
        firstFrame: { type: "uint8", when: shortIds },
        longFirstFrame: { type: "uint16", when: longIds },
        missing: { type: "uint8", count: "rest", when: shortIds },
        longMissing: { type: "uint16", count: "rest", when: longIds },
      },
    },
    0x01: {
      name: "Read Handshake Parameters Response",
      fields: {
        cluster: "clusterId",
        parameters: {
          type: "record",
          count: "rest",
          fields: {
            attribute: "attribId",
            status,
            dataType: { type: "dataType", when: onSuccess },
            value: { type: "any", when: onSuccess },
          },
        },
      },
    },
  },
});
