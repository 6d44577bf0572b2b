import type { Capture } from "../../analysis/store/capture.ts";
import { HeaderIndex } from "../../analysis/store/header-index.ts";
import { FRAMES_PER_STEP, Pace } from "./slices.ts";

/** Keeps the index of headers abreast of a capture. Filters dissect whatever frames it lacks. */
export class Indexing {
  index: HeaderIndex;
  readonly #capture: Capture;
  readonly #pace = new Pace(4, 2000);
  #isRebuilding = false;

  constructor(capture: Capture) {
    this.#capture = capture;
    this.index = new HeaderIndex(capture);
  }

  /** How many frames have been taken in as they now read. */
  get upToDate(): number {
    return this.index.isStale ? 0 : this.index.count;
  }

  /** Takes in a few more frames; false when there is nothing to do. */
  step(ended: boolean): boolean {
    if (this.index.isStale) {
      if (this.#isRebuilding) this.#rest();
      if (!ended && !this.#pace.isRested) return false;
      this.index = new HeaderIndex(this.#capture);
      this.#isRebuilding = true;
      this.#pace.start();
    }
    if (this.index.count < this.#capture.count) {
      this.index.advance(this.index.count + FRAMES_PER_STEP);
      return true;
    }
    if (this.#isRebuilding) this.#rest();
    return false;
  }

  #rest(): void {
    this.#isRebuilding = false;
    this.#pace.stop();
  }
}
