import { describe, expect, it } from "vitest";
import { join } from "../../../../captures/samples/joining.ts";
import { faultsOf, type Home } from "../../../support/scripted-home.ts";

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
