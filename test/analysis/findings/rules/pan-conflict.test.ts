import { describe, expect, it } from "vitest";
import { beacon } from "../../../../captures/samples/joining.ts";
import { Simulation } from "../../../../captures/samples/simulation.ts";
import { analysisOf } from "../../../support/random-scenarios.ts";
import { resultsOf } from "../../../support/scenario.ts";
import { Home, play } from "../../../support/scripted-home.ts";
import { MOVE } from "../../procedures/scripts.ts";

describe("a change of PAN id", () => {
  it("is a conflict also when no report was heard, since nothing else brings one about", () => {
    expect(play(MOVE, { missed: "report" }).read()).toMatchObject({
      procedures: [{ outcome: "complete" }],
      faults: ["warning pan-conflict"],
    });
  });

  it.each([
    [299, 1],
    [301, 2],
  ])("with a second report of the conflict after %i s counts %i", (seconds, count) => {
    const home = new Home();
    MOVE.report(home);
    MOVE.report(home.wait(seconds));
    expect(home.read().faults).toEqual(Array(count).fill("warning pan-conflict"));
  });
});

describe("a foreign beacon", () => {
  function beaconThen(seconds: number, hasKey: boolean) {
    const home = new Simulation();
    home.lamp();
    home.run(120).foreignBeacon();
    const frame = home.net.frames.length;
    home.run(seconds).net.pan = 0x3c4d;
    home.net.zdp(home.hub, 0xfffc, 0x0036, "01 00 01");
    return { frame, ...resultsOf(analysisOf(home.run(120), hasKey)) };
  }

  it.each([true, false])(
    "is cited for the change of PAN id that follows it, though none announced it (key: %s)",
    (hasKey) => {
      const { frame, findings } = beaconThen(29, hasKey);
      expect(findings).toMatchObject([{ code: "pan-conflict", relatedFrames: [frame], network: "0x3c4d" }]);
      expect(findings[0].evidence).toContain(
        "from 0x6f77, has PAN id 0x1a62 and extended PAN id 02:5a:ff:ff:00:00:00:01",
      );
    },
  );

  it("is not blamed for a change that comes later than 30 s", () => {
    expect(beaconThen(31, true).findings).toEqual([]);
  });

  it.each([
    [2, []],
    [3, ["pan-conflict"]],
  ])("that is heard %i times and changes nothing: %j", (times, codes) => {
    const home = new Simulation();
    beacon(home.run(60).net, home.hub);
    for (let time = 0; time < times; time++) home.foreignBeacon().run(60);
    const analysis = analysisOf(home);
    expect(resultsOf(analysis).findings.map(({ code }) => code)).toEqual(codes);
    expect(analysis.devices.proven.map(({ node }) => node.address)).toEqual([0]);
  });
});
