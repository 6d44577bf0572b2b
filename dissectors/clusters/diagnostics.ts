import { defineCluster } from "../define.ts";

// A counter that has reached its top still means that number.
const counter16 = { type: "uint16", invalid: false } as const;
const counter32 = { type: "uint32", invalid: false } as const;

export default defineCluster({
  id: 0x0b05,
  name: "Diagnostics",
  attributes: {
    0x0000: { name: "NumberOfResets", ...counter16 },
    0x0001: { name: "PersistentMemoryWrites", ...counter16 },
    0x0100: { name: "MacRxBcast", ...counter32 },
    0x0101: { name: "MacTxBcast", ...counter32 },
    0x0102: { name: "MacRxUcast", ...counter32 },
    0x0103: { name: "MacTxUcast", ...counter32 },
    0x0104: { name: "MacTxUcastRetry", ...counter16 },
    0x0105: { name: "MacTxUcastFail", ...counter16 },
    0x0106: { name: "APSRxBcast", ...counter16 },
    0x0107: { name: "APSTxBcast", ...counter16 },
    0x0108: { name: "APSRxUcast", ...counter16 },
    0x0109: { name: "APSTxUcastSuccess", ...counter16 },
    0x010a: { name: "APSTxUcastRetry", ...counter16 },
    0x010b: { name: "APSTxUcastFail", ...counter16 },
    0x010c: { name: "RouteDiscInitiated", ...counter16 },
    0x010d: { name: "NeighborAdded", ...counter16 },
    0x010e: { name: "NeighborRemoved", ...counter16 },
    0x010f: { name: "NeighborStale", ...counter16 },
    0x0110: { name: "JoinIndication", ...counter16 },
    0x0111: { name: "ChildMoved", ...counter16 },
    0x0112: { name: "NWKFCFailure", ...counter16 },
    0x0113: { name: "APSFCFailure", ...counter16 },
    0x0114: { name: "APSUnauthorizedKey", ...counter16 },
    0x0115: { name: "NWKDecryptFailures", ...counter16 },
    0x0116: { name: "APSDecryptFailures", ...counter16 },
    0x0117: { name: "PacketBufferAllocateFailures", ...counter16 },
    0x0118: { name: "RelayedUcast", ...counter16 },
    0x0119: { name: "PhyToMACQueueLimitReached", ...counter16 },
    0x011a: { name: "PacketValidateDropCount", ...counter16 },
    0x011b: { name: "AverageMACRetryPerAPSMessageSent", type: "uint16" },
    0x011c: { name: "LastMessageLQI", type: "uint8", invalid: false },
    0x011d: { name: "LastMessageRSSI", type: "int8", unit: "dBm" },
  },
});
