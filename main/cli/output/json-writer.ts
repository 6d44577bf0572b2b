// The JSON writer, a fast path. It writes plain data as `JSON.stringify` does, but straight into the output buffer: a
// frame's JSON is mostly keys, and they are encoded only once.
import { type Phrase, phraseOf, type TextBuffer } from "./text-buffer.ts";

/** What JSON leaves unescaped, and a terminal would obey. */
const TERMINAL_CONTROLS = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const [COMMA, ZERO, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from(",0[]{}");
const MOST_KEYS = 10_000;

export const jsonText = (value: unknown): string =>
  JSON.stringify(value).replace(
    TERMINAL_CONTROLS,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const [TRUE, FALSE, NULL] = ["true", "false", "null"].map(phraseOf);
const keys = new Map<string, Phrase>();

function keyPhrase(key: string): Phrase {
  let phrase = keys.get(key);
  if (phrase === undefined) {
    phrase = phraseOf(`,${jsonText(key)}:`);
    if (keys.size < MOST_KEYS) keys.set(key, phrase);
  }
  return phrase;
}

export function writeJson(to: TextBuffer, value: unknown): void {
  if (typeof value === "string") writeString(to, value);
  else if (typeof value === "number") writeNumber(to, value);
  else if (typeof value === "boolean") to.phrase(value ? TRUE : FALSE);
  else if (value === null || value === undefined) to.phrase(NULL);
  else if (Array.isArray(value)) writeList(to, value);
  else writeObject(to, value as Record<string, unknown>);
}

function writeNumber(to: TextBuffer, value: number): void {
  if (value >= 0 && (value | 0) === value) to.integer(value);
  else writeFraction(to, value);
}

/** Times and measurements have at most six decimals, and are spared the search for the shortest digits. */
function writeFraction(to: TextBuffer, value: number): void {
  const millionths = Math.round(value * 1e6);
  if (!(value >= 1 && value < 2 ** 31 && millionths / 1e6 === value)) {
    to.write(Number.isFinite(value) ? String(value) : "null");
    return;
  }
  const whole = Math.floor(value);
  to.integer(whole);
  to.millionths((millionths - whole * 1e6) | 0);
  while (to.buffer[to.used - 1] === ZERO) to.used--;
}

function writeString(to: TextBuffer, text: string): void {
  const { length } = text;
  const buffer = to.reserve(length + 2);
  let at = to.used;
  buffer[at++] = QUOTE;
  for (let index = 0; index < length; index++) {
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
  let isEmpty = true;
  for (const key in object) {
    const member = object[key];
    if (member === undefined) continue;
    const phrase = keyPhrase(key);
    to.phrase(phrase);
    // The brace takes the place of the first comma.
    if (isEmpty) to.buffer[to.used - phrase.size] = OPEN;
    isEmpty = false;
    writeJson(to, member);
  }
  if (isEmpty) to.byte(OPEN);
  to.byte(CLOSE);
}
