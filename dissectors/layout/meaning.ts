// What an item's raw value means, as a number and in words.
import { hexNumber, MASK, printable } from "../notation.ts";
import type { Item } from "./item.ts";
import { inSentence } from "./naming.ts";
import type { BitsShape } from "./shape.ts";

/** The ZCL counts seconds from 2000. */
export const ZIGBEE_EPOCH = 946_684_800;

/** The name of an enumeration's value, of a number with a meaning of its own, or of an id. */
export function nameOf(item: Item): string | undefined {
  return (
    item.name ?? (item.form === "number" || item.form === "boolean" ? item.shape.values?.[Number(item.raw)] : undefined)
  );
}

export const unitOf = ({ shape, scaling }: Item): string | undefined =>
  scaling?.heard === false ? undefined : (scaling?.unit ?? shape.unit);

/** The value in real units; the raw number where there are none. Undefined for "no value" and for what is no number. */
export function quantityOf(item: Item): number | undefined {
  const { shape, scaling } = item;
  if (item.noValue || (item.form !== "number" && item.form !== "boolean")) return undefined;
  const raw = Number(item.raw);
  if (!shape.measures) return raw;
  if (shape.definition.logarithmic) return raw === 0 ? 0 : Number((10 ** ((raw - 1) / 10_000)).toPrecision(5));
  const scale = scaling === undefined ? shape.scale : shape.scale * scaling.factor;
  if (scale === 1 && shape.offset === 0) return raw;
  // Dividing by 100 gives 18.78 where multiplying by 0.01 gives 18.780000000000001.
  const divisor = 1 / scale;
  if (shape.offset === 0 && Number.isInteger(divisor) && Number.isInteger(raw)) return raw / divisor;
  return Number((raw * scale + shape.offset).toPrecision(12));
}

export function bitsValue(raw: number | string, { first, width }: BitsShape): number {
  if (typeof raw === "number") return Math.floor(raw / 2 ** first) % 2 ** width;
  return /^-?\d+$/.test(raw) ? Number(BigInt.asUintN(width, BigInt(raw) >> BigInt(first))) : 0;
}

/** The names of a bitmap's set bits, and the values of its spans. */
export function flagsOf(item: Item, among = item.shape.bits): string[] {
  const flags: string[] = [];
  for (const bits of among) {
    const value = bitsValue(item.raw as number | string, bits);
    const name = bits.values?.[value];
    if (name !== undefined) flags.push(`${bits.label}: ${name}`);
    else if (value !== 0) flags.push(bits.width === 1 ? bits.label : `${bits.label} ${value}`);
  }
  return flags;
}

function describeBitmap(item: Item): string {
  const { bits, definition } = item.shape;
  const states = flagsOf(
    item,
    bits.filter(({ isCapability }) => !isCapability),
  );
  if (states.length > 0) return states.join(", ");
  const named = bits.reduce((sum, each) => sum + bitsValue(item.raw as number | string, each) * 2 ** each.first, 0);
  // A bit with no name may mean anything.
  return Number(item.raw) === named ? (definition.whenClear ?? "none") : rawText(item);
}

const twoDigits = (value: number): string => (value === 0xff ? "??" : String(value).padStart(2, "0"));

/** For dates and times: the value as text. */
export function calendarOf(item: Item): string | undefined {
  const { raw } = item;
  if (typeof raw !== "number" || item.type?.size !== 4) return undefined;
  const typeName = item.type.name;
  const { time } = item.shape.definition;
  const part = (index: number): string => twoDigits((raw >>> (8 * index)) & 0xff);
  if (typeName === "ToD") return `${part(0)}:${part(1)}:${part(2)}.${part(3)}`;
  if (typeName === "date") return `${(raw & 0xff) === 0xff ? "????" : 1900 + (raw & 0xff)}-${part(1)}-${part(2)}`;
  if ((typeName !== "UTC" && time === undefined) || item.type.encoding !== "unsigned") return undefined;
  const text = new Date((ZIGBEE_EPOCH + raw) * 1000).toISOString().slice(0, 19).replace("T", " ");
  return time === "local" ? `${text} local` : `${text} UTC`;
}

/** Whether a number reads best in hexadecimal. */
export const isPattern = ({ shape, type }: Item): boolean =>
  shape.hex ||
  (type !== undefined &&
    !shape.measures &&
    !type.analog &&
    (type.name.startsWith("map") || type.name.startsWith("data")));

/** The raw value of a number as text: hexadecimal for ids and bitmaps. */
export function rawText(item: Item, hex = isPattern(item)): string {
  const { raw, type } = item;
  if (!hex || type?.encoding !== "unsigned") return String(raw);
  return typeof raw === "number"
    ? hexNumber(raw, 2 * type.size)
    : `0x${BigInt(raw as string)
        .toString(16)
        .padStart(2 * type.size, "0")}`;
}

export function withUnit(value: number, unit: string | undefined): string {
  // Four decimals tell apart the steps of a colour's x and y.
  const shown = Math.abs(value) >= 0.01 && Math.abs(value) < 1e11 ? Math.round(value * 1e4) / 1e4 : value;
  return unit === undefined ? String(shown) : unit === "°" ? `${shown}°` : `${shown} ${unit}`;
}

function describeNumber(item: Item): string {
  const { shape } = item;
  const name = nameOf(item) ?? calendarOf(item);
  if (name !== undefined) return name;
  if (shape.bits.length > 0) return describeBitmap(item);
  const { percentOf } = shape.definition;
  if (percentOf !== undefined) return `${Math.round((100 * Number(item.raw)) / percentOf)} %`;
  if (item.scaling?.heard === false) return `${quantityOf(item)} (divisor not heard)`;
  if (shape.measures) return withUnit(quantityOf(item) ?? 0, unitOf(item));
  return rawText(item, isPattern(item) || (shape.values !== undefined && item.type?.name.startsWith("enum") === true));
}

/** An attribute that no definition names may still have the type of a key. */
export const isSecret = ({ shape, type }: Item): boolean => shape.secret || type?.name === "key128";

/** An item's value in words and real units. Secrets are masked unless `reveal`. */
export function describe(item: Item, reveal = false): string {
  if (item.noValue) return "no value";
  if (isSecret(item) && !reveal && item.raw !== "") return MASK;
  const children = item.children && withoutMinor(item.children);
  if (children?.length) return item.form === "list" ? describeList(children, reveal) : describeFields(children, reveal);
  switch (item.form) {
    case "number":
      return describeNumber(item);
    case "boolean":
      return nameOf(item) ?? (typeof item.raw === "number" ? hexNumber(item.raw, 2) : String(item.raw));
    case "text":
      return item.hex === undefined
        ? `"${printable(item.raw as string)}"`
        : `"${printable(item.raw as string)}" (${item.hex})`;
    case "bytes":
    case "ieee":
      return (item.raw as string) || "empty";
    default:
      return "none";
  }
}

function withoutMinor(items: Item[]): Item[] {
  const major = items.filter(({ minor }) => !minor);
  return major.length > 0 ? major : items;
}

function describeList(items: readonly Item[], reveal: boolean): string {
  return items
    .map((item) => {
      if (item.entry !== undefined) return describeField(item, reveal);
      return item.children && item.children.length > 1 ? `(${describe(item, reveal)})` : describe(item, reveal);
    })
    .join(", ");
}

function describeField(item: Item, reveal: boolean): string {
  const text = describe(item, reveal);
  return `${inSentence(item.shape.label)} ${item.form === "text" && item.children ? `(${text})` : text}`;
}

export function describeFields(items: readonly Item[], reveal = false): string {
  return items.map((item) => describeField(item, reveal)).join(", ");
}
