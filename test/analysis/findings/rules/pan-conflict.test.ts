import { describe, expect, it } from "vitest";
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
