import { Analysis } from "../../../analysis/analysis.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { limitsReached } from "../../../analysis/store/limits-reached.ts";
import { REPLY_TIMEOUT_S } from "../../../analysis/transactions/matching.ts";
import { grouped } from "../../../dissectors/notation.ts";
import { type DecodingOptions, newCapture } from "../../decoding-options.ts";
import { warn } from "./diagnostics.ts";
import { output } from "./output.ts";
import type { FramePrinter } from "./printer.ts";

/** A radio cannot wait for a reader that has paused. Past this much unread output, frames are not printed. */
const MOST_UNREAD_BYTES = 32 * 2 ** 20;
/** The first few may be followed by a join, which makes the advice needless. */
const UNDECRYPTED_BEFORE_ADVICE = 10;
/** By then a request has been answered or has timed out. */
const VERDICT_WAIT_S = REPLY_TIMEOUT_S + 1;

/**
 * Prints frames as they come and lets go of them, so that memory stays flat. Only a filter or field that reads the
 * analysis makes it keep them, and print each when its verdict is in.
 */
export class LivePrinter {
  readonly capture: Capture;
  readonly #printer: FramePrinter;
  #analysis: { results: Analysis; revision: number } | undefined;
  #printed = 0;
  #undecrypted = 0;
  readonly #keyAdvice = new KeyAdvice();
  #unprinted = 0;
  #flushing: Promise<void> | undefined;
  #hasMore = false;

  constructor(printer: FramePrinter, decoding: DecodingOptions) {
    this.capture = newCapture(decoding);
    this.#printer = printer;
    if (this.#printer.needsAnalysis)
      warn("the analysis is asked for, so frames are kept in memory and printed a minute after they are heard");
  }

  /** Prints what has been appended to `capture`. Settles when the reader has taken it. */
  printNew(): Promise<void> {
    const { capture } = this;
    capture.settle();
    if (this.#printer.needsAnalysis) {
      const judgedUntil = capture.timeOf(capture.count) - VERDICT_WAIT_S;
      let last = this.#printed;
      while (last < capture.count && capture.timeOf(last + 1) <= judgedUntil) last++;
      this.#keyAdvice.consider(capture.undecrypted.length);
      return this.#printUpTo(last, last > this.#printed ? this.#analysed() : undefined);
    }
    this.#undecrypted += capture.undecrypted.length;
    this.#keyAdvice.consider(this.#undecrypted);
    const printing = this.#printUpTo(capture.count);
    capture.release();
    return printing;
  }

  async finish(): Promise<void> {
    await this.#flushing;
    const analysis = this.#printer.needsAnalysis ? this.#analysed().finish() : undefined;
    await this.#printUpTo(this.capture.count, analysis);
    for (const message of limitsReached(this.capture)) warn(message);
    if (this.#unprinted > 0)
      warn(`${grouped(this.#unprinted)} frames were not printed, because the output was not being read`);
  }

  #analysed(): Analysis {
    const { capture } = this;
    if (this.#analysis?.revision !== capture.revision)
      this.#analysis = { results: new Analysis(capture), revision: capture.revision };
    return this.#analysis.results.advance();
  }

  #printUpTo(last: number, analysis?: Analysis): Promise<void> {
    for (let number = this.#printed + 1; number <= last; number++) {
      if (process.stdout.writableLength > MOST_UNREAD_BYTES) this.#unprinted++;
      else this.#printer.print(this.capture, number, undefined, analysis);
    }
    this.#printed = last;
    this.#hasMore = true;
    this.#flushing ??= this.#flush();
    return this.#flushing;
  }

  async #flush(): Promise<void> {
    while (this.#hasMore) {
      this.#hasMore = false;
      await output.flush();
    }
    this.#flushing = undefined;
  }
}

/** Says once that a key is wanted. */
export class KeyAdvice {
  #given = false;

  consider(undecrypted: number): void {
    if (this.#given || undecrypted < UNDECRYPTED_BEFORE_ADVICE) return;
    this.#given = true;
    warn("frames are encrypted with a key that is not known. Give --key or --keys, or pair a device while sniffing");
  }
}
