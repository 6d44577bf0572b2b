import { describe, expect, it } from "vitest";
import { bytes } from "../../../captures/samples/bytes.ts";
import { Cluster, home } from "../../support/scenario.ts";

/** How many pauses there are among the polls of a lone sensor, with these seconds between them. */
function pausesAmong(gaps: number[]) {
  const { scenario, net, sensor } = home();
  for (const gap of [0, ...gaps]) net.wait(gap).poll(sensor);
  return scenario.analysis().pauses.frames.length;
}

describe("a pause", () => {
  it.each([
    [59, []],
    [61, [8]],
  ])("is a minute of silence where routers were sending their link status: %i s give %j", (seconds, frames) => {
    const { scenario, net } = home();
    scenario.idle(30);
    net.wait(seconds);
    expect(scenario.idle(0).analysis().pauses.frames).toEqual(frames);
  });

  it.each([
    [19, []],
    [21, [8]],
  ])("is a step back in time of over 20 s: %i s give %j", (seconds, frames) => {
    const { scenario, net } = home();
    scenario.idle(30);
    net.wait(-seconds);
    expect(scenario.idle(0).analysis().pauses.frames).toEqual(frames);
  });

  it.each([
    ["over four times the longest so far", Array(7).fill(10), 39, 41],
    ["over 20 s, however busy the air was", Array(20).fill(4), 19, 21],
    ["over ten minutes, before a minute has shown what is usual", [10, 10, 10, 10, 10, 9], 599, 601],
    ["judged by what is usual once a minute has shown it", [10, 10, 10, 10, 10, 10.5], 41, 43],
  ])("is a silence %s", (_, usual, tooShort, longEnough) => {
    expect(pausesAmong([...usual, tooShort])).toBe(0);
    expect(pausesAmong([...usual, longEnough])).toBe(1);
  });

  it("is not the usual silence between the reports of a lone sensor", () => {
    const { scenario, net, hub, sensor } = home();
    for (let count = 0; count < 5; count++)
      net.wait(300).zcl(sensor, hub, Cluster.temperature, bytes(0x18, count, "0a 0000 29 6608"));
    expect(scenario.analysis().pauses.frames).toEqual([]);
  });
});
