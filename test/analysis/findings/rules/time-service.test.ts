import { describe, expect, it } from "vitest";
import { Home } from "../../../support/scripted-home.ts";
import { askTime, TIME } from "../../procedures/scripts.ts";

describe("a request for the time", () => {
  it("is held against the server from the third with no answer", () => {
    const home = new Home();
    askTime(home);
    askTime(home);
    expect(home.read()).toMatchObject({ procedures: [{ outcome: "incomplete" }], findings: [] });
    askTime(home);
    expect(home.read().findings).toMatchObject([{ kind: { code: "time-unanswered" }, device: { address: 0x0000 } }]);
  });

  it("is a note when the hub refuses", () => {
    const home = new Home();
    askTime(home);
    home.answer(home.hub, home.lamp, TIME, 0x18, "0b 00 c3");
    expect(home.read()).toMatchObject({ procedures: [{ outcome: "failed" }], faults: ["note time-unanswered"] });
  });
});
