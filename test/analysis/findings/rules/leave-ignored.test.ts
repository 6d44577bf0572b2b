import { describe, expect, it } from "vitest";
import { play } from "../../../support/scripted-home.ts";
import { LEAVE, settled } from "../../procedures/scripts.ts";

describe("a request to leave", () => {
  it("is a fault only when the device goes on talking", () => {
    const home = play(LEAVE, { stopAt: "response" }, settled());
    expect(home.read()).toMatchObject({ procedures: [{ outcome: "incomplete" }], faults: [] });
    home.report(home.sensor, 0x0402, "0000 29 3508");
    expect(home.read().faults).toEqual(["warning leave-ignored"]);
  });

  it.each([
    [29, []],
    [31, ["warning leave-ignored"]],
    [299, ["warning leave-ignored"]],
    [301, []],
  ])("with a report from the device %i s later gives %j", (seconds, faults) => {
    const home = play(LEAVE, { stopAt: "response" }, settled());
    home.wait(seconds).report(home.sensor, 0x0402, "0000 29 3508");
    expect(home.read().faults).toEqual(faults);
  });

  it("is a fault when the device refuses", () => {
    const home = play(LEAVE, { stopAt: "response" }, settled());
    home.zdp(home.sensor, home.hub, 0x8034, "07 84");
    expect(home.read()).toMatchObject({ procedures: [{ outcome: "failed" }], faults: ["warning leave-ignored"] });
  });
});
