// Reads the data types that hold one value.
import { counted, hexOf, ieeeAt } from "../notation.ts";
import type { Reader } from "../reader.ts";
import { type DataType, rawInteger } from "./data-types.ts";
import type { Item } from "./item.ts";

const floatBytes = new DataView(new ArrayBuffer(8));
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

function readInteger(
  reader: Reader,
  size: number,
  signed: boolean,
  label: string,
  bigEndian: boolean,
): number | string {
  if (size <= 6) {
    const value = reader.unsigned(size, label, bigEndian);
    return signed && value >= 2 ** (8 * size - 1) ? value - 2 ** (8 * size) : value;
  }
  const start = reader.take(size, label);
  let value = 0n;
  for (let index = 0; index < size; index++)
    value = (value << 8n) | BigInt(reader.bytes[bigEndian ? start + index : start + size - 1 - index]);
  return rawInteger(signed ? BigInt.asIntN(8 * size, value) : value);
}

function halfPrecision(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 1024;
  if (exponent === 0x1f) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** The shortest decimal that is still this single: 0.1, not 0.10000000149011612. */
function shortestSingle(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

function readFloat(reader: Reader, size: number, label: string, bigEndian: boolean): number {
  const start = reader.take(size, label);
  for (let index = 0; index < size; index++) floatBytes.setUint8(index, reader.bytes[start + index]);
  if (size === 2) return halfPrecision(floatBytes.getUint16(0, !bigEndian));
  return size === 4 ? shortestSingle(floatBytes.getFloat32(0, !bigEndian)) : floatBytes.getFloat64(0, !bigEndian);
}

export function fillBytes(item: Item, bytes: Uint8Array, start: number, end: number): void {
  item.form = "bytes";
  item.raw = hexOf(bytes, start, end);
}

/** Text ends at a NUL. What is not UTF-8 stays bytes, since devices send binary data typed as text. */
export function fillText(item: Item, bytes: Uint8Array, start: number, end: number): void {
  let text = "";
  let textEnd = start;
  let plain = true;
  for (; textEnd < end && bytes[textEnd] !== 0; textEnd++) {
    plain &&= bytes[textEnd] >= 0x20 && bytes[textEnd] < 0x7f;
    if (plain) text += String.fromCharCode(bytes[textEnd]);
  }
  try {
    item.raw = plain ? text : utf8.decode(bytes.subarray(start, textEnd));
  } catch {
    fillBytes(item, bytes, start, end);
    return;
  }
  item.form = "text";
  const hidesBytes = textEnd < end && bytes.subarray(textEnd, end).some((byte) => byte !== 0);
  if (hidesBytes || (!plain && /[^\P{Cc}\t\r\n]/u.test(item.raw))) item.hex = hexOf(bytes, start, end);
}

function readString(reader: Reader, item: Item, type: DataType): void {
  const { label } = item.shape;
  const declared = reader.unsigned(type.size, label);
  item.noValue = declared === 256 ** type.size - 1;
  const wanted = item.noValue ? 0 : declared;
  const size = Math.min(wanted, reader.remaining);
  const start = reader.take(size, label);
  (type.encoding === "octets" ? fillBytes : fillText)(item, reader.bytes, start, start + size);
  if (size < wanted)
    reader.problem(
      "error",
      `Cut short in ${label}: its length says ${counted(wanted, "byte")}, and ${size} follow`,
      item.start,
      reader.end,
    );
}

export function readScalar(reader: Reader, item: Item, type: DataType, bigEndian: boolean): void {
  const { label } = item.shape;
  switch (type.encoding) {
    case "unsigned":
    case "signed":
      item.raw = readInteger(reader, type.size, type.encoding === "signed", label, bigEndian);
      item.form = "number";
      return;
    case "boolean": {
      const byte = reader.unsigned(1, label);
      item.raw = byte > 1 ? byte : byte === 1;
      item.form = "boolean";
      return;
    }
    case "float": {
      const value = readFloat(reader, type.size, label, bigEndian);
      item.noValue = Number.isNaN(value);
      // JSON has no number for these.
      item.raw = Number.isFinite(value) ? value : String(value);
      item.form = "number";
      return;
    }
    case "ieee":
      item.raw = ieeeAt(reader.bytes, reader.take(8, label));
      if (bigEndian) item.raw = item.raw.split(":").reverse().join(":");
      item.form = "ieee";
      return;
    case "bytes":
      fillBytes(item, reader.bytes, reader.take(type.size, label), reader.offset);
      return;
    case "octets":
    case "characters":
      readString(reader, item, type);
      return;
    default:
      return;
  }
}
