import type { Capture } from "../../analysis/capture.ts";
import { type DecodingSetup, newCapture } from "../decoding-setup.ts";
import { warn } from "./diagnostics.ts";
import { type FramePrinter, framePrinter, type PrintingOptions } from "./frame-printer.ts";
import { output } from "./output.ts";

/** A radio cannot wait for a reader that has paused. Past this much unread output, frames are not printed. */
const MOST_UNREAD_BYTES = 32 * 2 ** 20;
/** The first few may be followed by a join, which makes the advice needless. */
const SHUT_BEFORE_ADVICE = 10;

/** Prints frames as they come and lets go of them, so that memory stays flat. */
export class LivePrinter {
  readonly capture: Capture;
  readonly #printer: FramePrinter;
  #shut = 0;
  #unprinted = 0;
  #flushing: Promise<void> | undefined;
  #hasMore = false;

  constructor(options: PrintingOptions, setup: DecodingSetup) {
    this.capture = newCapture(setup);
    this.#printer = framePrinter(options, setup.definitions);
  }

  /** Prints what has been appended to `capture`. Settles when the reader has taken it. */
  printNew(): Promise<void> {
    const { capture } = this;
    capture.settle();
    this.#adviseOnKeys(capture.shut.length);
    if (process.stdout.writableLength > MOST_UNREAD_BYTES) this.#unprinted += capture.count - capture.first + 1;
    else
      for (let number = capture.first; number <= capture.count; number++)
        this.#printer.print(capture, number, undefined);
    capture.release();
    this.#hasMore = true;
    this.#flushing ??= this.#flush();
    return this.#flushing;
  }

  async finish(): Promise<void> {
    await this.#flushing;
    if (this.#unprinted > 0)
      warn(`${this.#unprinted.toLocaleString("en")} frames were not printed, because the output was not being read`);
  }

  async #flush(): Promise<void> {
    while (this.#hasMore) {
      this.#hasMore = false;
      await output.flush();
    }
    this.#flushing = undefined;
  }

  #adviseOnKeys(shut: number): void {
    if (this.#shut < SHUT_BEFORE_ADVICE && this.#shut + shut >= SHUT_BEFORE_ADVICE)
      warn("frames are encrypted with a key that is not known. Give --key or --keys, or pair a device while sniffing");
    this.#shut += shut;
  }
}
