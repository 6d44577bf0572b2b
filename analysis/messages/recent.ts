const WAYS = 8;
const SET_BITS = 14;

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
 * Remembers a number under each of the latest hashes, in fixed memory. It holds several minutes of a saturated channel,
 * and nothing is looked for that is older than one.
 */
export class Recent {
  readonly #keys = new Int32Array(WAYS << SET_BITS);
  readonly #values = new Uint32Array(WAYS << SET_BITS);
  readonly #oldest = new Uint8Array(1 << SET_BITS);

  /** 0 when there is none. */
  get(key: number): number {
    const slot = this.#find(key);
    return slot < 0 ? 0 : this.#values[slot];
  }

  /** Returns the value that it replaces, or 0. */
  swap(key: number, value: number): number {
    let slot = this.#find(key);
    const replaced = slot < 0 ? 0 : this.#values[slot];
    if (slot < 0) {
      const set = key >>> (32 - SET_BITS);
      slot = set * WAYS + (this.#oldest[set]++ % WAYS);
      this.#keys[slot] = key;
    }
    this.#values[slot] = value;
    return replaced;
  }

  #find(key: number): number {
    const first = (key >>> (32 - SET_BITS)) * WAYS;
    for (let slot = first; slot < first + WAYS; slot++) if (this.#keys[slot] === key) return slot;
    return -1;
  }
}
