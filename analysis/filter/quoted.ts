// What stands between quotes or square brackets.
import { hexOf } from "../../dissectors/notation.ts";
import type { Span } from "./filter-error.ts";
import type { ByteRange, Literal } from "./syntax.ts";
import type { Token } from "./tokens.ts";

export type Fail = (span: Span, reason: string, nearest?: string) => never;

const ESCAPES: Record<string, string | undefined> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
  '"': '"',
  "'": "'",
};
const PIECES = /\\(?:x[0-9a-fA-F]{1,2}|[0-7]{1,3}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)|[^\\]+/gsu;

const utf8 = (text: string): string => hexOf(new TextEncoder().encode(text));

export function unquote(token: Token, fail: Fail): Literal {
  const { start, end } = token;
  const [, raw, quote, body, closing] = /^([rR]?)(["'])((?:(?!\2)[^\\]|\\.)*)(\2?)/s.exec(token.text) ?? [];
  if (!closing) fail(token, `the closing ${quote} is missing`);
  if (raw) {
    const text = body.replaceAll('\\"', '"');
    return { type: "string", text, bytes: utf8(text), start, end };
  }

  let text = "";
  let bytes = "";
  for (const { 0: piece, index } of body.matchAll(PIECES)) {
    const span = { start: start + 1 + index, end: start + 1 + index + piece.length };
    const isByte = /^\\(x.|[0-7])/.test(piece);
    let characters = piece[0] === "\\" ? ESCAPES[piece.slice(1)] : piece;
    if (isByte || /^\\u./i.test(piece)) {
      const code = /^\\\d/.test(piece) ? Number.parseInt(piece.slice(1), 8) : Number.parseInt(piece.slice(2), 16);
      if (code > (isByte ? 0xff : 0x10ffff)) fail(span, `${piece} is too large`);
      characters = String.fromCodePoint(code);
    }
    if (characters === undefined) fail(span, `${piece} is no escape: double the backslash, or write r"…"`);
    text += characters;
    bytes += isByte ? hexOf(Uint8Array.of(characters.charCodeAt(0))) : utf8(characters);
  }
  if (quote === '"') return { type: "string", text, bytes, start, end };
  if (bytes.length !== 2) fail(token, "single quotes hold one character: put text in double quotes");
  return { type: "character", text, code: Number.parseInt(bytes, 16), start, end };
}

const OFFSET = String.raw`-?(?:0x[\da-f]+|\d+)`;
const RANGE = new RegExp(`^(${OFFSET})?(?:(:)(${OFFSET})?|-(${OFFSET}))?$`, "i");

const offsetOf = (text: string): number => (text[0] === "-" ? -Number(text.slice(1)) : Number(text));

export function byteRanges(token: Token, fail: Fail): ByteRange[] {
  if (!token.text.endsWith("]")) fail(token, "the closing ] is missing");
  return token.text
    .slice(1, -1)
    .split(",")
    .map((text) => {
      const [, from, colon, length, last] = RANGE.exec(text.replace(/\s/g, "")) ?? [];
      if (from === undefined && length === undefined)
        fail(token, "a slice is [offset], [offset:length], [first-last], [offset:] or [:length]");
      const first = offsetOf(from ?? "0");
      if (last !== undefined) {
        if (first < 0 === offsetOf(last) < 0 && offsetOf(last) < first) fail(token, "the slice ends before it begins");
        return { first, last: offsetOf(last) };
      }
      if (colon !== undefined && length === undefined) return { first };
      if (offsetOf(length ?? "1") <= 0) fail(token, "a slice's length must be at least 1");
      return { first, length: offsetOf(length ?? "1") };
    });
}
