import { describe, expect, it } from "vitest";
import { play } from "../../../support/scripted-home.ts";
import { MOVE } from "../../procedures/scripts.ts";

describe("a change of PAN id", () => {
  it("is no conflict when none was heard reported", () => {
    expect(play(MOVE, { missed: "report" }).read()).toMatchObject({
      procedures: [{ outcome: "complete" }],
      faults: [],
    });
  });
});
