import { describe, expect, it } from "vitest";
import { join } from "../../../../captures/samples/joining.ts";
import { play } from "../../../support/scripted-home.ts";
import { ENROLMENTS, IAS_ZONE } from "../../procedures/scripts.ts";

describe("enrolment", () => {
  const script = ENROLMENTS["auto-enrol-request"];

  it.each([
    [1.8, "complete", []],
    [2.1, "failed", ["warning zone-enrolment-failed"]],
  ])("of a zone that says %d s later that it is not enrolled is %s", (seconds, outcome, faults) => {
    const home = play(script);
    home.wait(seconds).report(home.sensor, IAS_ZONE, "0000 30 00");
    expect(home.read()).toMatchObject({ procedures: [{ outcome }], faults });
  });

  it.each([
    [1, []],
    [2, ["warning zone-enrolment-failed"]],
  ])("of a zone that asks %i times unanswered, and then notifies, gives %j", (requests, faults) => {
    const home = play(script, { stopAt: "request" });
    for (let count = 0; count < requests; count++) script.request(home.wait(1));
    home.say(home.sensor, home.hub, IAS_ZONE, 0x19, "00 0000 00 07 0000");
    expect(home.read().faults).toEqual(faults);
  });

  it("is an error when the CIE refuses", () => {
    const home = play(script, { stopAt: "response" });
    home.say(home.hub, home.sensor, IAS_ZONE, 0x11, "00 03 ff");
    expect(home.read().faults).toEqual(["error zone-enrolment-failed"]);
  });

  it("that the zone refuses is only a note once it has been paired again", () => {
    const home = play(script, { stopAt: "written" });
    home.answer(home.sensor, home.hub, IAS_ZONE, 0x18, "04 70 1000");
    expect(home.read().faults).toEqual(["warning zone-enrolment-failed"]);
    join(home, home.sensor);
    expect(play(script, {}, home).read().faults).toEqual(["note zone-enrolment-failed"]);
  });
});
