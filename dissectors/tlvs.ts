// Revision 23 lets tagged values (TLVs) follow the fixed fields of a beacon or a command of any layer. Tags from 64 up
// mean the same everywhere, and each command has its own below that. docs/revision-23.md says where the layouts are from.
import type { FieldDefinition, Fields } from "./define.ts";

export interface TlvDefinition {
  name: string;
  /** Without them its value stays bytes. No two TLVs of one command may share a key. */
  fields?: Record<string, FieldDefinition>;
}

type TlvTable = Record<number, TlvDefinition>;

/** A tag, a length and one byte. */
const SHORTEST_TLV_BYTES = 3;
const PASSPHRASE = 69;

const GLOBAL_TLVS: TlvTable = {
  64: {
    name: "Manufacturer specific",
    fields: { manufacturer: { type: "uint16", names: "manufacturer" }, content: { type: "bytes" } },
  },
  65: {
    name: "Supported key negotiation methods",
    fields: {
      protocols: { type: "map8", bits: { 0: "Static key request", 1: "SPEKE with AES-MMO", 2: "SPEKE with SHA-256" } },
      secrets: {
        type: "map8",
        bits: { 0: "Token", 1: "Install code", 2: "Passcode", 3: "Basic access key", 4: "Administrative access key" },
      },
      source: { type: "EUI64", optional: true },
    },
  },
  66: { name: "PAN ID conflict report", fields: { conflicts: { type: "uint16" } } },
  67: { name: "Next PAN ID", fields: { nextPanId: { type: "uint16", hex: true } } },
  68: {
    name: "Next channel change",
    fields: {
      nextChannel: {
        type: "map32",
        values: Object.fromEntries(Array.from({ length: 16 }, (_, index) => [2 ** (11 + index), `${11 + index}`])),
      },
    },
  },
  [PASSPHRASE]: { name: "Symmetric passphrase" },
  70: {
    name: "Router information",
    fields: {
      router: {
        type: "map16",
        bits: {
          0: "Reaches the hub",
          1: "Up for a day",
          2: "Preferred parent",
          3: "Battery backup",
          4: "Enhanced beacon requests",
          5: "Keep-alive by poll",
          6: "Keep-alive by timeout request",
          7: "Power negotiation",
        },
      },
    },
  },
  71: {
    name: "Fragmentation parameters",
    fields: {
      node: { type: "uint16", hex: true },
      fragmentation: { type: "map8", bits: { 0: "Supported" }, optional: true },
      largestMessage: { type: "uint16", unit: "bytes", optional: true },
    },
  },
  72: { name: "Joiner encapsulation" },
  73: { name: "Beacon appendix encapsulation" },
  75: {
    name: "Configuration parameters",
    fields: {
      configuration: {
        type: "map16",
        bits: { 0: "Restricted ZDO", 1: "Keys only under a link key", 2: "Leave requests allowed" },
      },
    },
  },
  76: { name: "Device capability extension" },
};

function recordOf(table: TlvTable): Fields {
  const tags = Object.entries(table).map(([tag, tlv]) => ({ tag: Number(tag), ...tlv }));
  const values = tags.flatMap(({ tag, fields = {} }) =>
    Object.entries(fields).map(([key, field]) => [key, { ...field, when: { field: "tag", is: tag } }]),
  );
  return {
    tag: { type: "enum8", values: Object.fromEntries(tags.map(({ tag, name }) => [tag, name])) },
    lengthLessOne: "uint8",
    data: {
      type: "bytes",
      codec: "tlvValue",
      fields: Object.fromEntries(values),
      when: { field: "tag", not: PASSPHRASE },
    },
    passphrase: { type: "key128", secret: true, when: { field: "tag", is: PASSPHRASE } },
  };
}

/** The TLVs of a command that has these of its own. */
export const tlvsWith = (own: TlvTable): FieldDefinition => ({
  type: "record",
  label: "TLVs",
  count: "rest",
  when: { remaining: SHORTEST_TLV_BYTES },
  fields: recordOf({ ...own, ...GLOBAL_TLVS }),
});

export const tlvs = tlvsWith({});

/** For a command that passes another device's TLVs on, inside the one with this tag. */
function wrapping(tag: number): FieldDefinition {
  const wrapper = { ...GLOBAL_TLVS[tag], fields: { tlvs } };
  return { ...tlvs, fields: recordOf({ ...GLOBAL_TLVS, [tag]: wrapper }) };
}

export const joinerTlvs = wrapping(72);
export const beaconAppendixTlvs = wrapping(73);

/** For a command older than revision 23, after which other bytes may follow. Only whole TLVs are taken for TLVs. */
export const ifWhole = (list: FieldDefinition): FieldDefinition => ({ ...list, count: undefined, codec: "wholeTlvs" });
