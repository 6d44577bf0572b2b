import { describe, expect, it } from "vitest";
import { faultsOf, Home } from "../../../support/scripted-home.ts";
import { enum8, int8, int16 } from "../records.ts";

const SETPOINT = "warning setpoint-conflict";
const THERMOSTAT = 0x0201;

describe("a thermostat's setting", () => {
  // The rule, the other attributes, then a value that breaks it and one that just keeps it.
  it.each([
    [
      "beyond the dead band",

      [int16(0x12, 2000), int8(0x19, 25)],
      int16(0x11, 2249),
      int16(0x11, 2250),
    ],
    [
      "beyond it when unoccupied",

      [int16(0x14, 1600), int8(0x19, 10)],
      int16(0x13, 1650),
      int16(0x13, 1700),
    ],
    [
      "beyond it, unless it only heats",

      [int16(0x11, 2000), int16(0x12, 2000), int8(0x19, 25)],
      enum8(0x1b, 4),
      enum8(0x1b, 2),
    ],
    ["a setpoint within its limit", [int16(0x16, 3000)], int16(0x12, 3001), int16(0x12, 3000)],
    ["a limit within the absolute one", [int16(0x03, 700)], int16(0x15, 699), int16(0x15, 700)],
    ["a mode that the sequence allows", [enum8(0x1b, 2)], enum8(0x1c, 3), enum8(0x1c, 4)],
  ])("must be %s", (_, others, wrong, right) => {
    expect(faultsOf((home) => home.report(home.lamp, THERMOSTAT, ...others, wrong))).toEqual([SETPOINT]);
    expect(faultsOf((home) => home.report(home.lamp, THERMOSTAT, ...others, right))).toEqual([]);
  });

  it.each([
    [9, [SETPOINT]],
    [11, []],
  ])("that clashes with a setpoint heard %i s before gives %j", (seconds, faults) => {
    const home = new Home();
    home.report(home.lamp, THERMOSTAT, int16(0x11, 2400), int16(0x12, 2000), int8(0x19, 25));
    home.wait(seconds).report(home.lamp, THERMOSTAT, int16(0x12, 2400));
    expect(home.read().faults).toEqual(faults);
  });

  it.each([
    [9, []],
    [11, [SETPOINT]],
  ])("that clashes until the other setpoint follows, %i s later, gives %j", (seconds, faults) => {
    const home = new Home();
    home.report(home.lamp, THERMOSTAT, int16(0x11, 2400), int16(0x12, 2400), int8(0x19, 25));
    home.wait(seconds).report(home.lamp, THERMOSTAT, int16(0x11, 2700));
    expect(home.read().faults).toEqual(faults);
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
