import { Analysis } from "../../analysis/analysis.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { FRAMES_PER_STEP, Pace } from "./slices.ts";

/** Keeps an analysis abreast of a capture, and begins again when earlier frames come to read differently. */
export class Analysing {
  analysis: Analysis;
  /** Rises when `analysis` is replaced. */
  generation = 0;
  readonly #capture: Capture;
  readonly #pace = new Pace(2, 300);
  /** Made beside `analysis` and swapped in when it has caught up, so that views do not empty and refill. */
  #replacement: Analysis | undefined;
  #revision: number;

  constructor(capture: Capture) {
    this.#capture = capture;
    this.analysis = new Analysis(capture);
    this.#revision = capture.revision;
  }

  /** How many frames have been taken in as they now read. */
  get upToDate(): number {
    return this.#revision === this.#capture.revision ? (this.#replacement ?? this.analysis).count : 0;
  }

  /** Takes in a few more frames; false when there is nothing to do. */
  step(ended: boolean): boolean {
    const capture = this.#capture;
    const mayRestart = ended || this.analysis.count === 0 || (!this.#replacement && this.#pace.isRested);
    if (this.#revision !== capture.revision && mayRestart) {
      this.#revision = capture.revision;
      this.#replacement = new Analysis(capture);
      this.#pace.start();
    }
    const analysis = this.#replacement ?? this.analysis;
    const isBehind = analysis.count < capture.count || (ended && !analysis.finished);
    if (!isBehind && !this.#replacement) return false;

    analysis.advance(analysis.count + FRAMES_PER_STEP);
    if (ended && analysis.count === capture.count) analysis.finish();
    if (this.#replacement && analysis.count >= (this.analysis.count === 0 ? 0 : capture.count)) {
      this.analysis = analysis;
      this.generation++;
      this.#replacement = undefined;
      this.#pace.stop();
    }
    return true;
  }
}
