import type { CapturedFrame } from "./frame.ts";

const REMEMBERED_FRAMES = 1024;

export function frameHash({ buffer, start, end }: CapturedFrame): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ buffer[at], 0x01000193);
  return hash;
}

/**
 * Spots one transmission heard by several sniffers. Each frame stands for at most one from every other sniffer, so
 * retries, which are also identical, stay apart.
 */
export class DuplicateFinder {
  readonly #window: number;
  readonly #hashes = new Int32Array(REMEMBERED_FRAMES);
  readonly #times = new Float64Array(REMEMBERED_FRAMES);
  readonly #channels = new Int16Array(REMEMBERED_FRAMES);
  readonly #heardBy = new Int32Array(REMEMBERED_FRAMES);
  #count = 0;

  /** `window` is how many seconds the sniffers' clocks may differ by. */
  constructor(window = 0.1) {
    this.#window = window;
  }

  isDuplicate(hash: number, time: number, sniffer: number, channel = -1): boolean {
    const bit = 1 << (sniffer % 32);
    let original = -1;
    for (let n = this.#count - 1; n >= 0 && n >= this.#count - REMEMBERED_FRAMES; n--) {
      const slot = n % REMEMBERED_FRAMES;
      if (!(Math.abs(time - this.#times[slot]) <= this.#window)) break;
      if (this.#hashes[slot] !== hash || this.#heardBy[slot] & bit) continue;
      if (channel < 0 || this.#channels[slot] < 0 || this.#channels[slot] === channel) original = slot;
    }
    if (original >= 0) {
      this.#heardBy[original] |= bit;
      return true;
    }
    const slot = this.#count++ % REMEMBERED_FRAMES;
    this.#hashes[slot] = hash;
    this.#times[slot] = time;
    this.#channels[slot] = channel;
    this.#heardBy[slot] = bit;
    return false;
  }
}
