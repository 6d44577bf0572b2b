import { describe, expect, it } from "vitest";
import { Home } from "../../../support/scripted-home.ts";
import { askTime, serveTime, TIME, YEAR_2000 } from "../../procedures/scripts.ts";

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

describe("the time served", () => {
  function findingsWhenAhead(seconds: number) {
    const home = new Home();
    askTime(home);
    serveTime(home, seconds);
    return home.read().findings;
  }

  it.each([
    [119, []],
    [120, ["note"]],
    [-119, []],
    [-120, ["note"]],
    [YEAR_2000 + 86_399, ["warning"]],
    [YEAR_2000 + 86_400, ["note"]],
  ])("%i s ahead gives %j", (ahead, severities) => {
    expect(findingsWhenAhead(ahead)).toMatchObject(
      severities.map((severity) => ({ kind: { code: "time-offset" }, severity })),
    );
  });

  it.each([
    [600, false],
    [900, true],
    [3629, true],
    [3630, false],
    [14 * 3600, true],
    [15 * 3600, false],
  ])("%i s ahead is put down to a time zone: %s", (ahead, isZone) => {
    expect(findingsWhenAhead(ahead)[0].advice.includes("the size of a time zone")).toBe(isZone);
  });
});
