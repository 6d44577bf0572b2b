import { describe, expect, it } from "vitest";
import { bytes, u16 } from "../../../captures/samples/bytes.ts";
import {
  announce,
  associationRequest,
  associationResponse,
  beacon,
  beaconRequest,
  join,
  leave,
  permitJoining,
  transportKey,
  updateLinkKey,
} from "../../../captures/samples/joining.ts";
import { Home, play, type Script, stepsThatAre } from "../../support/scripted-home.ts";
import { JOIN, OWN_KEY } from "./scripts.ts";

const INSTALL_CODE_KEY = "00112233445566778899aabbccddeeff";

describe("a join through a router", () => {
  it("is told from permit joining to the end of the interview", () => {
    const { ofKind, faults } = play(JOIN).read();
    expect(ofKind("join")).toMatchObject([
      {
        outcome: "complete",
        device: { label: "TH2 (0x52d4)" },
        summary: "Joined as 0x52d4 through 0x1a2b. Its link key was updated. It was interviewed.",
      },
    ]);
    expect(stepsThatAre("heard", ofKind("join")[0])).toEqual(Object.keys(JOIN));
    expect(faults).toEqual([]);
  });

  it("says how long each step took", () => {
    const home = play(JOIN, { stopAt: "announce" });
    announce(home.wait(2), home.sensor);
    expect(home.read().ofKind("join")[0].steps.at(-1)?.tookMs).toBeCloseTo(2000, -2);
  });

  it.each(Object.keys(JOIN).slice(0, -1))("is complete, and no fault, when the sniffer misses only %s", (missed) => {
    const { ofKind, faults } = play(JOIN, { missed }).read();
    const [procedure, ...others] = ofKind("join");
    expect(stepsThatAre("heard", procedure)).not.toContain(missed);
    expect([others, faults]).toEqual([[], []]);
    // Nothing follows from a confirmation that would vouch for it.
    expect(procedure.outcome).toBe(missed === "keyConfirmation" ? "incomplete" : "complete");
  });

  it.each([
    ["associationResponse", ["warning join-failed"]],
    ["updateDevice", ["warning join-failed"]],
    ["tunnel", ["warning join-failed"]],
    ["networkKey", ["warning join-failed"]],
    ["announce", ["warning join-failed"]],
    ["linkKey", []],
    ["keyVerification", []],
    ["keyConfirmation", []],
    ["node", []],
    ["endpoints", []],
    ["descriptor", []],
    ["model", []],
  ])("names %s as not heard when it stops there", (stopAt, expected) => {
    const { ofKind, faults } = play(JOIN, { stopAt }).read();
    expect(ofKind("join")[0].outcome).toBe("incomplete");
    expect(stepsThatAre("not-heard", ofKind("join")[0])).toEqual([stopAt]);
    expect(faults).toEqual(expected);
  });

  it("is open, and no fault, when the capture ends in the middle", () => {
    const { ofKind, faults } = play(JOIN, { stopAt: "networkKey" }).read(1);
    expect(ofKind("join")).toMatchObject([
      { outcome: "open", summary: 'The capture ends while "Network key" is awaited.' },
    ]);
    expect(faults).toEqual([]);
  });

  it.each([
    [9.9, "open"],
    [10.1, "incomplete"],
  ])("that has waited %d s for a step when the capture ends is %s", (seconds, outcome) => {
    expect(play(JOIN, { stopAt: "networkKey" }).read(seconds).ofKind("join")).toMatchObject([{ outcome }]);
  });

  it.each([
    [14, 1],
    [16, 2],
  ])("that is asked for again after %i s counts as %i", (seconds, count) => {
    const home = play(JOIN, { stopAt: "associationResponse" });
    JOIN.associationRequest(home.wait(seconds));
    expect(home.read().ofKind("join")).toHaveLength(count);
  });

  it.each([
    [29, []],
    [31, [{ outcome: "complete" }]],
  ])("takes in a second announcement for 30 s: after %i s, those on their own are %j", (seconds, announcements) => {
    const home = play(JOIN, { stopAt: "keyRequest" });
    announce(home.wait(seconds), home.sensor);
    expect(home.read().ofKind("announcement")).toMatchObject(announcements);
  });

  it.each([
    [59, "complete"],
    [61, "incomplete"],
  ])("with no announcement, and a first report after %i s, is %s", (seconds, outcome) => {
    const home = play(JOIN, { stopAt: "announce" });
    home.wait(seconds).report(home.sensor, 0x0402, "0000 29 3408");
    expect(home.read().ofKind("join")).toMatchObject([{ outcome }]);
  });

  it.each([
    [298, true],
    [302, false],
  ])("takes in an interview that comes %i s later: %s", (seconds, isTakenIn) => {
    const home = new Home();
    join(home, home.sensor);
    JOIN.nodeRequest(home.wait(seconds));
    expect(stepsThatAre("heard", home.read().ofKind("join")[0]).includes("nodeRequest")).toBe(isTakenIn);
  });

  it.each([
    [29, ["join"]],
    [31, ["scan", "join"]],
  ])("after a search of %i s is told as %j", (seconds, kinds) => {
    const home = new Home();
    beaconRequest(home, home.sensor);
    join(home.wait(seconds), home.sensor);
    expect(home.read().procedures.map(({ kind }) => kind)).toEqual(kinds);
  });

  it("fails when the parent has no room", () => {
    const home = play(JOIN, { stopAt: "associationResponse" });
    const refusal = associationResponse(home, home.sensor, 1);
    const { ofKind, findings } = home.read();
    expect(stepsThatAre("refused", ofKind("join")[0])).toEqual(["associationResponse"]);
    expect(findings).toMatchObject([
      { severity: "error", frame: refusal.frame, message: expect.stringContaining("no room for another child") },
    ]);
  });

  it("fails when the device leaves for want of a link key", () => {
    const home = play(JOIN, { stopAt: "linkKey" });
    leave(home.wait(15), home.sensor);
    const { ofKind, faults } = home.read();
    expect(ofKind("join")[0].summary).toContain('The link key update stopped: "New link key" was not heard.');
    expect(faults).toEqual(["error join-failed"]);
  });

  it("is followed under link keys that are not known", () => {
    const home = new Home();
    home.sensor.linkKey = home.lamp.linkKey = bytes(INSTALL_CODE_KEY);
    join(home, home.sensor);
    updateLinkKey(home, home.sensor, OWN_KEY);
    const [procedure] = home.read().ofKind("join");
    expect(procedure.summary).toBe(
      "Joined as 0x52d4 through 0x1a2b. Its keys came under a link key that is not known.",
    );
    expect(stepsThatAre("heard", procedure)).toEqual(Object.keys(JOIN).slice(1, 13));
  });

  it("is one procedure for each of two devices that join at once", () => {
    const home = new Home();
    const both = [home.sensor, home.endDevice({ address: 0x7777 })];
    for (const step of [associationRequest, associationResponse, transportKey, announce])
      for (const device of both) step(home, device);
    expect(home.read().procedures.map(({ summary }) => summary)).toEqual([
      "Joined as 0x52d4 through 0x1a2b.",
      "Joined as 0x7777 through coordinator (0x0000).",
    ]);
  });
});

describe("network steering", () => {
  it("says how long the network was open, and how many asked", () => {
    const home = play(JOIN, { stopAt: "associationResponse" });
    permitJoining(home.wait(19.6), 0);
    expect(home.read().ofKind("steering")[0].summary).toBe("Opened the network for 20 s. 1 device asked to join.");
  });

  it.each([
    [60.9, 1],
    [61.1, 2],
  ])("for 60 s that is renewed after %d s counts as %i", (seconds, count) => {
    const home = new Home();
    permitJoining(home, 60);
    permitJoining(home.wait(seconds), 60);
    expect(home.read().ofKind("steering")).toHaveLength(count);
  });

  it("begins with EZ-mode's invocation, and is incomplete when nothing follows that", () => {
    const script: Script = {
      invoke: (home) => home.say(home.hub, home.lamp, 0x0003, 0x11, "02 02"),
      permit: (home) => home.zdp(home.lamp, 0xfffc, 0x0036, "01 b4 01"),
    };
    expect(stepsThatAre("heard", play(script).read().procedures[0])).toEqual(["invoke", "permit"]);
    expect(stepsThatAre("not-heard", play(script, { stopAt: "permit" }).read().procedures[0])).toEqual(["permit"]);
  });
});

describe("a search that leads to no join", () => {
  it.each([
    [undefined, "and no beacon was heard", []],
    [{ permit: false }, "closed to joining", []],
    [{}, "but no request to join was heard", []],
    [{ capacity: false }, "no room for an end device", ["warning no-room-to-join"]],
  ])("with the beacons %j says: %s", (options, words, expected) => {
    const home = new Home();
    for (let round = 0; round < 3; round++) {
      beaconRequest(home.wait(5), home.sensor);
      if (options) beacon(home, home.lamp, options);
    }
    const { procedures, faults } = home.read();
    expect(procedures).toMatchObject([{ kind: "scan", summary: expect.stringContaining(words) }]);
    expect(faults).toEqual(expected);
  });

  it.each([
    [119, 1],
    [121, 2],
  ])("with %i s between two beacon requests counts as %i", (seconds, count) => {
    const home = new Home();
    beaconRequest(home, home.sensor);
    beaconRequest(home.wait(seconds), home.sensor);
    expect(home.read().ofKind("scan")).toHaveLength(count);
  });
});

it("passes over an association on a PAN whose beacons are not Zigbee's", () => {
  const home = new Home();
  for (const sequence of [1, 2, 3]) home.raw(bytes("00 80", sequence, u16(home.pan), "2b1a ffcf 00 00"));
  associationRequest(home, home.sensor);
  expect(home.read()).toMatchObject({ procedures: [], findings: [] });
});
