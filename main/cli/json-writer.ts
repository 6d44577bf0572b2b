// Writes plain data as `JSON.stringify` does, straight into the output, in half the time.
import type { TextBuffer } from "./text-buffer.ts";

/** What JSON leaves unescaped, and a terminal would obey. */
const STEERING = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('"\\,:[]{}');

export const jsonText = (value: unknown): string =>
  JSON.stringify(value).replace(STEERING, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

export function writeJson(to: TextBuffer, value: unknown): void {
  if (typeof value === "string") writeString(to, value);
  else if (typeof value === "number") writeNumber(to, value);
  else if (typeof value === "boolean") to.write(value ? "true" : "false");
  else if (value === null || value === undefined) to.write("null");
  else if (Array.isArray(value)) writeList(to, value);
  else writeObject(to, value as Record<string, unknown>);
}

function writeNumber(to: TextBuffer, value: number): void {
  if ((value & 0x7fffffff) === value) to.integer(value);
  else to.write(Number.isFinite(value) ? String(value) : "null");
}

function writeString(to: TextBuffer, text: string): void {
  const buffer = to.reserve(text.length + 2);
  let at = to.used;
  buffer[at++] = QUOTE;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code >= 0x7f || code === QUOTE || code === BACKSLASH) {
      to.write(jsonText(text));
      return;
    }
    buffer[at++] = code;
  }
  buffer[at++] = QUOTE;
  to.used = at;
}

function writeList(to: TextBuffer, list: unknown[]): void {
  to.byte(OPEN_LIST);
  for (let index = 0; index < list.length; index++) {
    if (index > 0) to.byte(COMMA);
    writeJson(to, list[index]);
  }
  to.byte(CLOSE_LIST);
}

function writeObject(to: TextBuffer, object: Record<string, unknown>): void {
  let before = OPEN;
  for (const key in object) {
    const member = object[key];
    if (member === undefined) continue;
    to.byte(before);
    writeString(to, key);
    to.byte(COLON);
    writeJson(to, member);
    before = COMMA;
  }
  if (before === OPEN) to.byte(OPEN);
  to.byte(CLOSE);
}
