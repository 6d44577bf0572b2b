const WAYS = 8;
const SET_BITS = 12;
/** A key and its value lie side by side, so that a look-up reads one line of the cache. */
const SET_SIZE = 2 * WAYS;

const firstSlotFor = (key: number): number => (key >>> (32 - SET_BITS)) * SET_SIZE;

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
    const slots = this.#slots;
    const first = firstSlotFor(key);
    for (let slot = first; slot < first + SET_SIZE; slot += 2) if (slots[slot] === key) return slots[slot + 1];
    return 0;
  }

  /** Returns the value that it replaces, or 0. A set is kept newest first, and a new key pushes its oldest out. */
  swap(key: number, value: number): number {
    const slots = this.#slots;
    const first = firstSlotFor(key);
    let movedKey = key;
    let movedValue = value;
    for (let slot = first; slot < first + SET_SIZE; slot += 2) {
      const heldKey = slots[slot];
      const heldValue = slots[slot + 1];
      slots[slot] = movedKey;
      slots[slot + 1] = movedValue;
      if (heldKey === key) return heldValue;
      movedKey = heldKey;
      movedValue = heldValue;
    }
    return 0;
  }
}
