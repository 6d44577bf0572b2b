import { describe, expect, it } from "vitest";
import { play } from "../../../support/scripted-home.ts";
import { TOUCHLINK, toInitiator } from "../../procedures/scripts.ts";

describe("a touchlink", () => {
  it("fails when the target refuses", () => {
    const home = play(TOUCHLINK, { stopAt: "response" });
    toInitiator(home, 0x13, 1);
    expect(home.read().faults).toEqual(["error touchlink-failed"]);
  });
});
