import type { DataTypeName } from "../define.ts";

export type Encoding =
  | "none"
  | "unsigned"
  | "signed"
  | "boolean"
  | "float"
  | "bytes"
  | "ieee"
  | "octets"
  | "characters"
  | "sequence"
  | "structure";

export interface DataType {
  id: number;
  name: DataTypeName;
  encoding: Encoding;
  /** In bytes; for a string, of its length prefix. */
  size: number;
  /** Analog values are reported when they change by an amount, discrete ones on any change. */
  analog: boolean;
  /** The raw value that the ZCL reserves for "no value". */
  noValue: number | string | undefined;
  /** Wireshark's field for an attribute value of this type. */
  filter: string | undefined;
}

/** Integers beyond 2^53 are decimal text. */
export const rawInteger = (value: bigint): number | string =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();

function type(
  id: number,
  name: string,
  encoding: Encoding,
  size: number,
  filter?: string,
  analog = false,
  noValue?: number | string,
): DataType {
  return {
    id,
    name: name as DataTypeName,
    encoding,
    size,
    analog,
    noValue,
    filter: filter && `zbee_zcl.attr.${filter}`,
  };
}

function ofSize(size: number): DataType[] {
  const bits = 8 * size;
  const signedFilter = bits > 32 ? "int64" : `int${bits}`;
  return [
    type(0x07 + size, `data${bits}`, "unsigned", size),
    type(0x17 + size, `map${bits}`, "unsigned", size, `bitmap${bits}`),
    type(0x1f + size, `uint${bits}`, "unsigned", size, `uint${bits}`, true, rawInteger((1n << BigInt(bits)) - 1n)),
    type(0x27 + size, `int${bits}`, "signed", size, signedFilter, true, rawInteger(-(1n << BigInt(bits - 1)))),
  ];
}

export const DATA_TYPES: DataType[] = [
  ...[1, 2, 3, 4, 5, 6, 7, 8].flatMap(ofSize),
  type(0x00, "nodata", "none", 0),
  type(0x10, "bool", "boolean", 1, "boolean", false, 0xff),
  type(0x30, "enum8", "unsigned", 1, "uint8", false, 0xff),
  type(0x31, "enum16", "unsigned", 2, "uint16", false, 0xffff),
  type(0x38, "semi", "float", 2, "float", true),
  type(0x39, "single", "float", 4, "float", true),
  type(0x3a, "double", "float", 8, "float", true),
  type(0x41, "octstr", "octets", 1, "ostr"),
  type(0x42, "string", "characters", 1, "str"),
  type(0x43, "octstr16", "octets", 2, "ostr"),
  type(0x44, "string16", "characters", 2, "str"),
  type(0x48, "array", "sequence", 0),
  type(0x4c, "struct", "structure", 0),
  type(0x50, "set", "sequence", 0),
  type(0x51, "bag", "sequence", 0),
  type(0xe0, "ToD", "unsigned", 4, undefined, true, 0xffffffff),
  type(0xe1, "date", "unsigned", 4, undefined, true, 0xffffffff),
  type(0xe2, "UTC", "unsigned", 4, undefined, true, 0xffffffff),
  type(0xe8, "clusterId", "unsigned", 2, "cid", false, 0xffff),
  type(0xe9, "attribId", "unsigned", 2, undefined, false, 0xffff),
  type(0xea, "bacOID", "unsigned", 4, undefined, false, 0xffffffff),
  type(0xf0, "EUI64", "ieee", 8, undefined, false, "ff:ff:ff:ff:ff:ff:ff:ff"),
  type(0xf1, "key128", "bytes", 16),
  type(0xff, "unk", "none", 0),
];

const BY_ID: (DataType | undefined)[] = new Array(256);
for (const dataType of DATA_TYPES) BY_ID[dataType.id] = dataType;

export const dataTypeWithId = (id: number): DataType | undefined => BY_ID[id];
export const TYPE = Object.fromEntries(DATA_TYPES.map((dataType) => [dataType.name, dataType])) as Record<
  DataTypeName,
  DataType
>;
export const DATA_TYPE_NAMES = Object.fromEntries(DATA_TYPES.map(({ id, name }) => [id, name]));
