import { describe, expect, it } from "vitest";
import { play } from "../../../support/scripted-home.ts";
import { TOUCHLINK, toInitiator } from "../../procedures/scripts.ts";

describe("a touchlink", () => {
  it("fails when the target refuses", () => {
    const home = play(TOUCHLINK, { stopAt: "response" });
    toInitiator(home, 0x13, 1);
    expect(home.read().faults).toEqual(["error touchlink-failed"]);
  });

  it.each([
    [2, []],
    [3, ["error touchlink-failed"]],
  ])("whose initiator sends %i NWK commands and no data gives %j", (commands, faults) => {
    const home = play(TOUCHLINK, { stopAt: "initiator" });
    for (let count = 0; count < commands; count++) home.wait(1).nwkCommand(home.sensor, home.lamp, "0b 08 00");
    expect(home.read().faults).toEqual(faults);
  });
});
