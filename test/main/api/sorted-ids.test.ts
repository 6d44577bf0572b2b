import { expect, it } from "vitest";
import { sortedIds } from "../../../main/api/sorted-ids.ts";

it.each([
  ["texts", ["b", undefined, "a10", "b", "a9", undefined]],
  ["numbers", [3, Number.NaN, 0, 3, -1, undefined]],
])("sorts %s either way, with ties in their own order and empty cells last", (_, keys) => {
  const sorted = (descending: boolean) => [
    ...sortedIds(Uint32Array.of(1, 2, 3, 4, 5, 6), (id) => keys[id - 1], descending),
  ];
  expect(sorted(false)).toEqual([5, 3, 1, 4, 2, 6]);
  expect(sorted(true)).toEqual([1, 4, 3, 5, 2, 6]);
});
