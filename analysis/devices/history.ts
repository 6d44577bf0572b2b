import { firstAbove } from "../store/table.ts";

/** The values that something had, each from the frame that first shows it. */
export class History<T> {
  latest: T | undefined = undefined;
  readonly #frames: number[] = [];
  readonly #values: T[] = [];

  set(value: T, frame: number): void {
    if (value === this.latest) return;
    this.latest = value;
    this.#frames.push(frame);
    this.#values.push(value);
  }

  /** The first value also covers the frames before it. */
  at(frame: number): T | undefined {
    return this.#values[Math.max(0, firstAbove(this.#frames, frame) - 1)];
  }
}
