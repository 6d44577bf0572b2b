const WAYS = 8;
const SET_BITS = 12;
/** A key and its value lie side by side, so that a look-up reads one line of the cache. */
const SET_SIZE = 2 * WAYS;

/** Adds a number to a 32-bit hash. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function mixBytes(hash: number, bytes: Uint8Array, start: number, end: number): number {
  let mixed = hash;
  for (let at = start; at < end; at++) mixed = Math.imul(mixed ^ bytes[at], 0x01000193);
  return mix(mixed, end - start);
}

/**
 * Remembers a frame's or a message's number under each of the latest hashes, in fixed memory. It holds a minute of a
 * saturated channel, and nothing older is looked for.
 */
export class Recent {
  readonly #slots = new Int32Array(SET_SIZE << SET_BITS);

  /** 0 when there is none. */
  get(key: number): number {
    const slot = this.#slotFor(key);
    return this.#slots[slot] === key ? this.#slots[slot + 1] : 0;
  }

  /** Returns the value that it replaces, or 0. */
  swap(key: number, value: number): number {
    const slots = this.#slots;
    const slot = this.#slotFor(key);
    const replaced = slots[slot] === key ? slots[slot + 1] : 0;
    slots[slot] = key;
    slots[slot + 1] = value;
    return replaced;
  }

  /** The slot that holds the key, or else the oldest of its set: numbers rise with time. */
  #slotFor(key: number): number {
    const slots = this.#slots;
    const first = (key >>> (32 - SET_BITS)) * SET_SIZE;
    let oldest = first;
    for (let slot = first; slot < first + SET_SIZE; slot += 2) {
      if (slots[slot] === key) return slot;
      if (slots[slot + 1] < slots[oldest + 1]) oldest = slot;
    }
    return oldest;
  }
}
