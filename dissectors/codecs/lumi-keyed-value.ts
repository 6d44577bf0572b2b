// Aqara's pet feeder passes its own big-endian protocol through one attribute: a header, a key, a length and a value.
import type { Codec, CodecReader } from "../layout/codec.ts";
import { TYPE } from "../layout/data-types.ts";
import { Item } from "../layout/item.ts";
import { Shape } from "../layout/shape.ts";
import { hexNumber } from "../notation.ts";
import { entryItem, integerType, readBigEndian, unpack } from "./packed.ts";

const HEADER = new Shape("header", { type: "bytes" });
const HEADER_SIZE = 3;
const KEY_SIZE = 4;

const FEED_REPORT_KEY = 0x041502bc;
const FEED_SOURCE = new Shape("source", { type: "uint8", values: { 0: "Schedule", 1: "Manual", 2: "Remote" } });
const FEED_SIZE = new Shape("size", { type: "uint8" });

function readKeyedValue(body: CodecReader, into: Item[], parent: Shape): void {
  const { reader } = body;
  // The feeder also sends bare acknowledgements, which stay bytes.
  if (reader.remaining <= HEADER_SIZE + KEY_SIZE) return;
  body.readBytes(into, HEADER.key, HEADER, HEADER_SIZE).minor = true;
  const start = reader.offset;
  const id = reader.unsigned(KEY_SIZE, parent.label, true);
  const size = reader.unsigned(1, parent.label);
  const shape = parent.entry(id) ?? new Shape("value", { type: "any", label: `Key ${hexNumber(id, 8)}` });
  const item = entryItem(id, shape, start);
  const valueStart = reader.offset;
  readBigEndian(reader, item, size, shape.type ?? (size <= 4 ? integerType("uint", size) : undefined), true);
  into.push(item);
  if (id === FEED_REPORT_KEY) addFeedReport(item, valueStart);
}

/** The text is two pairs of decimal digits: what asked for the feed, and how many portions. */
function addFeedReport(item: Item, start: number): void {
  const text = String(item.raw);
  if (item.form !== "text" || !/^\d{4}$/.test(text)) return;
  item.children = [FEED_SOURCE, FEED_SIZE].map((shape, index) => {
    const part = new Item(shape.key, shape, start + 2 * index);
    part.end = part.start + 2;
    part.form = "number";
    part.raw = Number(text.slice(2 * index, 2 * index + 2));
    return part;
  });
}

export const readLumiKeyedValue: Codec = (body, into, key, shape, type = TYPE.octstr) => {
  const { reader } = body;
  const size = reader.bytes[reader.offset];
  if (type !== TYPE.octstr || !(size < reader.remaining)) {
    body.readValue(into, key, shape, type);
    return;
  }
  const item = new Item(key, shape, reader.take(1, shape.label));
  item.type = type;
  unpack(body, into, item, reader.offset + size, (children) => readKeyedValue(body, children, shape));
};
