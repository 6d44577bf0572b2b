// Bytes as people paste them from logs, source code and other tools.
import { bytesOfHex } from "./notation.ts";

/** Its message says where the fault is and never quotes the text, which may be a key. */
export class PastedBytesError extends Error {}

const PYTHON_ESCAPES: Record<string, number | undefined> = {
  n: 10,
  r: 13,
  t: 9,
  a: 7,
  b: 8,
  f: 12,
  v: 11,
  "\\": 92,
  "'": 39,
  '"': 34,
};

const HEX_TEXT = /^(?:[\da-f]{2} ?){3,}$/i;
const LAST_LIST = /[[{(]([^[\]{}()]*)[\]})][\s\]});,]*$/;

function pythonBytes(body: string): Uint8Array {
  return Uint8Array.from(
    body.matchAll(/\\x([0-9a-f]{2})|\\([0-7]{1,3})|\\(.)|(.)/gis),
    ([, hex, octal, escaped, plain], index) => {
      const byte = hex
        ? Number.parseInt(hex, 16)
        : octal
          ? Number.parseInt(octal, 8)
          : escaped
            ? PYTHON_ESCAPES[escaped]
            : plain.charCodeAt(0);
      if (byte === undefined || byte > 0xff)
        throw new PastedBytesError(`byte ${index + 1} of the byte string is not valid`);
      return byte;
    },
  );
}

function hexWord(word: string, index: number, alone: boolean): number[] {
  const digits = /^0x/i.test(word) ? word.slice(2).replace(/u$/i, "") : word;
  const place = alone ? "it" : `part ${index + 1}`;
  if (!/^[0-9a-f]+$/i.test(digits)) throw new PastedBytesError(`${place} has a character that is no hex digit`);
  if (digits.length === 1 && !alone) return [Number.parseInt(digits, 16)];
  if (digits.length % 2 === 1)
    throw new PastedBytesError(`${place} has an odd number of hex digits (${digits.length})`);
  return [...bytesOfHex(digits)];
}

/**
 * Takes hex (plain, spaced, with colons, dashes or `0x`), decimal and C arrays, Node's buffers and Python's byte
 * strings. Returns the likeliest reading first, and a second where numbers could be either decimal or hex.
 */
export function parsePastedBytes(pasted: string): Uint8Array[] {
  const trimmed = pasted.trim();
  // A shell takes the quotes off b'…'.
  const python = /^(?:\w+\()?b(["'])(.*)\1\)?$/s.exec(trimmed)?.[2] ?? /^b?(\\x.*)$/s.exec(trimmed)?.[1];
  // Python's `hexlify` gives a byte string of hex digits.
  if (python !== undefined) return [...(HEX_TEXT.test(python) ? [bytesOfHex(python)] : []), pythonBytes(python)];
  const buffer = /^\{.{0,20}"data": ?(\[[\d,\s]*\]).{0,20}\}$/s.exec(trimmed)?.[1];
  if (buffer !== undefined) return parsePastedBytes(buffer).slice(0, 1);

  const text = trimmed.replace(/\/\*.*?\*\/|\/\/.*/g, " ").replace(/^<Buffer(.*)>$/s, "$1");
  // The last list, since a C declaration has its size in brackets first.
  const list = LAST_LIST.exec(text)?.[1];
  const words = (list ?? text).split(/[\s,;:"'-]+/).filter((word) => word !== "");
  const asHex = (): Uint8Array =>
    Uint8Array.from(words.flatMap((word, index) => hexWord(word, index, words.length === 1)));

  const isList = list !== undefined || text.includes(",");
  const isDecimal = (word: string): boolean => /^(0|[1-9]\d{0,2})$/.test(word);
  const isNumber = (word: string): boolean => isDecimal(word) || /^0x[0-9a-f]{1,2}u?$/i.test(word);
  if (!words.every(isNumber) || !words.some(isDecimal) || (!isList && (words.length === 1 || text.includes(":"))))
    return [asHex()];

  const numbers = words.map((word) => Number(word.replace(/u$/i, "")));
  const large = numbers.findIndex((number) => number > 0xff);
  if (large >= 0) throw new PastedBytesError(`number ${large + 1} is more than 255`);
  const decimal = Uint8Array.from(numbers);
  if (!words.every((word) => word.length === 2)) return [decimal];
  return isList ? [decimal, asHex()] : [asHex(), decimal];
}

/** What may stand before a list of bytes and mean nothing: a declaration, a constructor or a member's name. */
const BEFORE_LIST = /^(?:[\w\s*[\]]{0,80}=\s*)?(?:new )?[\w.]{0,20}[\s([{]*$|^\{"type": ?"Buffer", ?"data": ?$/;

/** Why the likeliest reading of a frame's bytes may not be what was meant, if there is a reason. */
export function doubtAbout(pasted: string, readings: Uint8Array[]): string | undefined {
  const text = pasted.trim();
  const [likeliest] = readings;
  const isPython = /^(?:\w+\()?b["']/.test(text);
  if (readings.length > 1 && isPython) return "the byte string holds only hex digits, so it is read as hex text";
  if (readings.length > 1)
    return `the numbers could be decimal or hex, and are read as ${/[[{(,]/.test(text) ? "decimal" : "hex"}; write 0x before each for hex`;
  if (likeliest.length <= 4096 && HEX_TEXT.test(String.fromCharCode(...likeliest)))
    return "these bytes spell hex digits, so they may be hex text that was turned into bytes a second time";
  const list = isPython || text.startsWith("b\\x") || text.startsWith("\\x") ? null : LAST_LIST.exec(text);
  if (list && !BEFORE_LIST.test(text.slice(0, list.index).replace(/\/\*.*?\*\//g, "")))
    return "only the list at the end is read, and is taken for a whole ZCL frame with its header";
  return undefined;
}
