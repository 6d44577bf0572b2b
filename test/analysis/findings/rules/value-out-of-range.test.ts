import { describe, expect, it } from "vitest";
import { faultsOf, Home } from "../../../support/scripted-home.ts";
import { int16, uint8, uint16 } from "../records.ts";

const RANGE = "warning value-out-of-range";

describe("a reported value", () => {
  // The rule, its cluster, the other attributes, then a value that breaks it and one that just keeps it.
  it.each([
    ["at most its maximum", 0x0402, [int16(1, -1000), int16(2, 5000)], int16(0, 5001), int16(0, 5000)],
    ["at least its minimum", 0x0402, [int16(1, -1000), int16(2, 5000)], int16(0, -1001), int16(0, -1000)],
    ["in range, or 'no value'", 0x0402, [int16(1, -1000)], int16(0, -20000), int16(0, -32768)],
    ["in range, unless that is 0 to 0", 0x0402, [int16(0, 2000), int16(1, 0)], int16(2, 100), int16(2, 0)],
    ["in range, or too dark to measure", 0x0400, [uint16(1, 10)], uint16(0, 1), uint16(0, 0)],
    ["a humidity up to 100 %", 0x0405, [], uint16(0, 10_001), uint16(0, 10_000)],
    ["a battery up to 100 %", 0x0001, [], uint8(0x21, 201), uint8(0x21, 200)],
  ])("must be %s", (_, cluster, others, wrong, right) => {
    expect(faultsOf((home) => home.report(home.lamp, cluster, ...others, wrong))).toEqual([RANGE]);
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
});
