import { describe, expect, it } from "vitest";
import { u32 } from "../../../captures/samples/bytes.ts";
import { Home } from "../../support/scripted-home.ts";
import { askTime, serveTime, TIME, YEAR_2000 } from "./scripts.ts";

describe("the time service", () => {
  it.each([
    [0, "agrees with the capture's clock", []],
    [-30, "behind the capture's clock", []],
    [7200, "is 2 h ahead of", [{ severity: "note", message: expect.stringContaining("time zone") }]],
    [YEAR_2000, "10,957 days ahead", [{ severity: "warning", message: expect.stringContaining("counts from 1970") }]],
  ])("that is %i s ahead says: %s", (ahead, words, findings) => {
    const home = new Home();
    askTime(home);
    serveTime(home, ahead);
    expect(home.read()).toMatchObject({
      procedures: [
        { device: { address: "0x1a2b" }, peer: { address: "0x0000" }, summary: expect.stringContaining(words) },
      ],
      findings,
    });
  });

  it.each([
    [1, "agrees with"],
    [2, "is 2 s ahead"],
    [3 * 86_400, "is 72 h ahead"],
    [4 * 86_400, "is 4 days ahead"],
  ])("spells an offset of %i s as: %s", (ahead, words) => {
    const home = new Home();
    askTime(home);
    serveTime(home, ahead);
    expect(home.read().procedures[0].summary).toContain(words);
  });

  it("counts the requests left unanswered, and says when the server is not to be trusted", () => {
    const home = new Home();
    askTime(home);
    askTime(home);
    serveTime(home, 0, "0100 00 18 00");
    expect(home.read().procedures[0].summary).toBe(
      "Asked coordinator (0x0000) twice; no answer was heard to 1 of them. The time given agrees with the capture's clock. The server says that it is neither a master nor synchronised.",
    );
  });

  it("follows a hub that writes the time", () => {
    const home = new Home();
    home.say(home.hub, home.lamp, TIME, 0x10, "02 0000 e2", u32(Math.floor(home.now) - YEAR_2000));
    expect(home.read().procedures[0].summary).toMatch(/^Was given the time by coordinator \(0x0000\)\. .* agrees/);
  });

  it("judges no offset by a sniffer that has no clock", () => {
    const home = new Home();
    askTime(home);
    serveTime(home, 0);
    for (const frame of home.frames) frame.time -= 1_750_000_000;
    expect(home.read()).toMatchObject({ procedures: [{ summary: "Asked coordinator (0x0000) once." }], findings: [] });
  });

  it.each([
    ["2004-12-31", []],
    ["2005-01-02", ["note time-offset"]],
  ])("takes a sniffer's clock for real from 2005: one that says %s gives %j", (date, faults) => {
    const home = new Home();
    askTime(home);
    serveTime(home, 0);
    for (const frame of home.frames) frame.time += Date.parse(date) / 1000 - home.now;
    expect(home.read().faults).toEqual(faults);
  });
});
