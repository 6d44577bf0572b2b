import { expect, test } from "vitest";
import { assignLanes } from "../../renderer/views/transactions/lanes.ts";

const devices = (ids: number[]) => ids.map((id) => ({ id, address: `0x000${id}` }));
const lanes = (before: number[], inSight: number[], busiest: number[], room: number) =>
  assignLanes(devices(before), devices(inSight), devices(busiest), room).map(({ id }) => id);

test("the coordinator's lane is the first, and the busiest fill the room that is left", () => {
  expect(lanes([], [5, 0], [1, 0, 2, 3, 5], 4)).toEqual([0, 1, 2, 5]);
});

test("a device that comes into sight takes an idle lane, and the others stay where they are", () => {
  expect(lanes([0, 1, 2, 3], [0, 1, 3, 7], [0, 1, 2, 3], 4)).toEqual([0, 1, 7, 3]);
});

test("every device in sight has a lane, even without the room", () => {
  expect(lanes([0, 1], [0, 2, 3, 4], [0, 1], 2)).toEqual([0, 2, 3, 4]);
});

test("a device that the filter has taken away loses its lane", () => {
  expect(lanes([0, 1, 2], [0, 2], [0, 2], 8)).toEqual([0, 2]);
});
