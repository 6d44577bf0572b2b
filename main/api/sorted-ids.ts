/** What a row is sorted by. Empty cells (undefined or NaN) go last either way. */
export type SortKey = string | number | undefined;

const collator = new Intl.Collator(undefined, { numeric: true });

/** The keys of a table's rows, all texts or all numbers. Each distinct key is ranked once, and rows go by their ranks. */
export class SortKeyList {
  /** For each row, its key's place in `#distinct`; 0 for an empty cell. */
  readonly #places: Uint32Array;
  readonly #distinct = new Map<string | number, number>();
  #length = 0;

  constructor(capacity: number) {
    this.#places = new Uint32Array(capacity);
  }

  push(key: SortKey): void {
    const row = this.#length++;
    if (key === undefined || Number.isNaN(key)) return;
    let place = this.#distinct.get(key);
    if (place === undefined) {
      place = this.#distinct.size + 1;
      this.#distinct.set(key, place);
    }
    this.#places[row] = place;
  }

  /** `ids` has one for each key that was pushed. Rows that tie keep their order. */
  sort(ids: Uint32Array, descending: boolean): Uint32Array {
    const keys = [...this.#distinct.keys()];
    const ranked = keys.every((key) => typeof key === "number")
      ? Float64Array.from(keys).sort()
      : keys.sort((a, b) => collator.compare(String(a), String(b)));
    if (descending) ranked.reverse();

    const places = this.#places;
    const next = new Uint32Array(keys.length + 1);
    for (let row = 0; row < ids.length; row++) next[places[row]]++;
    let start = 0;
    for (const key of ranked) {
      const place = this.#distinct.get(key) as number;
      const count = next[place];
      next[place] = start;
      start += count;
    }
    next[0] = start;
    const sorted = new Uint32Array(ids.length);
    for (let row = 0; row < ids.length; row++) sorted[next[places[row]]++] = ids[row];
    return sorted;
  }
}

export function sortedIds(ids: Uint32Array, keyOf: (id: number) => SortKey, descending: boolean): Uint32Array {
  const keys = new SortKeyList(ids.length);
  for (const id of ids) keys.push(keyOf(id));
  return keys.sort(ids, descending);
}
