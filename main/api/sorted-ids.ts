import { firstWhere } from "../../dissectors/binary-search.ts";

/** What a row is sorted by. Empty cells (undefined or NaN) go last either way. */
export type SortKey = string | number | undefined;

const collator = new Intl.Collator(undefined, { numeric: true });

/** The keys of a table's rows, all texts or all numbers. Texts are few, so they are ranked once and sorted as numbers. */
export class SortKeyList {
  readonly #keys: Float64Array;
  readonly #texts = new Map<string, number>();
  #length = 0;

  constructor(capacity: number) {
    this.#keys = new Float64Array(capacity);
  }

  push(key: SortKey): void {
    const texts = this.#texts;
    if (typeof key === "string" && !texts.has(key)) texts.set(key, texts.size);
    this.#keys[this.#length++] = (typeof key === "string" ? texts.get(key) : key) ?? Number.NaN;
  }

  /** `ids` has one for each key that was pushed. Rows that tie keep their order. */
  sort(ids: Uint32Array, descending: boolean): Uint32Array {
    const texts = this.#texts;
    const ranks = new Uint32Array(texts.size);
    for (const [rank, text] of [...texts.keys()].sort(collator.compare).entries()) ranks[texts.get(text) ?? 0] = rank;
    const keys = this.#keys.subarray(0, ids.length).map((key) => {
      if (Number.isNaN(key)) return Number.POSITIVE_INFINITY;
      return (texts.size > 0 ? ranks[key] : key) * (descending ? -1 : 1);
    });
    // A typed array sorts itself many times faster than through a comparing function. Each row then finds its place.
    const ordered = keys.slice().sort();
    const taken = new Uint32Array(ids.length);
    const sorted = new Uint32Array(ids.length);
    let key = 0;
    const isReached = (at: number): boolean => ordered[at] >= key;
    for (let row = 0; row < ids.length; row++) {
      key = keys[row];
      const first = firstWhere(0, ids.length, isReached);
      sorted[first + taken[first]++] = ids[row];
    }
    return sorted;
  }
}

export function sortedIds(ids: Uint32Array, keyOf: (id: number) => SortKey, descending: boolean): Uint32Array {
  const keys = new SortKeyList(ids.length);
  for (const id of ids) keys.push(keyOf(id));
  return keys.sort(ids, descending);
}
