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

/** A measured span of time to the precision that matters: `31 ms`, `7.7 s`, `5 min 3 s`, `2 h 10 min`. */
export function describeDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return "an unknown time";
  const size = Math.abs(seconds);
  if (size < 0.00995) return `${Number((seconds * 1000).toFixed(1))} ms`;
  if (size < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (size < 10) return `${Number(seconds.toFixed(1))} s`;
  if (size < 119.5) return `${Math.round(seconds)} s`;
  const [steps, large, small] =
    size < 3599.5 ? [Math.round(seconds), "min", "s"] : [Math.round(seconds / 60), "h", "min"];
  return `${Math.trunc(steps / 60)} ${large}${steps % 60 === 0 ? "" : ` ${Math.abs(steps % 60)} ${small}`}`;
}
