// What a device goes through once it has joined: rejoins, leaves, and changes of key and PAN id.
import { describe, expect, it } from "vitest";
import { bytes } from "../../../captures/samples/bytes.ts";
import { announce, leave, transportKey, updateLinkKey } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { Home, play, type Script, stepsThatAre } from "../../support/scripted-home.ts";
import { LEAVE, MOVE, NEW_KEY, ORPHAN, settled } from "./scripts.ts";

const rejoining = (unsecured: boolean): Script => ({
  rejoinRequest: (home) => home.nwkCommand(home.sensor, home.lamp, "06 80", { radius: 1, unsecured }),
  rejoinResponse: (home) => home.nwkCommand(home.lamp, home.sensor, "07 d452 00", { radius: 1, unsecured }),
  ...(unsecured && { updateDevice: (home) => transportKey(home, home.sensor) }),
  announce: (home) => announce(home, home.sensor),
});

describe("a rejoin", () => {
  it.each([
    ["Rejoin", rejoining(false), "Rejoined as 0x52d4 through 0x1a2b."],
    ["Trust centre rejoin", rejoining(true), "Rejoined as 0x52d4 through 0x1a2b."],
    ["Orphan scan", ORPHAN, "Taken back through 0x1a2b."],
  ])("is told as: %s", (title, script, summary) => {
    expect(play(script, {}, settled()).read()).toMatchObject({
      procedures: [{ kind: "rejoin", title, outcome: "complete", summary }],
      faults: [],
    });
  });

  it.each([
    ["rejoinRequest", rejoining(false)],
    ["rejoinResponse", rejoining(false)],
    ["rejoinRequest", rejoining(true)],
    ["rejoinResponse", rejoining(true)],
    ["orphan", ORPHAN],
  ])("is complete when the sniffer misses %s", (missed, script) => {
    const { procedures, faults } = play(script, { missed }, settled()).read();
    expect(procedures).toMatchObject([{ kind: "rejoin", outcome: "complete" }]);
    expect([stepsThatAre("missed", procedures[0]), faults]).toEqual([[missed], []]);
  });

  it.each([
    ["rejoinResponse", rejoining(false)],
    ["updateDevice", rejoining(true)],
    ["announce", rejoining(true)],
    ["realignment", ORPHAN],
  ])("names %s as not heard when it stops there", (stopAt, script) => {
    const { procedures, faults } = play(script, { stopAt }, settled()).read();
    expect([stepsThatAre("not-heard", procedures[0]), faults]).toEqual([[stopAt], ["warning rejoin-failed"]]);
  });

  it("takes the calls of a neighbour's orphan as one procedure, and no fault of this network", () => {
    const home = new Home();
    for (let call = 0; call < 5; call++) ORPHAN.orphan(home.wait(300));
    expect(home.read()).toMatchObject({ procedures: [{ outcome: "incomplete" }], faults: [] });
  });

  it.each([
    [3599, 1],
    [3601, 2],
  ])("takes two calls of a neighbour's orphan, %i s apart, as %i", (seconds, count) => {
    const home = play(ORPHAN, { stopAt: "realignment" });
    ORPHAN.orphan(home.wait(seconds));
    expect(home.read().procedures).toHaveLength(count);
  });

  it("is not claimed for an announcement alone", () => {
    const home = new Home();
    announce(home, home.lamp);
    expect(home.read().procedures).toMatchObject([{ kind: "announcement", outcome: "complete" }]);
  });
});

describe("a leave", () => {
  it("is told with who asked for it, and marks the device", () => {
    const { procedures, devices } = play(LEAVE, {}, settled()).read();
    expect(procedures).toMatchObject([{ summary: "Left at the request of coordinator (0x0000)." }]);
    expect(stepsThatAre("heard", procedures[0])).toEqual(Object.keys(LEAVE));
    expect(devices.filter(({ left }) => left)).toMatchObject([{ address: "0x52d4" }]);
  });

  it.each(Object.keys(LEAVE))("is complete when the sniffer misses %s", (missed) => {
    expect(play(LEAVE, { missed }, settled()).read()).toMatchObject({
      procedures: [{ outcome: "complete" }],
      faults: [],
    });
  });

  it("stands through the device's last words, but not when it talks much later", () => {
    const home = new Home();
    leave(home, home.lamp);
    home.report(home.lamp, 0x0006, "0000 10 00");
    expect(home.read().devices[1]).toMatchObject({ address: "0x1a2b", left: true });
    home.report(home.lamp, 0x0006, "0000 10 01");
    expect(home.read().devices[1].left).toBe(false);
  });
});

describe("a network key switch", () => {
  const SWITCH: Script = {
    transport: (home) =>
      home.apsCommand(home.hub, 0xffff, bytes("05 01", NEW_KEY, 1, Buffer.alloc(8), home.hub.ieeeOnAir)),
    order: (home) => home.apsCommand(home.hub, 0xffff, "09 01"),
    use: (home) => Object.assign(home, { key: bytes(NEW_KEY), keySequence: 1 }).linkStatus(),
  };

  it.each(["", "transport", "order"])("is complete with the step '%s' missed", (missed) => {
    const { procedures } = play(SWITCH, { missed }).read(90, [SYNTHETIC_KEY, NEW_KEY]);
    expect(procedures).toMatchObject([{ outcome: "complete", summary: "Switched from key 0 to key 1." }]);
    expect(stepsThatAre("missed", procedures[0]).join()).toBe(missed);
  });

  it.each(["order", "use"])("names %s as not heard when it stops there", (stopAt) => {
    expect(stepsThatAre("not-heard", play(SWITCH, { stopAt }).read().procedures[0])).toEqual([stopAt]);
  });
});

describe("a link key", () => {
  const giveKey = (home: Home, to, partner) =>
    home.apsCommand(home.hub, to, bytes("05 03", NEW_KEY, partner.ieeeOnAir, 1), { apsSecurity: "load" });
  const PAIR: Script = {
    request: (home) => home.apsCommand(home.sensor, home.hub, bytes("08 02", home.lamp.ieeeOnAir)),
    first: (home) => giveKey(home, home.sensor, home.lamp),
    second: (home) => giveKey(home, home.lamp, home.sensor),
  };

  it("that is updated long after the join is a procedure of its own", () => {
    const home = settled();
    updateLinkKey(home, home.sensor, NEW_KEY);
    expect(home.read().procedures).toMatchObject([{ title: "Link key update", summary: "Its link key was updated." }]);
  });

  it.each(["", "first", "second"])("for two devices says whether '%s' was not heard", (stopAt) => {
    const [procedure] = play(PAIR, { stopAt }, settled()).read().procedures;
    expect([procedure.title, stepsThatAre("not-heard", procedure).join()]).toEqual(["Application link key", stopAt]);
  });

  it.each([
    [29, 1],
    [31, 2],
  ])("for two devices that is asked for again after %i s counts as %i", (seconds, count) => {
    const home = play(PAIR, { stopAt: "first" }, settled());
    PAIR.request(home.wait(seconds));
    expect(home.read().procedures).toHaveLength(count);
  });
});

describe("a change of PAN id", () => {
  it("keeps the network and its devices", () => {
    const { procedures, devices, faults } = play(MOVE).read();
    expect(procedures[0].summary).toBe(
      "Reported a conflict on PAN 0x1a62 once. The network moved from PAN 0x1a62 to 0x1234.",
    );
    expect(devices.map(({ address }) => address)).toEqual(["0x0000", "0x1a2b"]);
    expect(faults).toEqual(["warning pan-conflict"]);
  });

  it.each(["update", "use"])("names %s as not heard when it stops there", (stopAt) => {
    expect(stepsThatAre("not-heard", play(MOVE, { stopAt }).read().procedures[0])).toEqual([stopAt]);
  });
});
