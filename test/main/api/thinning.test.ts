import { expect, test } from "vitest";
import { mergedSpans, Thinning } from "../../../main/api/thinning.ts";

function thinned(values: number[], span: { from: number; to: number }, buckets: number) {
  const thinning = new Thinning(span, buckets);
  for (const [index, value] of values.entries()) thinning.add(index + 1, index + 1, value);
  return thinning.points();
}

test("a spike, a dip and a hole among a hundred thousand points survive in two buckets", () => {
  const values = new Array(100_000).fill(20);
  Object.assign(values, { 776: 90, 30_000: -5, 70_000: Number.NaN });
  expect(thinned(values, { from: 0.5, to: 100_000.5 }, 2)).toEqual([1, 777, 30_001, 50_000, 50_001, 70_001, 100_000]);
});

test("the nearest point on either side of the span is kept, so that the line reaches the edges", () => {
  expect(thinned([1, 2, 3, 4, 5, 6, 7], { from: 3.5, to: 4.5 }, 10)).toEqual([3, 4, 5]);
  expect(thinned([1, 2, 3, 4], { from: 2.2, to: 2.8 }, 10)).toEqual([2, 3]);
});

test("spans less than a bucket apart are joined, and those out of sight or backwards are dropped", () => {
  const spans = [
    [50, 60],
    [10, 20],
    [25, 30],
    [120, 130],
    [80, 70],
  ].map(([from, to]) => ({ from, to }));
  expect(mergedSpans(spans, { from: 0, to: 100 }, 10)).toEqual([
    { from: 10, to: 30 },
    { from: 50, to: 60 },
  ]);
});
