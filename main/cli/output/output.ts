import { once } from "node:events";
import picocolors from "picocolors";
import { clearProgress, reportFailure } from "./diagnostics.ts";
import { writeJson } from "./json-writer.ts";
import { TextBuffer } from "./text-buffer.ts";

const { stdout, env } = process;

/** Only on a terminal, and not under NO_COLOR. */
export const colours = picocolors.createColors(stdout.isTTY === true && !env.NO_COLOR && env.TERM !== "dumb");

const BUFFER_BYTES = 1 << 18;

/** Takes the output of a thread whose turn to print has not come. */
interface Diversion {
  bytes(bytes: Uint8Array): void;
  lead(first: string, later: string): void;
}

/** Standard output, gathered into large writes. */
class Output extends TextBuffer {
  #beforeClosing: (() => void) | undefined;
  #diversion: Diversion | undefined;
  #hasLed = false;

  constructor() {
    super(BUFFER_BYTES);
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

  divert(to: Diversion): void {
    this.#diversion = to;
  }

  /** Writes `first` the first time that it is called, and `later` after that: a heading, or what goes between items. */
  lead(first: string, later = ""): void {
    if (this.#hasLed) this.write(later);
    else if (this.#diversion) {
      this.send();
      this.#diversion.lead(first, later);
    } else this.write(first);
    this.#hasLed = true;
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes, this.used);
    this.used += bytes.length;
  }

  /** One line of plain data. */
  json(value: unknown): void {
    writeJson(this, value);
    this.byte(0x0a);
  }

  protected send(): void {
    if (this.used === 0) return;
    const gathered = this.buffer.subarray(0, this.used);
    if (stdout.isTTY) clearProgress();
    if (this.#diversion) this.#diversion.bytes(gathered);
    else stdout.write(gathered);
    // A write that is still queued keeps its buffer.
    if (stdout.writableLength > 0) this.renew(BUFFER_BYTES);
    this.used = 0;
  }

  /** Await it every few thousand lines, so that a slow reader holds us back, and once at the end. */
  async flush(): Promise<void> {
    this.send();
    // An error on the stream arrives only when the event loop turns.
    await (stdout.writableNeedDrain ? once(stdout, "drain").catch(() => {}) : new Promise(setImmediate));
  }
}

export const output = new Output();
