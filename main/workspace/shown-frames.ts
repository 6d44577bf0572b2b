import type { TimeSpan } from "./state.ts";

/** What narrowing needs of a capture. */
interface Timed {
  timeOf(frame: number): number;
}

/**
 * The frames that pass the filter and lie in the time span, in order. It is filled from the first frame on, so it
 * serves a capture that is still growing. The filter's verdicts are kept, so a new span runs no filter.
 */
export class ShownFrames {
  /** How many frames have been judged. */
  judged = 0;
  /** How many of them are shown. */
  count = 0;
  readonly #capture: Timed;
  readonly test: ((frame: number) => boolean) | undefined;
  /** Change it through `setSpan`. */
  span: TimeSpan | undefined;
  #verdicts = new Uint8Array(0);
  #rows = new Uint32Array(0);

  constructor(capture: Timed, test: ((frame: number) => boolean) | undefined, span: TimeSpan | undefined) {
    this.#capture = capture;
    this.test = test;
    this.span = span;
  }

  /** True when neither a filter nor a span is set. */
  get isEverything(): boolean {
    return this.test === undefined && this.span === undefined;
  }

  has(frame: number): boolean {
    return this.passesFilter(frame) && this.#isInSpan(frame);
  }

  passesFilter(frame: number): boolean {
    return this.test === undefined || (this.#verdicts[frame >>> 3] & (1 << (frame & 7))) !== 0;
  }

  /** Rows count from 0. */
  frameAt(row: number): number {
    return this.isEverything ? row + 1 : this.#rows[row];
  }

  judgeUpTo(last: number): void {
    if (this.isEverything) this.judged = this.count = last;
    if (this.test && last >>> 3 >= this.#verdicts.length)
      this.#verdicts = widened(this.#verdicts, new Uint8Array((last >>> 2) + 64));
    for (let frame = this.judged + 1; frame <= last; frame++) {
      if (this.test?.(frame)) this.#verdicts[frame >>> 3] |= 1 << (frame & 7);
      this.#admit(frame);
    }
    this.judged = last;
  }

  setSpan(span: TimeSpan | undefined): void {
    this.span = span;
    this.count = this.isEverything ? this.judged : 0;
    if (!this.isEverything) for (let frame = 1; frame <= this.judged; frame++) this.#admit(frame);
  }

  #admit(frame: number): void {
    if (!this.has(frame)) return;
    if (this.count === this.#rows.length) this.#rows = widened(this.#rows, new Uint32Array(2 * this.count + 1024));
    this.#rows[this.count++] = frame;
  }

  #isInSpan(frame: number): boolean {
    if (this.span === undefined) return true;
    const time = this.#capture.timeOf(frame);
    return time >= this.span.from && time <= this.span.to;
  }
}

function widened<Numbers extends Uint8Array | Uint32Array>(old: Numbers, wider: Numbers): Numbers {
  wider.set(old);
  return wider;
}
