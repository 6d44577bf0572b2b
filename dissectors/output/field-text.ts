import type { Field, FieldValue } from "../field.ts";
import { hexNumber, printable } from "../notation.ts";

/** Nine decimals, as tshark prints them; a double holds six of today's date. */
const secondsText = (seconds: number): string => `${seconds.toFixed(6)}000`;

/** A value as `tshark -T fields` prints it. */
export function fieldText(field: Field, value: FieldValue): string {
  if (typeof value === "string") {
    if (field.kind === "text") return printable(value);
    if (field.colons) return value.replace(/..(?=.)/g, "$&:");
    // A number beyond 2^53 comes as decimal text.
    return field.digits === 16 && /^\d+$/.test(value) ? `0x${BigInt(value).toString(16).padStart(16, "0")}` : value;
  }
  if (field.digits !== 0 && value >= 0 && Number.isInteger(value)) return hexNumber(value, field.digits);
  if (field.kind === "duration") return secondsText(value);
  if (field.kind === "time") return dateText(value);
  return field.kind === "protocol" ? field.name : String(value);
}

function dateText(seconds: number): string {
  const [whole, fraction] = secondsText(seconds).split(".");
  const date = new Date(Number(whole) * 1000);
  if (Number.isNaN(date.getTime())) return secondsText(seconds);
  const [, month, day, year, clock] = date.toString().split(" ");
  const zone = date.toLocaleTimeString("en-US", { timeZoneName: "short" }).split(" ").at(-1);
  return `${month} ${day.replace(/^0/, " ")}, ${year} ${clock}.${fraction} ${zone}`;
}

/** A value as it is written in a filter. */
export function fieldLiteral(field: Pick<Field, "kind" | "digits">, value: FieldValue): string {
  if (typeof value === "number")
    return field.digits !== 0 && value >= 0 && Number.isInteger(value) ? hexNumber(value, field.digits) : String(value);
  if (field.kind === "text") return JSON.stringify(value);
  return field.kind === "bytes" ? (value.match(/../g)?.join(":") ?? '""') : value;
}
