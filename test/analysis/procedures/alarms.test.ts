import { describe, expect, it } from "vitest";
import { u16 } from "../../../captures/samples/bytes.ts";
import { Home, play, type Script, stepsThatAre } from "../../support/scripted-home.ts";
import { ENROLMENTS, IAS_ZONE } from "./scripts.ts";

const IAS_ACE = 0x0501;

const notify = (home: Home, status: number, quarterSeconds = 0) =>
  home.say(home.sensor, home.hub, IAS_ZONE, 0x19, 0x00, u16(status), "00 07", u16(quarterSeconds));

describe.each(Object.entries(ENROLMENTS))("enrolment by %s", (form, script) => {
  it("is told in that form", () => {
    const { procedures, faults } = play(script).read();
    expect(procedures).toMatchObject([
      { title: `IAS zone enrolment (${form})`, summary: "Enrolled with coordinator (0x0000) as zone 7." },
    ]);
    expect([stepsThatAre("heard", procedures[0]), faults]).toEqual([Object.keys(script), []]);
  });

  it.each(Object.keys(script).slice(0, -1))("is complete when the sniffer misses %s", (missed) => {
    expect(play(script, { missed }).read()).toMatchObject({ procedures: [{ outcome: "complete" }], faults: [] });
  });

  it("names the response as not heard, and warns only if the zone asked for it", () => {
    const { procedures, faults } = play(script, { stopAt: "response" }).read();
    expect(stepsThatAre("not-heard", procedures[0])).toEqual(["response"]);
    expect(faults).toEqual("request" in script ? ["warning zone-enrolment-failed"] : []);
  });
});

describe("enrolment", () => {
  const script = ENROLMENTS["auto-enrol-request"];

  it("names the write's answer as not heard when it stops there", () => {
    expect(stepsThatAre("not-heard", play(script, { stopAt: "written" }).read().procedures[0])).toEqual(["written"]);
  });

  it("is complete with no response heard when the zone says that it is enrolled", () => {
    const home = play(script, { missed: "response" });
    home.report(home.sensor, IAS_ZONE, "0000 30 01");
    expect(home.read()).toMatchObject({ procedures: [{ outcome: "complete" }], faults: [] });
  });

  it.each([
    [599, 1],
    [601, 2],
  ])("with %i s between the write and the request counts as %i", (seconds, count) => {
    const home = play(script, { stopAt: "request" });
    script.request(home.wait(seconds));
    expect(home.read().procedures).toHaveLength(count);
  });

  it.each([
    [59, 1],
    [61, 2],
  ])("that is done again after %i s counts as %i", (seconds, count) => {
    const home = play(script);
    play(script, {}, home.wait(seconds));
    expect(home.read().procedures).toHaveLength(count);
  });

  it.each([
    [59, true],
    [61, false],
  ])("takes in a first notification that comes after %i s: %s", (seconds, isTakenIn) => {
    const home = play(script);
    notify(home.wait(seconds), 0);
    expect(stepsThatAre("heard", home.read().procedures[0]).includes("notification")).toBe(isTakenIn);
  });
});

describe("a zone's alarm", () => {
  const summaries = (home: Home) => home.read().procedures.map(({ outcome, summary }) => `${outcome}: ${summary}`);

  it("lasts from the notification that sets it to the one that clears it", () => {
    const home = new Home();
    notify(home, 0x21);
    notify(home.wait(14), 0x20);
    notify(home.wait(60), 0x24, 40);
    expect(summaries(home)).toEqual([
      "complete: Alarm 1, for 14 s.",
      "open: Tamper, and not heard to clear. It was sent 10 s late.",
    ]);
  });

  it("is raised anew each time by a zone that never reports the end", () => {
    const home = new Home();
    notify(home, 0x01);
    notify(home.wait(120), 0x01);
    expect(summaries(home)).toEqual(["complete: Alarm 1.", "complete: Alarm 1."]);
  });

  it.each([
    [3, "complete: Alarm 1."],
    [4, "complete: Alarm 1. It was sent 1 s late."],
  ])("with a delay of %i quarter seconds is %s", (delay, summary) => {
    const home = new Home();
    notify(home, 0x01, delay);
    expect(summaries(home)).toEqual([summary]);
  });

  it("is not a routine notification with no alarm bit", () => {
    const home = new Home();
    notify(home, 0x30);
    expect(summaries(home)).toEqual([]);
  });
});

describe("a panel", () => {
  const arming = (notification: string): Script => ({
    arm: (home) => home.say(home.sensor, home.hub, IAS_ACE, 0x11, "00 03 04 31323334 07"),
    response: (home) => home.answer(home.hub, home.sensor, IAS_ACE, 0x19, 0x00, notification),
    delay: (home) => home.say(home.hub, home.sensor, IAS_ACE, 0x19, "04 04 1e 01 00"),
    panel: (home) => home.wait(30).say(home.hub, home.sensor, IAS_ACE, 0x19, "04 03 00 01 00"),
  });

  it("is armed through its exit delay, and the code is not shown", () => {
    const { procedures } = play(arming("03")).read();
    expect(procedures).toMatchObject([{ kind: "arming", outcome: "complete" }]);
    expect(stepsThatAre("heard", procedures[0])).toEqual(["arm", "response", "delay", "panel"]);
    expect(JSON.stringify(procedures)).not.toContain("1234");
  });

  it.each(["arm", "response", "delay", "panel"])("is armed when the sniffer misses %s", (missed) => {
    expect(play(arming("03"), { missed }).read().procedures).toMatchObject([{ outcome: "complete" }]);
  });

  it.each([
    [299, 1],
    [301, 2],
  ])("that gives its status %i s after it was armed has %i on the timeline", (seconds, count) => {
    const home = play(arming("03"), { stopAt: "delay" });
    home.wait(seconds).say(home.hub, home.sensor, IAS_ACE, 0x19, "04 03 00 01 00");
    expect(home.read().procedures).toHaveLength(count);
  });

  it("refuses a wrong code, is not ready, or is not heard to answer", () => {
    expect(play(arming("05"), { stopAt: "delay" }).read().procedures).toMatchObject([{ outcome: "failed" }]);
    expect(play(arming("04"), { stopAt: "delay" }).read().procedures).toMatchObject([{ outcome: "failed" }]);
    expect(play(arming("03"), { stopAt: "response" }).read().procedures).toMatchObject([{ outcome: "incomplete" }]);
  });

  it("has its panic button, siren and own alarm on the timeline", () => {
    const home = new Home();
    home.say(home.sensor, home.hub, IAS_ACE, 0x11, 0x04);
    home.say(home.hub, home.sensor, IAS_ACE, 0x19, "04 07 00 01 03");
    home.say(home.hub, home.lamp, 0x0502, 0x11, "00 15 3c00 32 01");
    home.say(home.lamp, home.hub, 0x0009, 0x19, "00 10 0100");
    expect(home.read().procedures.map(({ title, device }) => `${title} ${device?.address}`)).toEqual([
      "Keypad alarm 0x52d4",
      "Panel alarm 0x0000",
      "Siren 0x1a2b",
      "Alarm 0x1a2b",
    ]);
  });
});
