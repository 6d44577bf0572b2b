const SLICE_MS = 12;

/** How many frames a long job should take between looks at the clock. */
export const FRAMES_PER_STEP = 1024;

/**
 * Repeats `step` until it returns false, letting requests through every few milliseconds. Packets are shared objects,
 * so a step must not count on one that an earlier step read.
 */
export async function inSlices(step: () => boolean): Promise<void> {
  let sliceEnd = performance.now() + SLICE_MS;
  while (step()) {
    if (performance.now() < sliceEnd) continue;
    await new Promise(setImmediate);
    sliceEnd = performance.now() + SLICE_MS;
  }
}

/** Keeps a job that is done over and over, on a capture that keeps growing, to a share of the time. */
export class Pace {
  readonly #restFactor: number;
  readonly #leastRest: number;
  #startedAt = 0;
  #restUntil = 0;

  constructor(restFactor: number, leastRestMs: number) {
    this.#restFactor = restFactor;
    this.#leastRest = leastRestMs;
  }

  get isRested(): boolean {
    return performance.now() >= this.#restUntil;
  }

  start(): void {
    this.#startedAt = performance.now();
  }

  stop(): void {
    const now = performance.now();
    this.#restUntil = now + Math.max(this.#leastRest, (now - this.#startedAt) * this.#restFactor);
  }
}

/** Calls `visit` with 0 up to `count`, letting other work run now and then. */
export function forEachIndex(count: number, visit: (index: number) => void): Promise<void> {
  let index = 0;
  return inSlices(() => {
    for (const end = Math.min(count, index + FRAMES_PER_STEP); index < end; index++) visit(index);
    return index < count;
  });
}
