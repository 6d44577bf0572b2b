import type { TimeSpan } from "../workspace/state.ts";

const [FIRST, LEAST, MOST, VOID, LAST] = [0, 1, 2, 3, 4];
const SLOTS = 5;

/**
 * Picks the points that a line needs at a resolution: of each bucket the first, least, greatest and last, and one with no
 * value, so that spikes and holes survive zooming out. It also keeps the nearest point on either side of the span.
 */
export class Thinning {
  readonly #span: TimeSpan;
  readonly #buckets: number;
  /** Point numbers; 0 for none. */
  readonly #slots: Uint32Array;
  readonly #values: Float64Array;
  #before = { point: 0, time: Number.NEGATIVE_INFINITY };
  #after = { point: 0, time: Number.POSITIVE_INFINITY };

  constructor(span: TimeSpan, buckets: number) {
    this.#span = span;
    this.#buckets = buckets;
    this.#slots = new Uint32Array(buckets * SLOTS);
    this.#values = new Float64Array(buckets * SLOTS);
  }

  /** Points are numbered from 1, and come in that order. Their times may run backwards. */
  add(point: number, time: number, value: number): void {
    const { from, to } = this.#span;
    if (time < from) {
      if (time >= this.#before.time) this.#before = { point, time };
    } else if (time > to) {
      if (time < this.#after.time) this.#after = { point, time };
    } else if (!Number.isNaN(time)) {
      const at = SLOTS * Math.min(this.#buckets - 1, Math.floor((this.#buckets * (time - from)) / (to - from || 1)));
      this.#slots[at + FIRST] ||= point;
      this.#slots[at + LAST] = point;
      if (!Number.isFinite(value)) this.#slots[at + VOID] = point;
      else {
        if (this.#slots[at + LEAST] === 0 || value < this.#values[at + LEAST]) this.#keep(at + LEAST, point, value);
        if (this.#slots[at + MOST] === 0 || value > this.#values[at + MOST]) this.#keep(at + MOST, point, value);
      }
    }
  }

  /** From left to right. */
  points(): number[] {
    const points = [this.#before.point];
    for (let at = 0; at < this.#slots.length; at += SLOTS)
      if (this.#slots[at] !== 0) points.push(...new Set(this.#slots.slice(at, at + SLOTS).sort()));
    return [...points, this.#after.point].filter((point) => point !== 0);
  }

  #keep(slot: number, point: number, value: number): void {
    this.#slots[slot] = point;
    this.#values[slot] = value;
  }
}

/** Those that touch the span, joined where less than a bucket lies between them. */
export function mergedSpans(spans: TimeSpan[], within: TimeSpan, buckets: number): TimeSpan[] {
  const least = (within.to - within.from) / buckets;
  const merged: TimeSpan[] = [];
  const touching = spans.filter(({ from, to }) => from < to && to >= within.from && from <= within.to);
  for (const { from, to } of touching.sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && from - last.to < least) last.to = Math.max(last.to, to);
    else merged.push({ from, to });
  }
  return merged;
}
