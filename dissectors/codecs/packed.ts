// What the codecs share: values that are packed inside another field's bytes.
import type { CodecReader } from "../layout/codec.ts";
import { DATA_TYPES, type DataType } from "../layout/data-types.ts";
import { Item } from "../layout/item.ts";
import { fillBytes, fillText, readScalar } from "../layout/scalars.ts";
import { Shape } from "../layout/shape.ts";
import { hexOf } from "../notation.ts";
import type { Reader } from "../reader.ts";

const OTHER_BYTES = new Shape("other", { type: "bytes", label: "Other bytes" });

export const isString = ({ encoding }: DataType): boolean => encoding === "octets" || encoding === "characters";
export const isInteger = ({ encoding }: DataType): boolean => encoding === "unsigned" || encoding === "signed";

/** The number of bytes that a value of this type always takes, if it does. */
export const fixedSize = (type: DataType): number | undefined =>
  type.size > 0 && !isString(type) ? type.size : undefined;

export function integerType(family: "uint" | "int" | "map", size: number): DataType | undefined {
  const name = `${family}${8 * size}`;
  return DATA_TYPES.find((type) => type.name === name);
}

/**
 * Appends an item that keeps all the bytes from the reader's offset to `end`, and has `readContents` give it children.
 * Whatever that leaves unread becomes a last child.
 */
export function unpack(
  body: CodecReader,
  into: Item[],
  item: Item,
  end: number,
  readContents: (children: Item[]) => void,
): void {
  const { reader } = body;
  const outerEnd = reader.end;
  const children: Item[] = [];
  fillBytes(item, reader.bytes, reader.offset, end);
  item.end = end;
  into.push(item);
  item.children = children;
  reader.end = end;
  readContents(children);
  if (children.length === 0) item.children = undefined;
  else if (reader.remaining > 0) body.readBytes(children, OTHER_BYTES.key, OTHER_BYTES, reader.remaining).minor = true;
  reader.offset = end;
  reader.end = outerEnd;
}

/**
 * Reads a big-endian value that takes `size` bytes: as `type`, or as plain bytes if it has none or they are too few.
 * A smaller type is read from the start of the bytes, or from their end if they are one number.
 */
export function readBigEndian(
  reader: Reader,
  item: Item,
  size: number,
  type: DataType | undefined,
  isOneNumber: boolean,
): void {
  const start = reader.take(size, item.shape.label);
  const end = reader.offset;
  const wanted = type && fixedSize(type);
  item.end = end;
  if (type !== undefined && isString(type)) {
    item.type = type;
    (type.encoding === "characters" ? fillText : fillBytes)(item, reader.bytes, start, end);
  } else if (type === undefined || wanted === undefined || wanted > size) fillBytes(item, reader.bytes, start, end);
  else {
    item.type = type;
    reader.offset = isOneNumber ? end - wanted : start;
    readScalar(reader, item, type, true);
    reader.offset = end;
    item.noValue ||= item.shape.invalid === item.raw && item.raw !== false;
    if (wanted < size) item.hex = hexOf(reader.bytes, start, end);
  }
}

/** The item of a tag or datapoint. Its range begins at its number. */
export function entryItem(id: number, shape: Shape, start: number): Item {
  const item = new Item(shape.key, shape, start);
  item.entry = id;
  return item;
}
