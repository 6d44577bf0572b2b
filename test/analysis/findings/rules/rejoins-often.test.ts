import { describe, expect, it } from "vitest";
import { rejoin } from "../../../../captures/samples/joining.ts";
import { runningHome } from "../../../support/scenario.ts";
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

describe("the reason for its rejoins", () => {
  function rejoining(before: (cast: ReturnType<typeof runningHome>) => void) {
    const cast = runningHome();
    for (let time = 0; time < 5; time++) {
      before(cast);
      rejoin(cast.net, cast.sensor);
      cast.scenario.idle(660);
    }
    return cast.scenario;
  }

  it.each([
    [4, "The link is weak"],
    [2, "the link is not weak. The capture does not show why"],
  ])("with %i of every 4 polls repeated: %s", (repeated, words) => {
    const scenario = rejoining(({ net, sensor }) => {
      for (let poll = 0; poll < 4; poll++) net.wait(2).poll(sensor, { retries: Number(poll < repeated) });
    });
    expect(scenario.findings()).toMatchObject([{ code: "rejoins-often", message: expect.stringContaining(words) }]);
  });

  it.each(["sensor", "hub"] as const)("may be that the %s restarted, which is told instead", (who) => {
    const scenario = rejoining((cast) => {
      cast.net.zcl(cast.sensor, cast.hub, 0x0402, "18 01 0a 0000 29 3408");
      cast[who].boot({ ahead: 4000 });
      cast.well.linkStatus(cast.hub);
    });
    expect(scenario.verdictsOf("rejoins-often")).toEqual([]);
    expect(scenario.verdictsOf("device-restarted")).toHaveLength(5);
  });
});
