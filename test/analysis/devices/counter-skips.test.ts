import { expect, it } from "vitest";
import { CounterSkips } from "../../../analysis/devices/counter-skips.ts";

it.each([
  [[101, 103, 102], 0],
  [[101, 103, 96], 1],
  [[254, 0, 255], 0],
])("a late frame fills only the jump that it belongs in: %j leave %i missed", (counters, missed) => {
  const skips = new CounterSkips(256);
  for (const [index, counter] of counters.entries()) skips.hear(counter, index + 1);
  expect(skips.between(1, 3)).toBe(missed);
});
