import { describe, expect, it } from "vitest";
import { faultsOf, Home } from "../../../support/scripted-home.ts";
import { boolean, enum8, map8, map16, uint8 } from "../records.ts";

const RULE = "note cluster-rule-broken";

describe("a reported value", () => {
  // The rule, its cluster, the other attributes, then a value that breaks it and one that just keeps it.
  it.each([
    ["a battery threshold that rises", 0x0001, [uint8(0x36, 25)], uint8(0x37, 24), uint8(0x37, 26)],
    ["a master clock not synchronised", 0x000a, [], map8(1, 3), map8(1, 1)],
    ["a flag for out of service", 0x000f, [boolean(0x51, 1)], map8(0x6f, 0), map8(0x6f, 8)],
    ["a flag for a fault", 0x000f, [enum8(0x67, 2)], map8(0x6f, 0), map8(0x6f, 2)],
    ["a colour loop with enhanced hue", 0x0300, [], map16(0x400a, 5), map16(0x400a, 7)],
  ])("must be %s", (_, cluster, others, wrong, right) => {
    expect(faultsOf((home) => home.report(home.lamp, cluster, ...others, wrong))).toEqual([RULE]);
    expect(faultsOf((home) => home.report(home.lamp, cluster, ...others, right))).toEqual([]);
  });
});

describe("a command", () => {
  it.each([
    ["adjacent EZ-mode stages", 0x0003, 0x11, "02 05", "02 07"],
    ["a duty cycle in tens", 0x0502, 0x11, "00 15 3c00 37 01", "00 15 3c00 32 01"],
    ["a duty cycle up to 100", 0x0502, 0x11, "00 15 3c00 6e 01", "00 15 3c00 64 01"],
    ["seconds remaining only in a delay", 0x0501, 0x19, "04 03 1e 01 00", "04 04 1e 01 00"],
    ["a jitter from 1", 0x0019, 0x19, "00 00 00", "00 00 01"],
    ["a jitter up to 100", 0x0019, 0x19, "00 00 65", "00 00 64"],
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
