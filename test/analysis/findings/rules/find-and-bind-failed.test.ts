import { describe, expect, it } from "vitest";
import { Home, play } from "../../../support/scripted-home.ts";
import { describedWith, FIND_AND_BIND, grouping } from "../../procedures/scripts.ts";

describe("find-and-bind", () => {
  it("fails when no cluster matches", () => {
    expect(play(FIND_AND_BIND, {}, describedWith("0201")).read().faults).toEqual(["warning find-and-bind-failed"]);
  });

  it("warns when the descriptor is asked for again", () => {
    const home = play(FIND_AND_BIND, { stopAt: "descriptor" });
    home.wait(3).zdp(home.sensor, home.lamp, 0x0004, "06 2b1a 01");
    expect(home.read().faults).toEqual(["warning find-and-bind-failed"]);
  });

  it("notes an initiator that keeps asking with nobody identifying", () => {
    const home = new Home();
    for (let query = 0; query < 4; query++) FIND_AND_BIND.query(home.wait(10));
    expect(home.read().faults).toEqual(["note find-and-bind-failed"]);
  });
});

it("grouping blames a target whose table is full", () => {
  expect(play(grouping("89")).read().findings).toMatchObject([
    { kind: { code: "find-and-bind-failed" }, device: { address: 0x1a2b } },
  ]);
});
