import { describe, expect, it } from "vitest";
import { Home, play } from "../../../support/scripted-home.ts";
import { describedWith, FIND_AND_BIND, grouping } from "../../procedures/scripts.ts";

describe("find-and-bind", () => {
  it("fails when no cluster matches", () => {
    expect(play(FIND_AND_BIND, {}, describedWith("0201")).read().faults).toEqual(["warning find-and-bind-failed"]);
  });

  it.each([
    [1, []],
    [2, ["warning find-and-bind-failed"]],
  ])("with %i unanswered requests for the descriptor gives %j", (requests, faults) => {
    const home = play(FIND_AND_BIND, { stopAt: "descriptorRequest" });
    for (let request = 0; request < requests; request++) FIND_AND_BIND.descriptorRequest(home.wait(3));
    expect(home.read().faults).toEqual(faults);
  });

  it.each([
    [2, []],
    [3, ["note find-and-bind-failed"]],
  ])("with %i queries and nobody identifying gives %j", (queries, faults) => {
    const home = new Home();
    for (let query = 0; query < queries; query++) FIND_AND_BIND.query(home.wait(10));
    expect(home.read().faults).toEqual(faults);
  });
});

it("grouping blames a target whose table is full", () => {
  expect(play(grouping("89")).read().findings).toMatchObject([
    { kind: { code: "find-and-bind-failed" }, device: { address: 0x1a2b } },
  ]);
});
