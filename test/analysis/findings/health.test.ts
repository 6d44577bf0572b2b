import { describe, expect, it } from "vitest";
import { bytes, integer, u16 } from "../../../captures/samples/bytes.ts";
import { join, leave } from "../../../captures/samples/joining.ts";
import { Home } from "../../support/scripted-home.ts";

const int16 = (id: number, value: number) => bytes(u16(id), 0x29, integer(value, 2));
const uint16 = (id: number, value: number) => bytes(u16(id), 0x21, u16(value));
const byte = (type: number) => (id: number, value: number) => bytes(u16(id), type, value);
const [boolean, map8, uint8, int8, enum8] = [0x10, 0x18, 0x20, 0x28, 0x30].map(byte);
const map16 = (id: number, value: number) => bytes(u16(id), 0x19, u16(value));

const RANGE = "warning value-out-of-range";
const SETPOINT = "warning setpoint-conflict";
const RULE = "note cluster-rule-broken";
const THERMOSTAT = 0x0201;

function faultsOf(happen: (home: Home) => unknown) {
  const home = new Home();
  happen(home);
  return home.read().faults;
}

describe("a reported value", () => {
  // The rule, its cluster and finding, the other attributes, then a value that breaks it and one that just keeps it.
  it.each([
    ["at most its maximum", 0x0402, RANGE, [int16(1, -1000), int16(2, 5000)], int16(0, 5001), int16(0, 5000)],
    ["at least its minimum", 0x0402, RANGE, [int16(1, -1000), int16(2, 5000)], int16(0, -1001), int16(0, -1000)],
    ["in range, or 'no value'", 0x0402, RANGE, [int16(1, -1000)], int16(0, -20000), int16(0, -32768)],
    ["in range, unless that is 0 to 0", 0x0402, RANGE, [int16(0, 2000), int16(1, 0)], int16(2, 100), int16(2, 0)],
    ["in range, or too dark to measure", 0x0400, RANGE, [uint16(1, 10)], uint16(0, 1), uint16(0, 0)],
    ["a humidity up to 100 %", 0x0405, RANGE, [], uint16(0, 10_001), uint16(0, 10_000)],
    ["a battery up to 100 %", 0x0001, RANGE, [], uint8(0x21, 201), uint8(0x21, 200)],
    [
      "beyond the dead band",
      THERMOSTAT,
      SETPOINT,
      [int16(0x12, 2000), int8(0x19, 25)],
      int16(0x11, 2249),
      int16(0x11, 2250),
    ],
    [
      "beyond it when unoccupied",
      THERMOSTAT,
      SETPOINT,
      [int16(0x14, 1600), int8(0x19, 10)],
      int16(0x13, 1650),
      int16(0x13, 1700),
    ],
    [
      "beyond it, unless it only heats",
      THERMOSTAT,
      SETPOINT,
      [int16(0x11, 2000), int16(0x12, 2000), int8(0x19, 25)],
      enum8(0x1b, 4),
      enum8(0x1b, 2),
    ],
    ["a setpoint within its limit", THERMOSTAT, SETPOINT, [int16(0x16, 3000)], int16(0x12, 3001), int16(0x12, 3000)],
    ["a limit within the absolute one", THERMOSTAT, SETPOINT, [int16(0x03, 700)], int16(0x15, 699), int16(0x15, 700)],
    ["a mode that the sequence allows", THERMOSTAT, SETPOINT, [enum8(0x1b, 2)], enum8(0x1c, 3), enum8(0x1c, 4)],
    ["a battery threshold that rises", 0x0001, RULE, [uint8(0x36, 25)], uint8(0x37, 24), uint8(0x37, 26)],
    ["a master clock not synchronised", 0x000a, RULE, [], map8(1, 3), map8(1, 1)],
    ["a flag for out of service", 0x000f, RULE, [boolean(0x51, 1)], map8(0x6f, 0), map8(0x6f, 8)],
    ["a flag for a fault", 0x000f, RULE, [enum8(0x67, 2)], map8(0x6f, 0), map8(0x6f, 2)],
    ["a colour loop with enhanced hue", 0x0300, RULE, [], map16(0x400a, 5), map16(0x400a, 7)],
  ])("must be %s", (_, cluster, fault, others, wrong, right) => {
    expect(faultsOf((home) => home.report(home.lamp, cluster, ...others, wrong))).toEqual([fault]);
    expect(faultsOf((home) => home.report(home.lamp, cluster, ...others, right))).toEqual([]);
  });

  it("is held against a range that is read later, in real units", () => {
    const home = new Home();
    const hot = home.report(home.lamp, 0x0402, int16(0, 8500));
    home.wait(600).report(home.lamp, 0x0402, int16(0, 2100), int16(2, 5000));
    expect(home.read().findings).toMatchObject([
      {
        frame: hot.frame,
        message: expect.stringContaining("MeasuredValue (85 °C) is above its MaxMeasuredValue (50 °C)"),
      },
    ]);
  });

  it("is not held against a setpoint of long ago, or one that follows it in a moment", () => {
    const home = new Home();
    home.report(home.lamp, THERMOSTAT, int16(0x11, 2400), int16(0x12, 2000), int8(0x19, 25));
    home.report(home.lamp, THERMOSTAT, int16(0x12, 2400));
    home.report(home.lamp, THERMOSTAT, int16(0x11, 2700));
    home.wait(600).report(home.lamp, THERMOSTAT, int16(0x12, 2700));
    expect(home.read().faults).toEqual([]);
  });

  it.each([
    ["00", [SETPOINT]],
    ["87 1200", []],
  ])("may be a write that got the answer %s", (answer, faults) => {
    const home = new Home();
    home.report(home.lamp, THERMOSTAT, int16(0x04, 3000));
    home.say(home.hub, home.lamp, THERMOSTAT, 0x10, 0x02, int16(0x12, 3500));
    home.answer(home.lamp, home.hub, THERMOSTAT, 0x18, 0x04, answer);
    expect(home.read().faults).toEqual(faults);
  });
});

describe("a command", () => {
  it.each([
    ["adjacent EZ-mode stages", 0x0003, 0x11, "02 05", "02 07"],
    ["a duty cycle in tens", 0x0502, 0x11, "00 15 3c00 37 01", "00 15 3c00 32 01"],
    ["seconds remaining only in a delay", 0x0501, 0x19, "04 03 1e 01 00", "04 04 1e 01 00"],
    ["a jitter from 1 to 100", 0x0019, 0x19, "00 00 65", "00 00 64"],
  ])("must have %s", (_, cluster, control, wrong, right) => {
    expect(faultsOf((home) => home.say(home.hub, home.lamp, cluster, control, wrong))).toEqual([RULE]);
    expect(faultsOf((home) => home.say(home.hub, home.lamp, cluster, control, right))).toEqual([]);
  });

  it("View Scene must go to one device", () => {
    expect(faultsOf((home) => home.say(home.hub, { group: 1 }, 0x0005, 0x11, "01 0100 02"))).toEqual([RULE]);
    expect(faultsOf((home) => home.say(home.hub, home.lamp, 0x0005, 0x11, "01 0100 02"))).toEqual([]);
  });

  it.each([
    [1, undefined, [RULE]],
    [1, "link", []],
    [0, undefined, []],
  ] as const)("to a lock of security level %i with APS security %s gives %j", (level, apsSecurity, faults) => {
    const home = new Home();
    home.report(home.lamp, 0x0101, enum8(0x34, level));
    home.zcl(home.hub, home.lamp, 0x0101, "11 01 01", { apsSecurity });
    expect(home.read().faults).toEqual(faults);
  });
});

describe("route failures", () => {
  const complain = (home: Home, times: number, apart: number) => {
    for (let time = 0; time < times; time++) home.wait(apart).nwkCommand(home.lamp, home.hub, "03 02 d452");
  };

  it("are a note in one burst, and a warning when they keep coming", () => {
    expect(faultsOf((home) => complain(home, 8, 0.2))).toEqual(["note route-failure"]);
    expect(faultsOf((home) => complain(home, 5, 60))).toEqual(["warning route-failure"]);
  });

  it("are no fault for a device that has left", () => {
    const home = new Home();
    leave(home, home.sensor);
    complain(home, 5, 60);
    expect(home.read().faults).toEqual([]);
  });
});

describe("an address conflict", () => {
  it("is one finding, however many routers report it", () => {
    const home = new Home();
    for (const router of [home.hub, home.lamp]) home.nwkCommand(router, 0xfffd, "03 0d d452");
    expect(home.read().findings).toMatchObject([{ kind: { code: "address-conflict" }, device: { address: 0x52d4 } }]);
  });

  it("is found when two devices take turns with an address, but not when one takes it over", () => {
    const home = new Home();
    const twin = home.router({ address: 0x1a2b });
    for (const router of [home.lamp, twin, twin]) home.wait(15).linkStatus(router);
    expect(home.read().faults).toEqual([]);
    home.linkStatus(home.lamp);
    expect(home.read().findings[0].message).toMatch(
      /^02:5a:1a:62:00:00:00:02 and 02:5a:1a:62:00:00:00:04 both send as 0x1a2b\./,
    );
  });
});

describe("a frame counter", () => {
  function faultsAfter(back: number, frames: number, between = (_: Home): unknown => undefined) {
    return faultsOf((home) => {
      home.linkStatus(home.lamp);
      home.lamp.counters.nwkSecurity -= back;
      between(home.wait(60));
      for (let frame = 0; frame < frames; frame++) home.wait(15).linkStatus(home.lamp);
    });
  }

  it("that goes back and stays there is one warning", () => {
    expect(faultsAfter(900, 10)).toEqual(["warning frame-counter-went-back"]);
  });

  it("may be a little out of order, low for a frame or two, or reset by a new join", () => {
    expect(faultsAfter(5, 10)).toEqual([]);
    expect(faultsAfter(900, 2)).toEqual([]);
    expect(faultsAfter(900, 10, (home) => join(home, home.lamp))).toEqual([]);
  });

  it("may go back together with the time, as in captures joined out of order", () => {
    expect(faultsAfter(900, 10, (home) => home.wait(-3600))).toEqual([]);
  });
});
