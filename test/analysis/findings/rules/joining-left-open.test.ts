import { expect, it } from "vitest";
import { permitJoining } from "../../../../captures/samples/joining.ts";
import { Home } from "../../../support/scripted-home.ts";

it("notes a network opened with no limit, until it is closed", () => {
  const home = new Home();
  permitJoining(home, 255);
  expect(home.read().faults).toEqual(["note joining-left-open"]);
  permitJoining(home.wait(3600), 0);
  expect(home.read().faults).toEqual([]);
});
