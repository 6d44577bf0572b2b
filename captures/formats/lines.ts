import { streamSource } from "../byte-source.ts";
import { ByteWindow } from "../byte-window.ts";
import { LIMITS } from "../limits.ts";

export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be";

const SAMPLE_BYTES = 512;
const PIECE_BYTES = 262_144;

const isControl = (code: number): boolean => code < 9 || (code > 13 && code < 32 && code !== 0x1b);

/** Undefined when the bytes do not begin with text. */
export function textEncodingOf({
  bytes,
  start,
  end,
}: {
  bytes: Uint8Array;
  start: number;
  end: number;
}): TextEncoding | undefined {
  const sample = bytes.subarray(start, Math.min(end, start + SAMPLE_BYTES));
  if (sample[0] === 0xff && sample[1] === 0xfe) return "utf-16le";
  if (sample[0] === 0xfe && sample[1] === 0xff) return "utf-16be";
  const holdsText = (encoding: TextEncoding): boolean => {
    const text = new TextDecoder(encoding).decode(sample, { stream: true });
    const codes = Array.from(text, (character) => character.charCodeAt(0));
    const controls = codes.filter(isControl).length;
    const ascii = codes.filter((code) => code < 128).length - controls;
    // Text in another script is sound UTF-8, or in an older encoding at least has lines and no control characters.
    const isOtherScript =
      encoding === "utf-8" && codes.length > 0 && controls === 0 && (!text.includes("\ufffd") || /[ \n]/.test(text));
    return isOtherScript || (ascii >= 0.7 * codes.length && controls <= 0.02 * codes.length);
  };
  return (["utf-8", "utf-16le", "utf-16be"] as const).find(holdsText);
}

/** The lines of the input, a batch at a time, whatever ends them. Each is cut at the limit on a line's length. */
export async function* lineBatches(input: ByteWindow, encoding: TextEncoding): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(encoding);
  let unfinished = "";
  let afterReturn = false;
  for await (const piece of input.pieces(PIECE_BYTES)) {
    const text = decoder.decode(piece, { stream: true });
    if (text === "") continue;
    const lines = (afterReturn && text[0] === "\n" ? text.slice(1) : text).split(/\r\n|\n|\r/);
    afterReturn = text.endsWith("\r");
    lines[0] = unfinished.length < LIMITS.lineBytes ? unfinished + lines[0] : unfinished;
    unfinished = lines.pop() as string;
    yield lines;
  }
  if (unfinished !== "") yield [unfinished];
}

/** The lines of a pipe as they come, in whichever encoding its first bytes are. */
export async function* pipedLines(stream: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const input = new ByteWindow(streamSource("standard input", stream));
  await input.need(2);
  for await (const batch of lineBatches(input, textEncodingOf(input) ?? "utf-8")) yield* batch;
}
