import { CaptureError } from "../capture-error.ts";
import type { CapturedFrame } from "../frame.ts";
import type { StoredKey } from "../receiver.ts";
import type { SnifferStatus } from "./settings.ts";

/** A sniffer that cannot be started. The message names the cause and the cure. */
export class SnifferError extends CaptureError {
  override name = "SnifferError";
}

/** An error thrown by any of these stops the sniffer, which then rejects with it. */
export interface SnifferListener {
  /** Once, before the first frame. */
  started?(): void;
  /** `frame` is valid during the call only. */
  frame(frame: CapturedFrame): void;
  /** After frames that came together. A pipe or a replay waits for it; a radio cannot. */
  afterFrames?(): void | Promise<void>;
  notice(severity: "warning" | "note", message: string): void;
  /** A key stored in a replayed file. */
  key?(key: StoredKey): void;
}

/** What every source feeds: it keeps the counts, and passes nothing on once it has been stopped. */
export class Intake {
  readonly status: SnifferStatus = {
    phase: "connecting",
    description: "",
    bytes: 0,
    frames: 0,
    badFcs: 0,
    skippedBytes: 0,
    losses: 0,
  };
  /** The first error of the listener's. */
  failure: unknown;
  readonly listener: SnifferListener;
  /** Set by a source that can change its channel. */
  onTune: (channel: number) => void = () => {};
  readonly #stopper = new AbortController();
  #unflushed = false;
  #afterLoss = false;

  constructor(listener: SnifferListener) {
    this.listener = listener;
  }

  get signal(): AbortSignal {
    return this.#stopper.signal;
  }

  stop(): void {
    this.#stopper.abort();
  }

  stopped(): Promise<void> {
    return new Promise((resolve) => {
      if (this.signal.aborted) resolve();
      else this.signal.addEventListener("abort", () => resolve(), { once: true });
    });
  }

  listening(description: string): void {
    const first = this.status.phase === "connecting";
    Object.assign(this.status, { phase: "listening", description });
    try {
      if (first) this.listener.started?.();
    } catch (error) {
      this.fail(error);
    }
  }

  frame(frame: CapturedFrame): void {
    if (this.signal.aborted) return;
    this.status.frames++;
    if (frame.fcs === "bad") this.status.badFcs++;
    this.#unflushed = true;
    try {
      this.listener.frame(this.#afterLoss ? { ...frame, droppedBefore: 1 } : frame);
      this.#afterLoss = false;
    } catch (error) {
      this.fail(error);
    }
  }

  /** An unknown number of frames were lost. The next frame says so. */
  markLoss(): void {
    if (this.signal.aborted) return;
    this.status.losses++;
    this.#afterLoss = true;
  }

  async flush(): Promise<void> {
    if (!this.#unflushed || this.failure) return;
    this.#unflushed = false;
    try {
      await this.listener.afterFrames?.();
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.failure ??= error;
    this.stop();
  }
}
