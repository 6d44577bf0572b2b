import { firstWhere } from "../../dissectors/binary-search.ts";

/** What a row is sorted by. Empty cells (undefined or NaN) go last either way. */
export type SortKey = string | number | undefined;

const collator = new Intl.Collator(undefined, { numeric: true });

/** The keys of a table's rows, all texts or all numbers. Texts are few, so each is numbered, and its rows are counted. */
export class SortKeyList {
  readonly #keys: Float64Array;
  readonly #texts = new Map<string, number>();
  #length = 0;

  constructor(capacity: number) {
    this.#keys = new Float64Array(capacity);
  }

  push(key: SortKey): void {
    this.#keys[this.#length++] = typeof key === "string" ? this.#numberOf(key) : (key ?? Number.NaN);
  }

  #numberOf(text: string): number {
    return this.#texts.get(text) ?? this.#texts.set(text, this.#texts.size).size - 1;
  }

  /** `ids` has one for each key that was pushed. Rows that tie keep their order. */
  sort(ids: Uint32Array, descending: boolean): Uint32Array {
    const keys = this.#keys.subarray(0, ids.length);
    const firstPlaceOf =
      this.#texts.size > 0 ? placesOfTexts(keys, this.#texts, descending) : placesOfNumbers(keys, descending);
    const taken = new Uint32Array(ids.length);
    const sorted = new Uint32Array(ids.length);
    for (let row = 0; row < ids.length; row++) {
      const first = firstPlaceOf(keys[row]);
      sorted[first + taken[first]++] = ids[row];
    }
    return sorted;
  }
}

/** Where, in sorted order, the rows with a key begin. */
type Places = (key: number) => number;

function placesOfTexts(keys: Float64Array, texts: Map<string, number>, descending: boolean): Places {
  const counts = new Uint32Array(texts.size);
  for (let row = 0; row < keys.length; row++) if (!Number.isNaN(keys[row])) counts[keys[row]]++;
  const ordered = [...texts].sort(([a], [b]) => collator.compare(a, b));
  const places = new Uint32Array(texts.size);
  let filled = 0;
  for (const [, number] of descending ? ordered.reverse() : ordered) {
    places[number] = filled;
    filled += counts[number];
  }
  return (key) => (Number.isNaN(key) ? filled : places[key]);
}

/** A typed array sorts itself many times faster than through a comparing function. */
function placesOfNumbers(keys: Float64Array, descending: boolean): Places {
  const sign = descending ? -1 : 1;
  const rankOf = (key: number): number => (Number.isNaN(key) ? Number.POSITIVE_INFINITY : sign * key);
  const ordered = keys.map(rankOf).sort();
  let rank = 0;
  const isReached = (at: number): boolean => ordered[at] >= rank;
  return (key) => {
    rank = rankOf(key);
    return firstWhere(0, ordered.length, isReached);
  };
}

export function sortedIds(ids: Uint32Array, keyOf: (id: number) => SortKey, descending: boolean): Uint32Array {
  const keys = new SortKeyList(ids.length);
  for (const id of ids) keys.push(keyOf(id));
  return keys.sort(ids, descending);
}
