import { describe, expect, it } from "vitest";
import { join, leave } from "../../../../captures/samples/joining.ts";
import { home, runningHome } from "../../../support/scenario.ts";

describe("a frame counter", () => {
  function jump(from: number, to: number, hasKey = true) {
    const { scenario, lamp } = home();
    lamp.counters.nwkSecurity = from - 19;
    scenario.idle(300).keys = hasKey ? scenario.keys : [];
    lamp.counters.nwkSecurity = to;
    return scenario.idle(45).verdictsOf("device-restarted");
  }

  it.each([
    [5000, 5899, []],
    [5000, 5900, ["note 0x1a2b"]],
    [8000, 8196, ["note 0x1a2b"]],
    [8000, 8197, []],
    [8170, 8192, []],
    [5000, 0, ["note 0x1a2b"]],
    [5000, 3000, []],
  ])("that goes from %i to %i gives %j, with the key and without", (from, to, verdicts) => {
    expect([jump(from, to), jump(from, to, false)]).toEqual([verdicts, verdicts]);
  });

  it("that jumps in one frame which no key vouches for is only damaged", () => {
    const { scenario, well, lamp } = runningHome();
    scenario.keys = [];
    lamp.counters.nwkSecurity += 0x10000;
    well.linkStatus(lamp);
    lamp.counters.nwkSecurity -= 0x10000;
    expect(scenario.idle(60).verdicts()).toEqual([]);
  });

  it("whose rate is not known may rise by 2,000 in a quarter of an hour", () => {
    const { scenario, net, well, hub } = home();
    hub.counters.nwkSecurity = 100;
    well.linkStatus(hub);
    hub.counters.nwkSecurity += 2000;
    net.wait(900);
    expect(scenario.idle(30).verdicts()).toEqual([]);
  });
});

function restarts(who: "hub" | "lamp", times: number, apart: number) {
  const cast = runningHome();
  for (let time = 0; time < times; time++) {
    cast[who].boot({ ahead: 2000 });
    cast.well.linkStatus(cast[who]);
    cast.scenario.idle(apart);
  }
  return cast;
}

describe("a restart", () => {
  it.each([
    ["lamp", 1, ["note 0x1a2b"]],
    ["lamp", 2, ["warning 0x1a2b", "warning 0x1a2b"]],
    ["hub", 1, ["warning 0x0000"]],
  ] as const)("of the %s, %i times: %j", (who, times, verdicts) => {
    expect(restarts(who, times, 60).scenario.verdictsOf("device-restarted")).toEqual(verdicts);
  });

  it.each([
    [14, "warning 0x0000 from device-restarted"],
    [16, "warning 0x0000"],
  ])("of a hub that had run for %i s: %s", (seconds, verdict) => {
    expect(restarts("hub", 2, seconds).scenario.verdictsOf("device-restarted")[1]).toBe(verdict);
  });

  it("five times in a row, and then a leave, is a reset by hand", () => {
    const { scenario, net, lamp } = restarts("lamp", 5, 3);
    leave(net, lamp);
    expect(new Set(scenario.verdicts())).toEqual(new Set(["note device-restarted 0x1a2b"]));
  });
});

describe("a loop", () => {
  it("is not made of a child's leaves, which it tells only its parent and no key opens", () => {
    const { scenario, net, hub, sensor } = runningHome();
    scenario.keys = [];
    sensor.linkKey = Buffer.alloc(16, 7);
    for (let time = 0; time < 6; time++) {
      join(net, sensor);
      scenario.idle(30).net.nwkCommand(sensor, hub, "04 00", { radius: 1 });
    }
    expect(scenario.idle(60).verdicts()).toEqual([]);
  });

  it.each([
    [3, 60, []],
    [4, 60, ["error 0x1a2b"]],
    [4, 595, ["error 0x1a2b"]],
    [4, 605, []],
  ])("of %i restarts, %i s apart: %j", (times, apart, verdicts) => {
    expect(restarts("lamp", times, apart).scenario.verdictsOf("restart-loop")).toEqual(verdicts);
  });

  it.each([
    [4, false, []],
    [5, false, ["error 0x1a2b"]],
    [5, true, []],
  ])("of %i joins, with a leave before each (%s): %j", (times, leaves, verdicts) => {
    const { scenario, net, lamp } = runningHome();
    lamp.linkKey = Buffer.alloc(16, 7);
    for (let time = 0; time < times; time++) {
      if (leaves) leave(net, lamp);
      join(net, lamp);
      scenario.idle(60);
    }
    expect(scenario.verdictsOf("restart-loop")).toEqual(verdicts);
    scenario.keys = [];
    expect(scenario.verdictsOf("restart-loop")).toEqual(verdicts);
  });
});
