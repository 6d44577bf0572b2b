export interface Spread {
  count: number;
  min: number;
  median: number;
  p95: number;
  max: number;
}

/** Sorts the values in place. Each figure is one of them. */
export function spreadOf(values: Float64Array): Spread | undefined {
  const count = values.length;
  if (count === 0) return undefined;
  values.sort();
  const rank = (share: number): number => values[Math.ceil(share * count) - 1];
  return { count, min: values[0], median: rank(0.5), p95: rank(0.95), max: values[count - 1] };
}
