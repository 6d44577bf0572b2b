// A literal means nothing until the field beside it gives it a type: `10` is ten, one byte, or two characters.

import type { Field, FieldKind, FieldValue } from "../../dissectors/field.ts";
import { WIRESHARK_VALUES } from "./fields/wireshark/values.ts";
import { lettersAndDigits, nearestName } from "./nearest.ts";
import type { Literal } from "./syntax.ts";

/** Why a literal is no value of a field. */
export class Mismatch {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export const KIND_NAMES: Record<FieldKind, string> = {
  protocol: "a protocol or command",
  number: "a number",
  boolean: "0 or 1",
  time: 'a time such as "2025-06-15 14:30:00"',
  duration: "a number of seconds",
  ieee: "an IEEE address of eight bytes",
  bytes: "bytes such as 41:88",
  text: "text",
};

/** The literal in the form that the field's own values have. */
export function constantOf(literal: Literal, field: Field): FieldValue | Mismatch {
  const value = READERS[field.kind](literal, field);
  const written = literal.type === "word" ? literal.text : JSON.stringify(literal.text);
  const expected = field.unit ? `a bare number, in ${field.unit}` : KIND_NAMES[field.kind];
  return value ?? new Mismatch(`${field.name} takes ${expected}, not ${written}`);
}

const READERS: Record<FieldKind, (literal: Literal, field: Field) => FieldValue | Mismatch | undefined> = {
  protocol: bytesOf,
  bytes: bytesOf,
  number: numberFor,
  duration: ({ text }) => numberOf(text),
  time: ({ text }) => timeOf(text),
  boolean: ({ text }, field) => {
    const value = /^(true|false)$/i.test(text) ? Number(/^t/i.test(text)) : numberOf(text);
    return value === undefined ? field.values && idNamed(text, field) : Number(value !== 0);
  },
  ieee: ({ text }) => {
    const digits = /^(0x)?[\da-f]{16}$|^([\da-f]{2}[:.-]){7}[\da-f]{2}$/i.test(text) && text.replace(/^0x|[:.-]/gi, "");
    return digits ? digits.toLowerCase().replace(/..(?!$)/g, "$&:") : undefined;
  },
  // A text field's `values` list all that it can hold.
  text: ({ text }, field) => {
    const id = field.values && idNamed(text, field);
    return id instanceof Mismatch ? id : id === undefined ? text : field.values?.[id];
  },
};

/** Whole numbers are written as in C, so a leading 0 is octal. Those beyond 2^53 come back as decimal text. */
export function numberOf(text: string): FieldValue | undefined {
  if (/^-?(\d+\.\d*|\.\d+|\d+(?=e))(e-?\d+)?$/i.test(text)) return Number(text);
  const [, sign, digits] = /^(-?)(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  return wholeValue(BigInt(digits.replace(/^0(?=\d)/, "0o")) * (sign ? -1n : 1n));
}

export const wholeValue = (value: bigint): FieldValue =>
  Number.isSafeInteger(Number(value)) ? Number(value) : String(value);

function numberFor(literal: Literal, field: Field): FieldValue | Mismatch | undefined {
  if (literal.type === "character") return literal.code;
  const value = numberOf(literal.text);
  // A name may look like a number, as the MAC version "2006" does.
  const hasNames = field.values !== undefined || WIRESHARK_VALUES[field.name] !== undefined;
  const id = hasNames && (value === undefined || literal.type === "string") && idNamed(literal.text, field);
  if (typeof id === "number" || value === undefined) return id === false ? undefined : id;

  // Only a header field has a fixed width: an attribute comes in whatever type the device sends.
  if (field.index === 0) return value;
  if (typeof value === "number" && !Number.isInteger(value)) return new Mismatch(`${field.name} takes a whole number`);
  if (field.digits > 0 && Number(value) < 0) return new Mismatch(`${field.name} is never negative`);
  const largest = field.digits === 0 ? Number.POSITIVE_INFINITY : 16 ** field.digits - 1;
  if (Number(value) <= largest) return value;
  return new Mismatch(`${literal.text} is too large for ${field.name}, which ends at 0x${largest.toString(16)}`);
}

const MOST_NAMES_LISTED = 8;

/** Case, spaces and punctuation do not count, so "Unsupported Attribute" finds UNSUPPORTED_ATTRIBUTE. */
function idNamed(text: string, { name, values = {} }: Field): number | Mismatch {
  const entries = [...Object.entries(values), ...Object.entries(WIRESHARK_VALUES[name] ?? {})];
  const found =
    entries.find(([, own]) => own === text) ??
    entries.find(([, own]) => lettersAndDigits(own) === lettersAndDigits(text));
  if (found) return Number(found[0]);
  const names = Object.values(values);
  const nearest = nearestName(text, names);
  const listed = names.length <= MOST_NAMES_LISTED ? `: it has ${names.map((own) => `"${own}"`).join(", ")}` : "";
  return new Mismatch(`${name} has no value "${text}"${listed || (nearest ? `: the nearest is "${nearest}"` : "")}`);
}

function bytesOf(literal: Literal): string | undefined {
  if (literal.type === "string") return literal.bytes;
  if (literal.type === "character") return literal.code.toString(16).padStart(2, "0");
  const parts = literal.text.replace(/^(0x|:)/i, "").split(/[:.-]/);
  if (!parts.every((part) => /^([\da-f]|([\da-f]{2})+)$/i.test(part))) return undefined;
  return parts.map((part) => part.toLowerCase().padStart(2, "0")).join("");
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const ISO_DATE = /^(?<year>\d{4})-(?<month>\d\d?)-(?<day>\d\d?)(?:$|[T ]+)(?<rest>.*)$/;
const WIRESHARK_DATE = /^(?<month>[a-z]{3}) +(?<day>\d\d?), *(?<year>\d{4})(?:$| +)(?<rest>.*)$/i;
const CLOCK = /^(?:(\d\d?)(?::(\d\d)(?::(\d\d)(\.\d+)?)?)?)? *(?:(Z|UTC|GMT)|([+-])(\d\d):?(\d\d)?)?$/;

/** Unix seconds. A time with no zone is local. */
function timeOf(text: string): FieldValue | undefined {
  const date = (ISO_DATE.exec(text) ?? WIRESHARK_DATE.exec(text))?.groups;
  if (date === undefined) return numberOf(text);
  const clock = CLOCK.exec(date.rest);
  if (clock === null) return undefined;
  const [hour, minute, second, fraction] = clock.slice(1, 5).map((part) => Number(part ?? 0));
  const [utc, sign, zoneHours, zoneMinutes = "0"] = clock.slice(5);
  const month = /\d/.test(date.month) ? Number(date.month) - 1 : MONTHS.indexOf(date.month.toLowerCase());
  const parts = [Number(date.year), month, Number(date.day), hour, minute, second] as const;
  const inUtc = new Date(Date.UTC(...parts));
  if (inUtc.getUTCMonth() !== month || hour > 23 || minute > 59 || second > 59) return undefined;
  const offset = sign ? Number(`${sign}1`) * (3600 * Number(zoneHours) + 60 * Number(zoneMinutes)) : 0;
  return (utc || sign ? inUtc : new Date(...parts)).getTime() / 1000 - offset + fraction;
}
