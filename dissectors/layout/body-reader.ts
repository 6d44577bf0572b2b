// The one interpreter of definitions: it reads a command's fields into items.

import { lacksPayload } from "../../captures/frame.ts";
import { CODECS } from "../codecs/index.ts";
import type { Condition, Quantity, Reference } from "../define.ts";
import type { Dissection } from "../dissection.ts";
import { bitsOf } from "../field.ts";
import { ProfileId } from "../ids.ts";
import { deviceTypeName } from "../names/device-types.ts";
import { counted, hex8 } from "../notation.ts";
import type { Packet } from "../packet.ts";
import { Reader, STOP } from "../reader.ts";
import type { Keyring } from "../security/keyring.ts";
import type { Attribute } from "../zcl/cluster.ts";
import { COMMAND_ID_CODECS } from "../zcl/command-ids.ts";
import type { Definitions } from "../zcl/definitions.ts";
import { scalingOf } from "../zcl/scaling.ts";
import type { CodecReader } from "./codec.ts";
import { type DataType, dataTypeWithId, TYPE } from "./data-types.ts";
import { childOf, Item } from "./item.ts";
import { fillBytes, fillText, readScalar } from "./scalars.ts";
import { Shape, SURPLUS } from "./shape.ts";

/** The ZCL's own limit. */
const MAX_NESTING = 15;

const PAYLOAD = new Shape("data", { type: "bytes" });
const UNREAD = new Shape("unread", { type: "bytes", label: "Unread bytes" });
const MEMBER = new Shape("member", { type: "any" });
const SECRET_MEMBER = new Shape("member", { type: "any", secret: true });

export class BodyReader implements CodecReader {
  readonly reader = new Reader();
  cluster = 0;
  readonly #dissection: Dissection;
  #attribute: Attribute | undefined = undefined;
  #dataType: DataType | undefined = undefined;
  /** The records being read, outermost first. */
  #scopes: Item[][] = [];
  #nesting = 0;

  constructor(dissection: Dissection) {
    this.#dissection = dissection;
  }

  get packet(): Packet {
    return this.#dissection.packet;
  }

  get definitions(): Definitions {
    return this.#dissection.definitions;
  }

  get keyring(): Keyring {
    return this.#dissection.knowledge.keyring;
  }

  readBody(): Item[] {
    const { packet, reader } = this;
    const items: Item[] = [];
    reader.begin(packet.reassembled ?? packet.bytes, packet.bodyStart, packet.bodyEnd, "payload", packet.problems);
    this.cluster = packet.aps.cluster;
    this.#attribute = this.#dataType = undefined;
    try {
      if (lacksPayload(packet.frame)) reader.problem("note", "The log leaves out the command's fields");
      else if (packet.command === undefined) this.#keepRest(items, PAYLOAD);
      else this.readFields(items, packet.command.shapes);
      this.#keepSurplus(items);
    } catch (thrown) {
      this.#scopes = [];
      this.#nesting = 0;
      if (thrown !== STOP) throw thrown;
      reader.end = packet.bodyEnd;
      closeRanges(items, reader.offset);
      this.#keepRest(items, UNREAD);
    }
    return items;
  }

  #keepRest(into: Item[], shape: Shape): void {
    if (this.reader.remaining > 0) this.readBytes(into, shape.key, shape, this.reader.remaining);
  }

  #keepSurplus(into: Item[]): void {
    const { reader } = this;
    if (reader.remaining > 0)
      reader.problem("warning", `${counted(reader.remaining, "surplus byte")} after the last field`);
    this.#keepRest(into, SURPLUS);
  }

  readFields(into: Item[], shapes: readonly Shape[]): void {
    this.#scopes.push(into);
    for (const shape of shapes) {
      if (shape.conditions.length > 0 && !this.#allHold(shape.conditions)) continue;
      if (shape.optional && this.reader.remaining === 0) break;
      if (shape.count === undefined) this.#readOne(into, shape);
      else this.#readList(into, shape, shape.count);
    }
    this.#scopes.pop();
  }

  open(into: Item[], key: string, shape: Shape, form: "record" | "list"): Item & { children: Item[] } {
    const item = new Item(key, shape, this.reader.offset);
    item.form = form;
    item.children = [];
    into.push(item);
    return item as Item & { children: Item[] };
  }

  #readList(into: Item[], shape: Shape, quantity: Quantity): void {
    const { reader } = this;
    const start = reader.offset;
    const count = quantity === "rest" ? undefined : this.#amount(quantity, shape);
    const list = this.open(into, shape.key, shape, "list");
    list.start = list.end = start;
    while (count === undefined ? reader.remaining > 0 : list.children.length < count) {
      const before = reader.offset;
      this.#readOne(list.children, shape);
      // Elements of no size would repeat without end.
      if (reader.offset === before) break;
    }
    list.end = reader.offset;
  }

  #readOne(into: Item[], shape: Shape): void {
    if (shape.kind === "any" || shape.kind === "change") this.#readTyped(into, shape);
    else if (shape.codec !== undefined) this.#readByCodec(into, shape.key, shape, shape.type);
    else if (shape.kind === "record") this.#readRecord(into, shape);
    else if (shape.kind === "dataType")
      this.#dataType = dataTypeWithId(this.readValue(into, shape.key, shape, TYPE.enum8).raw as number);
    else if (shape.type === undefined)
      this.readBytes(into, shape.key, shape, this.#amount(shape.length ?? "rest", shape));
    else {
      const item = this.readValue(into, shape.key, shape, shape.type);
      if (shape.kind === "attribId") this.#nameAttribute(item);
      else if (shape.kind === "clusterId") this.cluster = item.raw as number;
    }
  }

  #readRecord(into: Item[], shape: Shape): void {
    const { reader } = this;
    const outerEnd = reader.end;
    const size = shape.length === undefined ? undefined : this.#amount(shape.length, shape);
    const record = this.open(into, shape.key, shape, "record");
    // A record that is cut short still gives its whole fields.
    if (size !== undefined) reader.end = Math.min(outerEnd, reader.offset + size);
    this.readFields(record.children, shape.children);
    if (size !== undefined) {
      this.#keepSurplus(record.children);
      reader.end = outerEnd;
      reader.take(record.start + size - reader.offset, shape.label);
    }
    record.end = reader.offset;
  }

  #readByCodec(into: Item[], key: string, shape: Shape, type: DataType | undefined): void {
    const name = shape.codec ?? "";
    const codec =
      COMMAND_ID_CODECS[name] ??
      CODECS[name] ??
      this.reader.fail(`${shape.label} names the codec "${name}", which does not exist`);
    codec(this, into, key, shape, type);
  }

  /** What a device type's id means depends on the profile named before it. */
  #nameDeviceType(item: Item): void {
    item.name = deviceTypeName(this.earlier({ field: "profile" }) ?? ProfileId.homeAutomation, item.raw as number);
  }

  #nameAttribute(item: Item): void {
    const match = this.definitions.attribute(this.packet, this.cluster, item.raw as number);
    this.#attribute = match?.found;
    item.name = match?.found.name;
    item.origin = match?.found.origin;
    item.guessedVendor = match?.guessedVendor;
  }

  /** A value whose type the frame gives, with the meaning of the attribute named before it. */
  #readTyped(into: Item[], shape: Shape): void {
    const { reader } = this;
    const attribute = this.#attribute;
    const type =
      this.#dataType ??
      reader.fail(
        `${attribute?.name ?? shape.label} has an unknown data type, so its size and what follows cannot be known`,
      );
    if (shape.kind === "change") {
      if (type.analog) this.readValue(into, shape.key, attribute?.changeShape ?? shape, type);
    } else if (type === TYPE.array && isLengthAndBytes(reader)) {
      const { start, end } = this.readValue(into, shape.key, attribute?.shape ?? shape, TYPE.octstr);
      const message = `${attribute?.name ?? shape.label} is typed as an array, but is a length and bytes, and was read so`;
      reader.problem("warning", message, Math.max(0, start - 1), end);
    } else if (attribute === undefined) this.readAttributeValue(into, shape.key, shape, type);
    else {
      const start = reader.offset;
      const { codec, type: specified } = attribute.shape;
      this.readAttributeValue(into, shape.key, attribute.shape, type);
      if (codec === undefined && specified !== undefined && type !== specified && !attribute.origin?.isCatalogue) {
        const severity = type.encoding === specified.encoding ? "note" : "warning";
        reader.problem(
          severity,
          `${attribute.name} is specified as ${specified.name}, but was sent as ${type.name}`,
          Math.max(0, start - 1),
          reader.offset,
        );
      }
    }
  }

  readAttributeValue(into: Item[], key: string, shape: Shape, type: DataType): void {
    if (shape.codec !== undefined) {
      this.#readByCodec(into, key, shape, type);
      return;
    }
    const item = this.readValue(into, key, shape, type);
    // An unknown attribute of one byte may well use all its values.
    const marks = shape.invalid === undefined && (shape.kind !== "any" || type.size > 1);
    if (
      marks &&
      type.noValue !== undefined &&
      item.raw === type.noValue &&
      shape.values?.[item.raw as number] === undefined
    )
      item.noValue = true;
  }

  readValue(into: Item[], key: string, shape: Shape, type: DataType): Item {
    const { reader } = this;
    const item = new Item(key, shape, reader.offset);
    item.type = type;
    if (type.encoding === "sequence" || type.encoding === "structure") {
      into.push(item);
      this.#readMembers(item, type);
    } else {
      readScalar(reader, item, type, shape.bigEndian);
      into.push(item);
      if (shape.invalid !== undefined && isMarker(item, shape.invalid)) item.noValue = true;
      if (shape.namesCluster) item.name = this.definitions.clusterName(item.raw as number, this.packet);
      if (shape.namesDeviceType) this.#nameDeviceType(item);
      if (shape.factors !== undefined) item.scaling = scalingOf(this.packet, this.cluster, shape.factors);
    }
    item.end = reader.offset;
    return item;
  }

  #readMembers(item: Item, type: DataType): void {
    const { reader } = this;
    const { label, secret } = item.shape;
    const readType = (): DataType => {
      const id = reader.unsigned(1, label);
      return (
        dataTypeWithId(id) ??
        reader.fail(`${label} holds the unknown data type ${hex8(id)}`, reader.offset - 1, reader.offset)
      );
    };
    item.form = "list";
    item.children = [];
    if (++this.#nesting > MAX_NESTING) reader.fail(`${label} is nested more than ${MAX_NESTING} deep`);
    const elementType = type.encoding === "sequence" ? readType() : undefined;
    const count = reader.unsigned(2, label);
    item.noValue = count === 0xffff;
    for (let index = 0; index < count && !item.noValue && elementType?.encoding !== "none"; index++) {
      const named = item.shape.entry(index);
      const member = this.readValue(
        item.children,
        named?.key ?? MEMBER.key,
        named ?? (secret ? SECRET_MEMBER : MEMBER),
        elementType ?? readType(),
      );
      if (named) member.entry = index;
    }
    this.#nesting--;
  }

  readBytes(into: Item[], key: string, shape: Shape, size: number): Item {
    const { reader } = this;
    const item = new Item(key, shape, reader.take(size, shape.label));
    item.end = reader.offset;
    (shape.kind === "text" ? fillText : fillBytes)(item, reader.bytes, item.start, item.end);
    into.push(item);
    return item;
  }

  earlier({ field, mask, plus = 0 }: Reference): number | undefined {
    for (let level = this.#scopes.length - 1; level >= 0; level--) {
      const raw = childOf(this.#scopes[level], field)?.raw;
      if (raw !== undefined && typeof raw !== "string")
        return (mask === undefined ? Number(raw) : bitsOf(Number(raw), mask)) + plus;
    }
    return undefined;
  }

  #allHold(conditions: Condition[]): boolean {
    for (const condition of conditions) if (!this.#holds(condition)) return false;
    return true;
  }

  #holds(condition: Condition): boolean {
    if ("remaining" in condition) return this.reader.remaining >= condition.remaining;
    const value = this.earlier(condition);
    if (value === undefined) return false;
    return condition.is === undefined ? !isAmong(value, condition.not ?? 0) : isAmong(value, condition.is);
  }

  #amount(quantity: Quantity, shape: Shape): number {
    if (quantity === "rest") return this.reader.remaining;
    if (typeof quantity === "string")
      return this.reader.unsigned(quantity === "uint8" ? 1 : 2, shape.label, shape.bigEndian);
    return Math.max(0, Math.trunc(typeof quantity === "number" ? quantity : (this.earlier(quantity) ?? 0)));
  }
}

/** Some Tuya devices give an array's type to what is a string of bytes. This holds when it can be no array. */
function isLengthAndBytes({ bytes, offset, remaining }: Reader): boolean {
  const length = bytes[offset];
  if (remaining === 0 || 1 + length > remaining) return false;
  const elementType = dataTypeWithId(length);
  if (elementType === undefined) return true;
  const count = remaining < 3 ? Number.POSITIVE_INFINITY : bytes[offset + 1] | (bytes[offset + 2] << 8);
  const isTooShort = count !== 0xffff && 3 + count * Math.max(1, elementType.size) > remaining;
  return isTooShort && 1 + length === remaining;
}

const isAmong = (value: number, wanted: number | number[]): boolean =>
  typeof wanted === "number" ? value === wanted : wanted.includes(value);

/** A marker for a signed field may be written as the specification prints it: 0x8000 for -32768. */
function isMarker({ raw, type }: Item, marker: number | string | false): boolean {
  if (marker === false) return false;
  if (typeof raw === "string") return raw.replaceAll(":", "") === String(marker).replaceAll(":", "");
  return (
    raw === marker || (typeof raw === "number" && raw < 0 && type !== undefined && raw + 256 ** type.size === marker)
  );
}

/** Reading stopped inside the last item at each level: ends them there, and drops those that hold nothing. */
function closeRanges(items: Item[], end: number): void {
  const last = items.at(-1);
  if (last?.children === undefined || last.end > last.start) return;
  closeRanges(last.children, end);
  last.end = end;
  if (last.form === "record" && last.children.length === 0) items.pop();
}
