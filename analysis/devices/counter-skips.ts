import { firstAbove } from "../store/table.ts";

/** A counter this little behind the last belongs to a frame that was overtaken. */
const OVERTAKEN_STEPS = 8;
/** A counter that jumps further was restarted, or belongs to a forged frame. */
export const LARGEST_SKIP_STEPS = 32;

/** The places where one of a device's counters jumped: what it sent there was not heard. */
export class CounterSkips {
  /** The frames before and after each jump. */
  readonly before: number[] = [];
  readonly after: number[] = [];
  /** The first and the last frame to show the counter. */
  firstFrame = 0;
  lastFrame = 0;
  /** How many of the counter's values were heard, and how many passed over in jumps that can be believed. */
  heard = 0;
  missed = 0;
  readonly #totals: number[] = [];
  readonly #modulus: number;
  #counter = 0;
  /** The values on either side of the last jump. */
  #jumpFrom = 0;
  #jumpTo = 0;

  constructor(modulus: number) {
    this.#modulus = modulus;
  }

  hear(counter: number, frame: number): void {
    let step = counter - this.#counter;
    if (step < 0) step += this.#modulus;
    if (this.lastFrame !== 0 && step >= this.#modulus - OVERTAKEN_STEPS) {
      // One from before the last jump, such as a retry whose first try was missed, does not fill that.
      const behind = (value: number): number => (this.#jumpTo - value + this.#modulus) % this.#modulus;
      if (behind(counter) < behind(this.#jumpFrom)) this.#takeBackOne();
      return;
    }
    if (this.lastFrame !== 0 && step > 1) {
      this.add(frame, Math.min(step - 1, 255));
      this.#jumpFrom = this.#counter;
      this.#jumpTo = counter;
      if (step - 1 <= LARGEST_SKIP_STEPS) this.missed += step - 1;
    }
    if (step > 0) this.heard++;
    this.#counter = counter;
    this.firstFrame ||= frame;
    this.lastFrame = frame;
  }

  add(frame: number, count: number): void {
    this.before.push(this.lastFrame || frame);
    this.after.push(frame);
    this.#totals.push((this.#totals.at(-1) ?? 0) + count);
  }

  /** How many steps were skipped that may lie between these two frames. */
  between(first: number, last: number): number {
    const from = firstAbove(this.after, first);
    const to = firstAbove(this.before, last - 1);
    return to > from ? this.#totals[to - 1] - (this.#totals[from - 1] ?? 0) : 0;
  }

  #takeBackOne(): void {
    const last = this.#totals.length - 1;
    if (last < 0 || this.#totals[last] === (this.#totals[last - 1] ?? 0)) return;
    this.#totals[last]--;
    this.missed = Math.max(0, this.missed - 1);
  }
}
