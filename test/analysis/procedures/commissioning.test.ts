import { describe, expect, it } from "vitest";
import { type Bytes, bytes } from "../../../captures/samples/bytes.ts";
import { announce } from "../../../captures/samples/joining.ts";
import { Home, play, type Script, stepsThatAre } from "../../support/scripted-home.ts";

describe("a touchlink", () => {
  const toTarget = (home: Home, command: number, ...rest: Bytes[]) =>
    home.interPan(home.sensor, home.lamp, 0x1000, bytes(0x11, home.sensor.next("zcl"), command, "78563412", ...rest));
  const toInitiator = (home: Home, command: number, ...rest: Bytes[]) =>
    home.interPan(home.lamp, home.sensor, 0x1000, bytes(0x19, home.lamp.next("zcl"), command, "78563412", ...rest));
  const TOUCHLINK: Script = {
    scan: (home) => home.interPan(home.sensor, "broadcast", 0x1000, "11 00 00 78563412 02 13"),
    scanResponse: (home) => toInitiator(home, 0x01, "00 05 81 1000 01000000", Buffer.alloc(8), "00 0b ffff ffff 00 00"),
    request: (home) =>
      toTarget(home, 0x12, Buffer.alloc(8, 1), "04", Buffer.alloc(16, 2), "00 0f 621a 2b1a", Buffer.alloc(12)),
    response: (home) => toInitiator(home, 0x13, 0),
    target: (home) => announce(home, home.lamp),
    initiator: (home) => home.say(home.sensor, home.lamp, 0x0006, 0x11, 0x01),
  };

  it("is one procedure, with the target's announcement in it", () => {
    const { procedures, faults } = play(TOUCHLINK).read();
    expect(procedures).toMatchObject([{ outcome: "complete", summary: "Got 0x1a2b onto PAN 0x1a62." }]);
    expect([stepsThatAre("heard", procedures[0]), faults]).toEqual([Object.keys(TOUCHLINK), []]);
  });

  it.each(["scan", "scanResponse", "request", "response"])("is complete when the sniffer misses %s", (missed) => {
    const { procedures } = play(TOUCHLINK, { missed }).read();
    expect(procedures).toMatchObject([{ outcome: "complete" }]);
    expect(stepsThatAre("missed", procedures[0])).toEqual([missed]);
  });

  it.each([
    ["scanResponse", []],
    ["request", []],
    ["response", ["warning touchlink-failed"]],
    ["target", []],
  ])("names %s as not heard when it stops there", (stopAt, expected) => {
    const { procedures, faults } = play(TOUCHLINK, { stopAt }).read();
    expect([stepsThatAre("not-heard", procedures[0]), faults]).toEqual([[stopAt], expected]);
  });

  it("does not claim that an initiator got on which was not heard to", () => {
    const [procedure] = play(TOUCHLINK, { stopAt: "initiator" }).read().procedures;
    expect([procedure.outcome, stepsThatAre("missed", procedure)]).toEqual(["complete", []]);
  });

  it("fails when the target refuses", () => {
    const home = play(TOUCHLINK, { stopAt: "response" });
    toInitiator(home, 0x13, 1);
    expect(home.read().faults).toEqual(["error touchlink-failed"]);
  });

  it("may only reset the target", () => {
    const home = play(TOUCHLINK, { stopAt: "request" });
    toTarget(home, 0x07);
    expect(home.read().procedures).toMatchObject([
      { outcome: "complete", summary: expect.stringMatching(/factory new/) },
    ]);
  });
});

const FIND_AND_BIND: Script = {
  invoke: (home) => home.say(home.hub, home.sensor, 0x0003, 0x11, "02 04"),
  query: (home) => home.say(home.sensor, 0xffff, 0x0003, 0x11, 0x01),
  identifying: (home) => home.answer(home.lamp, home.sensor, 0x0003, 0x19, "00 b400"),
  descriptorRequest: (home) => home.zdp(home.sensor, home.lamp, 0x0004, "05 2b1a 01"),
  descriptor: (home) => home.zdp(home.lamp, home.sensor, 0x8004, "05 00 2b1a 0c 01 0401 0001 01 02 0300 0600 00"),
};

describe("find-and-bind", () => {
  /** The initiator has told the hub that it is a client of this cluster. */
  function describedWith(cluster: string) {
    const home = new Home();
    home.zdp(home.sensor, home.hub, 0x8004, `01 00 d452 0a 01 0401 0000 01 00 01 ${cluster}`);
    return home;
  }

  it("names the target and the clusters that match", () => {
    const { procedures, faults } = play(FIND_AND_BIND, {}, describedWith("0600")).read();
    expect(procedures).toMatchObject([
      { outcome: "complete", peer: { address: "0x1a2b" }, summary: expect.stringContaining("They match on On/Off.") },
    ]);
    expect([stepsThatAre("heard", procedures[0]), faults]).toEqual([Object.keys(FIND_AND_BIND), []]);
  });

  it("fails when no cluster matches", () => {
    expect(play(FIND_AND_BIND, {}, describedWith("0201")).read().faults).toEqual(["warning find-and-bind-failed"]);
  });

  it.each(["invoke", "query", "identifying", "descriptorRequest"])(
    "is complete when the sniffer misses %s",
    (missed) => {
      expect(play(FIND_AND_BIND, { missed }).read()).toMatchObject({
        procedures: [{ outcome: "complete" }],
        faults: [],
      });
    },
  );

  it.each(["query", "identifying", "descriptorRequest", "descriptor"])(
    "names %s as not heard when it stops there, and raises no alarm",
    (stopAt) => {
      const { procedures, faults } = play(FIND_AND_BIND, { stopAt }).read();
      expect([stepsThatAre("not-heard", procedures[0]), faults]).toEqual([[stopAt], []]);
    },
  );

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

  it("is not a hub asking one device whether it identifies", () => {
    const home = new Home();
    home.say(home.hub, home.lamp, 0x0003, 0x11, 0x01);
    home.answer(home.lamp, home.hub, 0x0003, 0x19, "00 0500");
    expect(home.read().procedures).toEqual([]);
  });

  it.each([
    ["00", "complete"],
    ["85", "failed"],
    ["", "incomplete"],
  ])("by buttons, with the status '%s' from the coordinator, is %s", (status, outcome) => {
    const home = new Home();
    home.zdp(home.lamp, home.hub, 0x0020, bytes("01 2b1a", home.lamp.ieeeOnAir, "01 0401 01 0600 00"));
    if (status) home.wait(4).zdp(home.hub, home.lamp, 0x8020, `01 ${status}`);
    expect(home.read().procedures).toMatchObject([{ title: "End device bind", outcome }]);
  });
});

describe("grouping", () => {
  const grouping = (status: string): Script => ({
    ...FIND_AND_BIND,
    addGroup: (home) => home.say(home.sensor, home.lamp, 0x0004, 0x11, "00 0700 00"),
    group: (home) => home.answer(home.lamp, home.sensor, 0x0004, 0x19, 0x00, status, "0700"),
    stop: (home) => home.say(home.sensor, home.lamp, 0x0003, 0x11, "00 0000"),
  });

  it.each(["", ...Object.keys(grouping("00")).filter((step) => step !== "addGroup")])(
    "is complete with the step '%s' missed",
    (missed) => {
      expect(play(grouping("00"), { missed }).read()).toMatchObject({
        procedures: [{ kind: "grouping", outcome: "complete", summary: "Told 0x1a2b to join group 0x0007." }],
        faults: [],
      });
    },
  );

  it("is known by the response when the sniffer misses Add Group", () => {
    const [procedure] = play(grouping("00"), { missed: "addGroup" }).read().procedures;
    expect([procedure.summary, stepsThatAre("missed", procedure)]).toEqual([
      "Told 0x1a2b to join group 0x0007.",
      ["addGroup"],
    ]);
  });

  it("blames a target whose table is full", () => {
    expect(play(grouping("89")).read().findings).toMatchObject([
      { kind: { code: "find-and-bind-failed" }, device: { address: 0x1a2b } },
    ]);
  });

  it("may be one broadcast to all that identify", () => {
    const home = new Home();
    home.say(home.sensor, 0xffff, 0x0004, 0x11, "05 0700 00");
    expect(home.read().procedures[0].summary).toBe("Told every device that is identifying to join group 0x0007.");
  });
});
