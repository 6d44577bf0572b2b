// Taking values out of lines, in the notations that JavaScript, Python and C print them in.
import { bytesOfHex, bytesOfStrictHex } from "../hex.ts";
import type { LoggedMessage, Peer } from "./message.ts";

const patterns = new Map<string, RegExp>();

/** What follows `name=`, `"name":` or `'name':` in the text. */
export function after(text: string, name: string): string {
  let pattern = patterns.get(name);
  if (pattern === undefined) {
    pattern = new RegExp(`\\b(?:${name})["']?[=:] ?`);
    patterns.set(name, pattern);
  }
  const match = pattern.exec(text);
  return match ? text.slice(match.index + match[0].length) : "";
}

/** The number that the text begins with: `260`, `0x8C96`, `"0x000000000000fffd"` or `<Name.VALUE: 2>`. */
export function leadingNumber(text: string): number {
  return Number(/^"?(?:<[^<>:]{0,300}: )?(-?0x[0-9a-f]+|-?\d+)/i.exec(text)?.[1]);
}

export const numberAfter = (text: string, name: string): number => leadingNumber(after(text, name));

export const wordAfter = (text: string, name: string): string => /^"?(\w*)/.exec(after(text, name))?.[1] ?? "";

/** A number in hex, with or without `0x`. */
export const hexNumberAfter = (text: string, name: string): number =>
  Number(`0x${wordAfter(text, name).replace(/^0x/i, "")}`);

/** Bytes in hex, with nothing between them. */
export const hexAfter = (text: string, name: string): Uint8Array | undefined => bytesOfStrictHex(wordAfter(text, name));

export function littleEndian(value: number, size: number): number[] {
  const bytes: number[] = [];
  for (let rest = value; bytes.length < size; rest = Math.floor(rest / 256)) bytes.push(rest & 0xff);
  return bytes;
}

export const two = (value: number): number[] => [value & 0xff, value >> 8];

/** From `0x00124b00…` or `00:12:4b:00:…`. Undefined for other text, and for the values that stand for none. */
export function ieeeOf(text: unknown): string | undefined {
  const digits = typeof text === "string" ? text.replace(/^0x|:/g, "").toLowerCase() : "";
  return /^(?!0{16}|f{16})[\da-f]{16}$/.test(digits) ? digits.replace(/..(?!$)/g, "$&:") : undefined;
}

/** An IEEE address in the order of the air. */
export const ieeeBytes = (text: string): number[] => [...bytesOfHex(text.replace(/^0x/, ""))].reverse();

/** A device by an address of either length, at the start of the text. */
export function peerAt(text: string): Peer {
  const ieee = /^"?(0x[\da-f]{16}|(?:[\da-f]{2}:){7}[\da-f]{2})/i.exec(text)?.[1];
  return ieee && !ieee.startsWith("0x000000000000") ? { ieee: ieeeOf(ieee) } : { short: leadingNumber(text) };
}

/** Where the brackets that the text begins with close, strings allowed for. -1 when they do not. */
export function closingOf(text: string): number {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      while (++at < text.length && text[at] !== '"') if (text[at] === "\\") at++;
    } else if (character === "{" || character === "[") depth++;
    else if ((character === "}" || character === "]") && --depth === 0) return at + 1;
  }
  return -1;
}

export type Json = Record<string, unknown>;

/** The object or array that the text begins with. */
export function leadingJson(text: string): Json | undefined {
  if (text[0] !== "{" && text[0] !== "[") return undefined;
  try {
    // It usually ends at the line's last brace, which saves looking through it.
    if (text[0] === "{" && text.endsWith("}")) return JSON.parse(text);
  } catch {
    // Something follows it.
  }
  try {
    return JSON.parse(text.slice(0, closingOf(text)));
  } catch {
    return undefined;
  }
}

/** The first Node.js buffer in the text, as JSON has it. */
export function jsonBuffer(text: string): number[] | undefined {
  return /"type":"Buffer","data":\[([\d,]+)\]/.exec(text)?.[1].split(",").map(Number);
}

const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9 };

/** The first Python bytes literal in the text, such as `b'\x18\n R'`, and where it ends. */
export function pythonLiteral(text: string): { bytes: number[]; end: number } | undefined {
  const opening = /\bb(['"])/.exec(text);
  if (!opening) return undefined;
  const bytes: number[] = [];
  for (let at = opening.index + 2; at < text.length; at++) {
    if (text[at] === opening[1]) return { bytes, end: at + 1 };
    if (text[at] !== "\\") bytes.push(text.charCodeAt(at));
    else if (text[++at] !== "x") bytes.push(ESCAPES[text[at]] ?? text.charCodeAt(at));
    else {
      bytes.push(Number(`0x${text.slice(at + 1, at + 3)}`));
      at += 2;
    }
  }
  return undefined;
}

export const pythonBytes = (text: string): number[] | undefined => pythonLiteral(text)?.bytes;

/** The fields that Silicon Labs' stacks have in an APS frame, under the same names in every program. */
export function emberApsFields(
  text: string,
): Pick<LoggedMessage, "profile" | "cluster" | "sourceEndpoint" | "destinationEndpoint"> {
  return {
    profile: numberAfter(text, "profileId"),
    cluster: numberAfter(text, "clusterId"),
    sourceEndpoint: numberAfter(text, "sourceEndpoint"),
    destinationEndpoint: numberAfter(text, "destinationEndpoint"),
  };
}

export const ZclControl = { clusterSpecific: 0x01, manufacturer: 0x04, toClient: 0x08, noDefaultResponse: 0x10 };
export const General = {
  read: 0x00,
  readResponse: 0x01,
  write: 0x02,
  writeUndivided: 0x03,
  writeResponse: 0x04,
  configureReporting: 0x06,
  configureReportingResponse: 0x07,
  readReportingConfiguration: 0x08,
  report: 0x0a,
  defaultResponse: 0x0b,
};

export function zclHeader(
  control: number,
  manufacturer: number | undefined,
  sequence: number,
  command: number,
): number[] {
  if (manufacturer === undefined) return [control & ~ZclControl.manufacturer, sequence, command];
  return [control | ZclControl.manufacturer, ...two(manufacturer), sequence, command];
}

/** A part of a string keeps the whole in memory, which here is a quarter of a megabyte of log. This is a copy that does not. */
export const detached = (text: string): string => Buffer.from(text, "utf16le").toString("utf16le");
