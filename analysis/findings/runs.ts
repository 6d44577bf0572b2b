/** Cuts a list wherever an item does not follow on from the one before it. */
export function runsOf<T>(items: readonly T[], followsOn: (earlier: T, later: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const [index, item] of items.entries()) {
    if (index > 0 && followsOn(items[index - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  }
  return runs;
}
