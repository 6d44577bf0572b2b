import { describe, expect, it } from "vitest";
import { join } from "../../../../captures/samples/joining.ts";
import { play } from "../../../support/scripted-home.ts";
import { ENROLMENTS, IAS_ZONE } from "../../procedures/scripts.ts";

describe("enrolment", () => {
  const script = ENROLMENTS["auto-enrol-request"];

  it("fails when the zone later says that it is not enrolled", () => {
    const home = play(script);
    home.wait(5).report(home.sensor, IAS_ZONE, "0000 30 00");
    expect(home.read()).toMatchObject({
      procedures: [{ outcome: "failed" }],
      faults: ["warning zone-enrolment-failed"],
    });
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
