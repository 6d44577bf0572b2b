// How ids, addresses, bytes, counts and spans of time are written.
import { counted } from "../captures/counts.ts";

// The readers of captures need these too, and may import nothing from here.
import type { Delivery } from "../captures/frame.ts";

export { counted, grouped } from "../captures/counts.ts";
export { bytesOfHex } from "../captures/hex.ts";

const BYTE_DIGITS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
const wordTexts: (string | undefined)[] = new Array(0x10000);

export const hex8 = (byte: number): string => `0x${BYTE_DIGITS[byte]}`;

export function hex16(word: number): string {
  wordTexts[word] ??= `0x${BYTE_DIGITS[word >> 8]}${BYTE_DIGITS[word & 0xff]}`;
  return wordTexts[word];
}

export function hexNumber(value: number, digits: number): string {
  if (digits === 4 && value >= 0 && value <= 0xffff) return hex16(value);
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

export function hexOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = "";
  for (let at = start; at < end; at++) text += BYTE_DIGITS[bytes[at]];
  return text;
}

// A network has few IEEE addresses and most frames carry one, so their texts are remembered.
const IEEE_SLOTS = 1 << 14;
const ieeeHalves = new Int32Array(2 * IEEE_SLOTS);
const ieeeTexts: (string | undefined)[] = new Array(IEEE_SLOTS).fill(undefined);

const spellIeee = (bytes: Uint8Array, at: number): string =>
  [7, 6, 5, 4, 3, 2, 1, 0].map((index) => BYTE_DIGITS[bytes[at + index]]).join(":");

/** The IEEE address that lies at `at`, least significant byte first. */
export function ieeeAt(bytes: Uint8Array, at: number): string {
  const low = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  const high = bytes[at + 4] | (bytes[at + 5] << 8) | (bytes[at + 6] << 16) | (bytes[at + 7] << 24);
  const slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> 18;
  const known = ieeeTexts[slot];
  if (known !== undefined && ieeeHalves[2 * slot] === low && ieeeHalves[2 * slot + 1] === high) return known;
  const text = spellIeee(bytes, at);
  ieeeHalves[2 * slot] = low;
  ieeeHalves[2 * slot + 1] = high;
  ieeeTexts[slot] = text;
  return text;
}

/** Whether an IEEE address is "locally administered", and so has no owner and need not be unique. */
export const isMadeUpIeee = (ieee: string): boolean => (Number.parseInt(ieee.slice(0, 2), 16) & 0x02) !== 0;

export const spellTimes = (count: number): string => (count === 1 ? "once" : count === 2 ? "twice" : `${count} times`);

export const spellBytes = (count: number): string => counted(count, "byte");

export const spellVersion = (version: number): string => hexNumber(version, 8);

/** A measured span of time to the precision that matters: `31 ms`, `7.7 s`, `5 min 3 s`, `2 h 10 min`. */
export function describeDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return "an unknown time";
  const size = Math.abs(seconds);
  if (size < 0.00995) return `${Number((seconds * 1000).toFixed(1))} ms`;
  if (size < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (size < 10) return `${Number(seconds.toFixed(1))} s`;
  if (size < 119.5) return `${Math.round(seconds)} s`;
  const [steps, large, small] =
    size < 3599.5 ? [Math.round(seconds), "min", "s"] : [Math.round(seconds / 60), "h", "min"];
  return `${Math.trunc(steps / 60)} ${large}${steps % 60 === 0 ? "" : ` ${Math.abs(steps % 60)} ${small}`}`;
}

/** 300 is `5 min`, and 90 stays `90 s`. */
export function describeInterval(seconds: number): string {
  if (seconds >= 3600 && seconds % 1800 === 0) return `${seconds / 3600} h`;
  return seconds >= 60 && seconds % 60 === 0 ? `${seconds / 60} min` : `${seconds} s`;
}

/** Shown in place of a key or a PIN. */
export const MASK = "••••••";

// Control characters, and the marks that reorder or break a line.
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Text from a capture, made safe for one line of a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${BYTE_DIGITS[code]}` : `\\u${code.toString(16).padStart(4, "0")}`;
  });
}

/** `2026-03-04 10:00:00` in this computer's zone, which is how a log with no zone was read. */
export function localTime(seconds: number): string {
  const date = new Date(seconds * 1000);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return Number.isNaN(shifted.getTime()) ? "an unknown time" : shifted.toISOString().slice(0, 19).replace("T", " ");
}

/** What a log says became of a message, in a few words. */
export const DELIVERY_WORDS: Record<Delivery, string> = {
  unstated: "",
  delivered: "delivered",
  failed: "failed",
  "no-route": "no route",
  "no-mac-ack": "no MAC ack",
  "no-aps-ack": "no APS ack",
  expired: "expired before the device polled",
  "channel-busy": "not sent: the channel was busy",
  "unknown-address": "not sent: address unknown",
  "coordinator-busy": "not sent: the coordinator was busy",
  "coordinator-down": "not sent: the coordinator was down",
  "no-reply": "timed out",
};
