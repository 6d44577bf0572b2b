import { describe, expect, it } from "vitest";
import { rejoin } from "../../../../captures/samples/joining.ts";
import { settled } from "../../procedures/scripts.ts";

describe("a device that rejoins", () => {
  it.each([
    [5, 120, ["warning rejoins-often"]],
    [4, 120, []],
    [5, 899, ["warning rejoins-often"]],
    [5, 901, []],
  ])("%i times, %i s apart, gives %j", (times, seconds, faults) => {
    const home = settled();
    for (let time = 0; time < times; time++) rejoin(home.wait(seconds), home.sensor);
    expect(home.read().faults).toEqual(faults);
  });
});
