import { describe, expect, it } from "vitest";
import { bytes } from "../../../captures/samples/bytes.ts";
import { Home, play, stepsThatAre } from "../../support/scripted-home.ts";
import { describedWith, FIND_AND_BIND, grouping, TOUCHLINK, toTarget } from "./scripts.ts";

describe("a touchlink", () => {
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

  it("may only reset the target", () => {
    const home = play(TOUCHLINK, { stopAt: "request" });
    toTarget(home, 0x07);
    expect(home.read().procedures).toMatchObject([
      { outcome: "complete", summary: expect.stringMatching(/factory new/) },
    ]);
  });

  it.each([
    [14, 1],
    [16, 2],
  ])("that scans again under a new id after %i s counts as %i", (seconds, count) => {
    const home = play(TOUCHLINK, { stopAt: "scanResponse" });
    home.wait(seconds).interPan(home.sensor, "broadcast", 0x1000, "11 01 00 21436587 02 13");
    expect(home.read().procedures).toHaveLength(count);
  });

  it.each([
    [119, "complete"],
    [121, "incomplete"],
  ])("whose target is heard on the network after %i s is %s", (seconds, outcome) => {
    const home = play(TOUCHLINK, { stopAt: "target" });
    TOUCHLINK.target(home.wait(seconds));
    expect(home.read().ofKind("touchlink")).toMatchObject([{ outcome }]);
  });

  it.each([
    [10, true],
    [11, false],
    [26, false],
    [27, true],
  ])("that names channel %i says that it is no Zigbee channel: %s", (channel, isSaid) => {
    const home = play(TOUCHLINK, { stopAt: "request" });
    toTarget(home, 0x12, Buffer.alloc(25, 1), 0, channel, "621a 2b1a", Buffer.alloc(12));
    expect(home.read().procedures[0].summary.includes("no Zigbee channel")).toBe(isSaid);
  });
});

describe("find-and-bind", () => {
  it("names the target and the clusters that match", () => {
    const { procedures, faults } = play(FIND_AND_BIND, {}, describedWith("0600")).read();
    expect(procedures).toMatchObject([
      { outcome: "complete", peer: { address: "0x1a2b" }, summary: expect.stringContaining("They match on On/Off.") },
    ]);
    expect([stepsThatAre("heard", procedures[0]), faults]).toEqual([Object.keys(FIND_AND_BIND), []]);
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

  it("is not a hub asking one device whether it identifies", () => {
    const home = new Home();
    home.say(home.hub, home.lamp, 0x0003, 0x11, 0x01);
    home.answer(home.lamp, home.hub, 0x0003, 0x19, "00 0500");
    expect(home.read().procedures).toEqual([]);
  });

  it.each([
    [24, 1],
    [26, 2],
  ])("with %i s between two queries counts as %i", (seconds, count) => {
    const home = play(FIND_AND_BIND, { stopAt: "identifying" });
    FIND_AND_BIND.query(home.wait(seconds));
    expect(home.read().procedures).toHaveLength(count);
  });

  it.each([
    [3, "complete"],
    [4, "incomplete"],
  ])(
    "is followed for 100 s from the target's answer: after %i requests, 24 s apart, for its descriptor it is %s",
    (requests, outcome) => {
      const home = play(FIND_AND_BIND, { stopAt: "descriptorRequest" });
      for (let count = 0; count < requests; count++) FIND_AND_BIND.descriptorRequest(home.wait(24));
      FIND_AND_BIND.descriptor(home.wait(24));
      expect(home.read().procedures).toMatchObject([{ outcome }]);
    },
  );

  const pressButton = (home: Home) =>
    home.zdp(home.lamp, home.hub, 0x0020, bytes("01 2b1a", home.lamp.ieeeOnAir, "01 0401 01 0600 00"));

  it.each([
    [59, "open"],
    [61, "incomplete"],
  ])("by buttons, with no response in %i s, is %s", (seconds, outcome) => {
    const home = new Home();
    pressButton(home);
    expect(home.read(seconds).procedures).toMatchObject([{ outcome }]);
  });

  it.each([
    [119, 1],
    [121, 2],
  ])("by buttons, with %i s between two presses, counts as %i", (seconds, count) => {
    const home = new Home();
    pressButton(home);
    pressButton(home.wait(seconds));
    expect(home.read().procedures).toHaveLength(count);
  });

  it.each([
    ["00", "complete"],
    ["85", "failed"],
    ["", "incomplete"],
  ])("by buttons, with the status '%s' from the coordinator, is %s", (status, outcome) => {
    const home = new Home();
    pressButton(home);
    if (status) home.wait(4).zdp(home.hub, home.lamp, 0x8020, `01 ${status}`);
    expect(home.read().procedures).toMatchObject([{ title: "End device bind", outcome }]);
  });
});

describe("grouping", () => {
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

  it("may be one broadcast to all that identify", () => {
    const home = new Home();
    home.say(home.sensor, 0xffff, 0x0004, 0x11, "05 0700 00");
    expect(home.read().procedures[0].summary).toBe("Told every device that is identifying to join group 0x0007.");
  });
});
