// Values out of a file that anything may have written. Each gives undefined for what is not of its kind.
import { FIRST_BROADCAST, NO_IEEE } from "../../dissectors/ids.ts";

const LONGEST_TEXT = 128;

export class DeviceFileError extends Error {}

/** Follows a path into JSON of any shape. */
export const at = (json: unknown, ...path: string[]): unknown =>
  path.reduce((inner, key) => (inner as Record<string, unknown> | null | undefined)?.[key], json);

export const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export const entriesIn = (value: unknown): [string, unknown][] =>
  value instanceof Object && !Array.isArray(value) ? Object.entries(value) : [];

/** As on the air, text ends at a NUL. */
export function textIn(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return String(value).split("\0")[0].trim().slice(0, LONGEST_TEXT) || undefined;
}

/** A number of 16 bits: as a number, or as text in hexadecimal. */
export function wordIn(value: unknown): number | undefined {
  const number = typeof value === "string" && /^(0x)?[\da-f]{1,4}$/i.test(value) ? Number.parseInt(value, 16) : value;
  return typeof number === "number" && (number & 0xffff) === number ? number : undefined;
}

export const wordsIn = (value: unknown): number[] => listIn(value).flatMap((each) => wordIn(each) ?? []);

/** An endpoint's number, which is a key in JSON, and so decimal text. */
export const endpointIn = (key: string): number | undefined =>
  /^\d{1,3}$/.test(key) && Number(key) <= 0xff ? Number(key) : undefined;

export function addressIn(value: unknown): number | undefined {
  const address = wordIn(value);
  return address !== undefined && address < FIRST_BROADCAST ? address : undefined;
}

export function ieeeIn(value: unknown): string | undefined {
  const digits = typeof value === "string" ? value.replace(/^\s*0x|[\s:-]/gi, "").toLowerCase() : "";
  const ieee = /^[\da-f]{16}$/.test(digits) ? digits.replace(/..(?!$)/g, "$&:") : undefined;
  return ieee === undefined || NO_IEEE.has(ieee) ? undefined : ieee;
}

const ROLES = { coordinator: "coordinator", router: "router", enddevice: "end-device" } as const;

export function roleIn(value: unknown): (typeof ROLES)[keyof typeof ROLES] | undefined {
  const word = String(textIn(value)).replace(/[\W_]/g, "").toLowerCase();
  return Object.hasOwn(ROLES, word) ? ROLES[word as keyof typeof ROLES] : undefined;
}

export function powerSourceIn(value: unknown): string | undefined {
  const text = textIn(value);
  return text?.toLowerCase() === "unknown" ? undefined : text;
}
