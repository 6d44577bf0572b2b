import { expect, test, vi } from "vitest";
import { nxp } from "../../../captures/sniffers/firmwares/nxp.ts";
import { StickClock } from "../../../captures/sniffers/stick-clock.ts";

const START = 1_750_000_000;

/** Frames as [ticks, seconds on the host's clock]; the result is in seconds from START. */
function times(frames, onSymbols?) {
  const clock = new StickClock(nxp.clock, onSymbols);
  return frames.map(([ticks, host]) => Number((clock.time(ticks, START + host) - START).toFixed(6)));
}

test("frames that USB delivers together keep the stick's gaps", () => {
  expect(
    times([
      [7_000_000, 0],
      [7_001_024, 0],
      [7_004_000, 0.016],
    ]),
  ).toEqual([0, 0.001024, 0.004]);
});

test("the 40-bit time wraps without a jump", () => {
  expect(
    times([
      [2 ** 40 - 16, 0],
      [1008, 0.02],
    ]),
  ).toEqual([0, 0.001024]);
});

test("a stick that was reset is anchored again", () => {
  expect(
    times([
      [90_000_000, 0],
      [16_000, 5],
      [32_000, 5.1],
    ]),
  ).toEqual([0, 5, 5.016]);
});

test("a silence that hides an overflow is put back", () => {
  const day = 86_400;
  expect(
    times([
      [0, 0],
      [day * 1e6 - 2 ** 36, day],
    ]),
  ).toEqual([0, day]);
});

test("frames that waited while the program was suspended keep their times", () => {
  expect(
    times([
      [0, 0],
      [1e6, 300],
      [200e6, 300],
      [301e6, 301],
    ]),
  ).toEqual([0, 1, 200, 301]);
});

test.each([40e-6, -40e-6])("a crystal that is off by %d stays near the host for three days", (error) => {
  const frames = Array.from({ length: 17_280 }, (_, index) => [
    16 * Math.round(index * 15 * 62_500 * (1 + error)),
    index * 15,
  ]);
  expect(Math.abs(times(frames).at(-1) - frames.at(-1)[1])).toBeLessThan(0.3);
});

test("a stream that gains 62,500 a second is read as symbols", () => {
  const onSymbols = vi.fn();
  expect(
    times(
      [
        [3, 0],
        [62_503, 1],
        [187_503, 3],
        [187_603, 3],
      ],
      onSymbols,
    ).slice(2),
  ).toEqual([3, 3.0016]);
  expect(onSymbols).toHaveBeenCalledOnce();
});

test("a stream that gains a million a second stays microseconds", () => {
  expect(
    times([
      [3, 0],
      [3_000_003, 3],
      [3_000_103, 3],
    ]),
  ).toEqual([0, 3, 3.0001]);
});
