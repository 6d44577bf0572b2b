// Xiaomi's and Aqara's heartbeat: a string that holds (tag, ZCL type, value) records, under a length that is often wrong.

import type { Meaning } from "../define.ts";
import { General } from "../ids.ts";
import type { Codec, CodecReader } from "../layout/codec.ts";
import { type DataType, dataTypeWithId, TYPE } from "../layout/data-types.ts";
import { Item } from "../layout/item.ts";
import { Shape } from "../layout/shape.ts";
import { counted } from "../notation.ts";
import type { Reader } from "../reader.ts";
import { fixedSize, isString, unpack } from "./packed.ts";

/** An id and a type: anything shorter cannot be another attribute. */
const SHORTEST_RECORD_BYTES = 3;

const guess = (name: string, meaning: Meaning = {}): Shape =>
  new Shape("value", { type: "any", label: `${name} (a guess)`, ...meaning });

const TEMPERATURE = guess("Temperature", { unit: "°C", scale: 0.01 });
const HUMIDITY = guess("Humidity", { unit: "%", scale: 0.01 });

/** With the model unknown, a tag's type and the tag before it still tell a climate sensor from a relay. */
const GUESSES: { tag: number; type: DataType; shape: Shape; after?: Shape }[] = [
  { tag: 100, type: TYPE.int16, shape: TEMPERATURE },
  { tag: 101, type: TYPE.uint16, shape: HUMIDITY, after: TEMPERATURE },
  { tag: 101, type: TYPE.int16, shape: HUMIDITY, after: TEMPERATURE },
  { tag: 102, type: TYPE.int32, shape: guess("Pressure", { unit: "hPa", scale: 0.01 }), after: HUMIDITY },
  { tag: 102, type: TYPE.int16, shape: guess("Pressure", { unit: "hPa" }), after: HUMIDITY },
  { tag: 100, type: TYPE.bool, shape: guess("State", { values: { 0: "Off", 1: "On" } }) },
  { tag: 101, type: TYPE.bool, shape: guess("Second state", { values: { 0: "Off", 1: "On" } }) },
  { tag: 149, type: TYPE.single, shape: guess("Energy", { unit: "kWh" }) },
  { tag: 150, type: TYPE.single, shape: guess("Voltage", { unit: "V", scale: 0.1 }) },
  { tag: 152, type: TYPE.single, shape: guess("Power", { unit: "W" }) },
];

const unnamedTags: Shape[] = [];

function shapeOfTag(parent: Shape, tag: number, type: DataType, previous: Shape | undefined): Shape {
  const known =
    parent.entry(tag) ??
    GUESSES.find((rule) => rule.tag === tag && rule.type === type && (rule.after ?? previous) === previous)?.shape;
  if (known !== undefined) return known;
  unnamedTags[tag] ??= new Shape("value", { type: "any", label: `Tag${tag}` });
  return unnamedTags[tag];
}

/** Where a value ends whose type's id is at `at`. Undefined when it is no plain value, or does not fit. */
function endOfValue({ bytes, end }: Reader, at: number): number | undefined {
  const type = at < end ? dataTypeWithId(bytes[at]) : undefined;
  if (type === undefined) return undefined;
  const size = isString(type) && type.size === 1 && at + 1 < end ? 1 + bytes[at + 1] : fixedSize(type);
  return size !== undefined && at + 1 + size <= end ? at + 1 + size : undefined;
}

/** Whether the rest of the frame, from `start`, is whole attribute records. */
function attributesFollow({ reader, packet }: CodecReader, start: number): boolean {
  const hasStatus = packet.zcl.command === General.readAttributesResponse;
  let at: number | undefined = start;
  while (at !== undefined && at + SHORTEST_RECORD_BYTES <= reader.end) {
    if (!hasStatus) at = endOfValue(reader, at + 2);
    else at = reader.bytes[at + 2] === 0 ? endOfValue(reader, at + 3) : at + 3;
  }
  return at === reader.end;
}

function isKnownAttribute({ reader, packet, definitions, cluster }: CodecReader, at: number): boolean {
  return definitions.attribute(packet, cluster, reader.bytes[at] | (reader.bytes[at + 1] << 8)) !== undefined;
}

/**
 * The length is believed where a tag ends and the rest of the frame makes sense. Otherwise the end is the nearest such
 * place. Tags can pass for an attribute by chance, so there the next attribute must be a known one, if any place has.
 */
function findEnd(body: CodecReader, declaredEnd: number): number {
  const { reader } = body;
  const ends: number[] = [];
  for (let at: number | undefined = reader.offset; at !== undefined; at = endOfValue(reader, at + 1)) {
    const end = reader.end - at < SHORTEST_RECORD_BYTES ? reader.end : at;
    if (!attributesFollow(body, end)) continue;
    if (end === declaredEnd) return end;
    ends.push(end);
  }
  ends.sort((a, b) => Math.abs(a - declaredEnd) - Math.abs(b - declaredEnd));
  const likely = ends.find((end) => end === reader.end || isKnownAttribute(body, end));
  return likely ?? ends[0] ?? Math.min(declaredEnd, reader.end);
}

function readTags(body: CodecReader, into: Item[], parent: Shape): void {
  const { reader } = body;
  while (endOfValue(reader, reader.offset + 1) !== undefined) {
    const start = reader.take(2, parent.label);
    const tag = reader.bytes[start];
    const sent = dataTypeWithId(reader.bytes[start + 1]) as DataType;
    const shape = shapeOfTag(parent, tag, sent, into.at(-1)?.shape);
    const fits = shape.type !== undefined && !isString(sent) && fixedSize(shape.type) === sent.size;
    const item = body.readValue(into, shape.key, shape, fits ? shape.type : sent);
    item.entry = tag;
    item.minor = shape === unnamedTags[tag];
    item.start = start;
  }
}

export const readLumiTags: Codec = (body, into, key, shape, type = TYPE.octstr) => {
  const { reader } = body;
  if (!isString(type) || type.size !== 1 || reader.bytes[reader.offset] === 0xff) {
    body.readValue(into, key, shape, type);
    return;
  }
  const item = new Item(key, shape, reader.offset);
  item.type = type;
  const declared = reader.unsigned(1, shape.label);
  const start = reader.offset;
  const end = findEnd(body, start + declared);
  unpack(body, into, item, end, (children) => readTags(body, children, shape));

  const lengths = `length says ${counted(declared, "byte")}, and ${end - start} follow`;
  const endsMidTag = end - start < declared && item.children?.at(-1)?.entry === undefined;
  if (endsMidTag) reader.problem("error", `Cut short in ${shape.label}: its ${lengths}`, item.start, end);
  else if (end - start !== declared) {
    reader.problem("warning", `${shape.label}'s ${lengths}; it was read by its tags`, item.start, start);
  }
};
