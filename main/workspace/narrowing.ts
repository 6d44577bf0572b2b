import type { Capture } from "../../analysis/store/capture.ts";
import { ShownFrames } from "./shown-frames.ts";
import { FRAMES_PER_STEP, Pace } from "./slices.ts";
import type { TimeSpan } from "./state.ts";

/** What a reading of a frame rests on, besides the frame. */
export interface Basis {
  needsAnalysis: boolean;
  readsAnnotations: boolean;
}

export interface FrameTest extends Basis {
  matches(frame: number): boolean;
}

/** Keeps the shown frames true to one filter while the capture grows, and while what is known of it changes. */
export class Narrowing {
  readonly text: string;
  readonly test: FrameTest | undefined;
  shown: ShownFrames;
  readonly #capture: Capture;
  readonly #pace = new Pace(4, 500);
  /** Judged beside `shown` and swapped in when whole, so that the list does not empty and refill. */
  #replacement: ShownFrames | undefined;
  #basis: string | undefined;

  constructor(capture: Capture, text: string, test: FrameTest | undefined, span: TimeSpan | undefined) {
    this.#capture = capture;
    this.text = text;
    this.test = test;
    this.shown = new ShownFrames(capture, test && ((frame) => test.matches(frame)), span);
  }

  setSpan(span: TimeSpan | undefined): void {
    this.shown.setSpan(span);
    this.#replacement?.setSpan(span);
  }

  /** How many frames have a verdict that is up to date. */
  judged(basis: string): number {
    if (this.#replacement) return this.#replacement.judged;
    return this.test && this.#basis !== undefined && this.#basis !== basis ? 0 : this.shown.judged;
  }

  /**
   * Judges a few more of the frames up to `last`; false when there is nothing to do. `basis` stands for all that verdicts
   * rest on: when it changes they are made again, at once if `settled` and otherwise now and then.
   */
  step(last: number, basis: string, settled: boolean): boolean {
    const { shown } = this;
    if (shown.judged === 0) this.#basis = basis;
    if (shown.judged < last) {
      shown.judgeUpTo(shown.isEverything ? last : Math.min(last, shown.judged + FRAMES_PER_STEP));
      return true;
    }
    if (this.#replacement === undefined) {
      if (!this.test || basis === this.#basis || !(settled || this.#pace.isRested)) return false;
      this.#basis = basis;
      this.#replacement = new ShownFrames(this.#capture, shown.test, shown.span);
      this.#pace.start();
    }
    const replacement = this.#replacement;
    replacement.judgeUpTo(Math.min(shown.judged, replacement.judged + FRAMES_PER_STEP));
    if (replacement.judged === shown.judged) {
      this.shown = replacement;
      this.#replacement = undefined;
      this.#pace.stop();
    }
    return true;
  }
}
