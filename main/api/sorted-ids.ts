/** What a row is sorted by. Empty cells (undefined or NaN) go last either way. */
export type SortKey = string | number | undefined;

const collator = new Intl.Collator(undefined, { numeric: true });

/** Rows that tie keep their order. Texts are few, so they are ranked once and sorted as numbers. */
export function sortedIds(ids: Uint32Array, keyOf: (id: number) => SortKey, descending: boolean): Uint32Array {
  const texts = new Map<string, number>();
  const keys = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) {
    const key = keyOf(ids[row]);
    if (typeof key === "string" && !texts.has(key)) texts.set(key, texts.size);
    keys[row] = (typeof key === "string" ? texts.get(key) : key) ?? Number.NaN;
  }
  const ranks = new Uint32Array(texts.size);
  for (const [rank, text] of [...texts.keys()].sort(collator.compare).entries()) ranks[texts.get(text) ?? 0] = rank;
  for (let row = 0; row < keys.length; row++) {
    if (Number.isNaN(keys[row])) keys[row] = Number.MAX_VALUE;
    else keys[row] = (texts.size > 0 ? ranks[keys[row]] : keys[row]) * (descending ? -1 : 1);
  }
  return ids
    .map((_, row) => row)
    .sort((a, b) => keys[a] - keys[b] || a - b)
    .map((row) => ids[row]);
}
