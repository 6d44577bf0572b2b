import { defineCluster, defineField, defineFields, seconds } from "../define.ts";

const protocol = defineField({
  type: "enum8",
  values: {
    0: "DLMS/COSEM",
    1: "IEC 61107",
    2: "ANSI C12",
    3: "M-Bus",
    4: "SML",
    5: "ClimateTalk",
    6: "GB-HRGP",
    200: "Manufacturer specific",
  },
});
const manufacturerCode = defineField({ type: "uint16", names: "manufacturer", hex: true });
const size = defineField({ type: "uint16", unit: "bytes" });
const tunnel = defineFields({ tunnelId: "uint16" });
const transfer = { name: "Transfer Data", fields: { ...tunnel, data: "bytes" } } as const;
const error = {
  name: "Transfer Data Error",
  fields: { ...tunnel, error: { type: "uint8", values: { 0: "No such tunnel", 1: "Wrong device", 2: "Overflow" } } },
} as const;
const acknowledge = { name: "Ack Transfer Data", fields: { ...tunnel, spaceLeft: size } };
const ready = { name: "Ready Data", fields: { ...tunnel, spaceLeft: size } };

export default defineCluster({
  id: 0x0704,
  name: "Tunneling",
  attributes: {
    0x0000: { name: "CloseTunnelTimeout", type: "uint16", ...seconds, invalid: false },
  },
  toServer: {
    0x00: {
      name: "Request Tunnel",
      asksOnly: true,
      fields: { protocol, manufacturerCode, flowControl: "bool", maxIncomingTransfer: { ...size, optional: true } },
      response: 0x00,
      summary: "for {protocol}",
    },
    0x01: { name: "Close Tunnel", fields: tunnel },
    0x02: transfer,
    0x03: error,
    0x04: acknowledge,
    0x05: ready,
    0x06: { name: "Get Supported Tunnel Protocols", asksOnly: true, fields: { offset: "uint8" }, response: 0x05 },
  },
  toClient: {
    0x00: {
      name: "Request Tunnel Response",
      fields: {
        ...tunnel,
        status: {
          type: "uint8",
          values: {
            0: "Success",
            1: "Busy",
            2: "No more tunnel IDs",
            3: "Protocol not supported",
            4: "Flow control not supported",
          },
        },
        maxIncomingTransfer: { ...size, optional: true },
      },
      summary: "{status}, tunnel {tunnelId}",
    },
    0x01: transfer,
    0x02: error,
    0x03: acknowledge,
    0x04: ready,
    0x05: {
      name: "Supported Tunnel Protocols Response",
      fields: {
        complete: "bool",
        protocols: { type: "record", count: "uint8", fields: { manufacturerCode, protocol } },
      },
    },
    0x06: { name: "Tunnel Closure Notification", fields: tunnel },
  },
});
