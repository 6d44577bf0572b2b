/** The first index from `low` that passes, or `high` when none below it does. All after one that passes must pass too. */
export function firstWhere(low: number, high: number, passes: (index: number) => boolean): number {
  let from = low;
  let to = high;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (passes(middle)) to = middle;
    else from = middle + 1;
  }
  return from;
}
