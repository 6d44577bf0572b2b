// Tuya's datapoints, each a number, a kind, a length and a value, all big-endian; its times and versions.
import type { Codec, CodecReader } from "../layout/codec.ts";
import { type DataType, TYPE } from "../layout/data-types.ts";
import { Item } from "../layout/item.ts";
import { calendarOf, ZIGBEE_EPOCH } from "../layout/meaning.ts";
import { Shape } from "../layout/shape.ts";
import { entryItem, integerType, isInteger, readBigEndian } from "./packed.ts";

const Kind = { raw: 0, boolean: 1, number: 2, text: 3, enumeration: 4, bitmap: 5 } as const;

/** Undefined when the kind is unknown or cannot have that size. */
function typeOfKind(kind: number, size: number): DataType | undefined {
  switch (kind) {
    case Kind.raw:
      return TYPE.octstr;
    case Kind.boolean:
      return size === 1 ? TYPE.bool : undefined;
    case Kind.number:
      return size === 4 ? TYPE.int32 : integerType("int", size);
    case Kind.text:
      return TYPE.string;
    case Kind.enumeration:
      return size === 1 ? TYPE.enum8 : undefined;
    case Kind.bitmap:
      return integerType("map", size);
    default:
      return undefined;
  }
}

/** A datapoint is named by the field's `entries`, or else by the cluster's attribute with its number. */
function readDatapoint(body: CodecReader, into: Item[], list: Shape): void {
  const { reader } = body;
  const start = reader.offset;
  const id = reader.unsigned(1, list.label);
  const entry = list.entry(id);
  const attribute = entry ? undefined : body.definitions.attribute(body.packet, body.cluster, id)?.found;
  const shape = entry ?? attribute?.shape ?? new Shape("value", { type: "any", label: `DP${id}` });
  const kind = reader.unsigned(1, shape.label);
  const size = reader.unsigned(2, shape.label, true);
  const sent = typeOfKind(kind, size);
  // Some products fill only the low half of a number, so that -5 arrives as 65531.
  const isNarrower =
    kind === Kind.number && shape.type !== undefined && isInteger(shape.type) && shape.type.size < size;
  const item = entryItem(id, shape, start);
  item.origin = attribute?.origin;
  readBigEndian(reader, item, size, entry?.type ?? (isNarrower ? shape.type : sent), kind !== Kind.raw);
  into.push(item);
  if (sent === undefined) {
    reader.problem(
      "warning",
      `${shape.label} has kind ${kind} and length ${size}, which Tuya does not define`,
      start,
      reader.offset,
    );
  }
}

export const readTuyaDatapoints: Codec = (body, into, key, shape) => {
  const list = body.open(into, key, shape, "list");
  while (body.reader.remaining > 0) readDatapoint(body, list.children, shape);
  list.end = body.reader.offset;
};

/** Products count from 1970 or from 2000. This is 2014 for the first and 2044 for the second. */
const EARLIEST_UNIX_TIME_S = 1_400_000_000;

export const readTuyaTime: Codec = (body, into, key, shape) => {
  const item = body.readValue(into, key, shape, TYPE.uint32);
  if ((item.raw as number) < EARLIEST_UNIX_TIME_S) return;
  const since2000 = new Item(key, shape, item.start);
  since2000.type = item.type;
  since2000.raw = (item.raw as number) - ZIGBEE_EPOCH;
  item.name = calendarOf(since2000);
};

/** Two bits, two bits and four: 0x4a is 1.0.10. */
export const readTuyaVersion: Codec = (body, into, key, shape) => {
  const item = body.readValue(into, key, shape, TYPE.uint8);
  const packed = item.raw as number;
  item.name = `${packed >> 6}.${(packed >> 4) & 3}.${packed & 15}`;
};
