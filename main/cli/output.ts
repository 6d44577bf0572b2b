import { once } from "node:events";
import picocolors from "picocolors";
import { clearProgress, reportFailure } from "./diagnostics.ts";

const { stdout, env } = process;

/** Only on a terminal, and not under NO_COLOR. */
export const colours = picocolors.createColors(stdout.isTTY === true && !env.NO_COLOR && env.TERM !== "dumb");

const BUFFER_SIZE = 1 << 18;
/** A UTF-16 code unit takes at most three bytes. */
const BYTES_PER_UNIT = 3;
/** Below this length, copying by hand is quicker than a call into Node. */
const SHORT_TEXT = 48;
const SPACE = 0x20;
/** What JSON leaves unescaped, and a terminal would obey. */
const STEERING = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

export const jsonText = (value: unknown): string =>
  JSON.stringify(value).replace(STEERING, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Standard output, gathered into large writes. */
class Output {
  #buffer = Buffer.allocUnsafe(BUFFER_SIZE);
  #used = 0;
  #beforeClosing: (() => void) | undefined;

  constructor() {
    stdout.on("error", (error: NodeJS.ErrnoException) => {
      // The reader has had enough, as `head` does.
      if (error.code !== "EPIPE") reportFailure(new Error(`cannot write the output: ${error.message}`));
      if (this.#beforeClosing) this.#beforeClosing();
      else process.exit();
    });
  }

  /** For a command that must tidy up: called in place of exiting when the output can take no more. */
  onClosed(stop: () => void): void {
    this.#beforeClosing = stop;
  }

  write(text: string): void {
    const { length } = text;
    this.#reserve(BYTES_PER_UNIT * length);
    const buffer = this.#buffer;
    if (length < SHORT_TEXT) {
      let at = this.#used;
      let index = 0;
      for (; index < length; index++) {
        const code = text.charCodeAt(index);
        if (code >= 0x80) break;
        buffer[at++] = code;
      }
      if (index === length) {
        this.#used = at;
        return;
      }
    }
    this.#used += buffer.write(text, this.#used);
  }

  line(text = ""): void {
    this.write(text);
    this.byte(0x0a);
  }

  json(value: unknown): void {
    this.line(jsonText(value));
  }

  byte(code: number): void {
    this.#reserve(1);
    this.#buffer[this.#used++] = code;
  }

  bytes(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    for (let index = 0; index < bytes.length; index++) this.#buffer[this.#used++] = bytes[index];
  }

  spaces(count: number): void {
    this.#reserve(count);
    for (let index = 0; index < count; index++) this.#buffer[this.#used++] = SPACE;
  }

  /** A whole number below 2^31, right-aligned in `width`. Making a string of each frame's number would be slow. */
  integer(value: number, width = 0, padding = SPACE): void {
    let digits = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) digits++;
    const size = Math.max(width, digits);
    this.#reserve(size);
    const buffer = this.#buffer;
    const start = this.#used;
    let at = start + size;
    this.#used = at;
    for (let rest = value; digits > 0; digits--, rest = (rest / 10) | 0) buffer[--at] = 0x30 + (rest % 10);
    while (at > start) buffer[--at] = padding;
  }

  #reserve(size: number): void {
    if (this.#used + size <= this.#buffer.length) return;
    this.#send();
    if (size > this.#buffer.length) this.#buffer = Buffer.allocUnsafe(size);
  }

  #send(): void {
    if (this.#used === 0) return;
    if (stdout.isTTY) clearProgress();
    stdout.write(this.#buffer.subarray(0, this.#used));
    // A write that is still queued keeps its buffer.
    if (stdout.writableLength > 0) this.#buffer = Buffer.allocUnsafe(BUFFER_SIZE);
    this.#used = 0;
  }

  /** Await it every few thousand lines, so that a slow reader holds us back, and once at the end. */
  async flush(): Promise<void> {
    this.#send();
    // An error on the stream arrives only when the event loop turns.
    await (stdout.writableNeedDrain ? once(stdout, "drain").catch(() => {}) : new Promise(setImmediate));
  }
}

export const output = new Output();
