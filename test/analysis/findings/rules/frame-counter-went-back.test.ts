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

  it.each([
    [2, []],
    [3, ["warning frame-counter-went-back"]],
  ])("that is low for %i frames gives %j", (frames, faults) => {
    expect(faultsAfter(900, frames)).toEqual(faults);
  });

  it.each([
    [16, []],
    [17, ["warning frame-counter-went-back"]],
  ])("that is %i below its highest in the third low frame gives %j", (below, faults) => {
    expect(faultsAfter(below + 3, 3)).toEqual(faults);
  });

  it("may be reset by a new join", () => {
    expect(faultsAfter(900, 10, (home) => join(home, home.lamp))).toEqual([]);
  });

  it("may have been reset by a join that was not heard, if the device has a new address", () => {
    expect(faultsAfter(900, 10, ({ lamp }) => Object.assign(lamp, { address: 0x2c3d }))).toEqual([]);
  });

  it("may have been reset in a long pause of the sniffer", () => {
    expect(faultsAfter(900, 10, (home) => home.wait(3600))).toEqual([]);
  });

  it("has not gone back in frames that only a later copy of the capture holds", () => {
    const faults = faultsOf((home) => {
      for (let frame = 0; frame < 60; frame++) home.wait(1).linkStatus(home.lamp);
      const copy = home.frames.map((frame) => ({ ...frame, time: frame.time + 60 }));
      home.frames.splice(20, 3);
      home.frames.push(...copy);
      home.wait(60);
    });
    expect(faults).toEqual([]);
  });

  it("may go back together with the time, as in captures joined out of order", () => {
    expect(faultsAfter(900, 10, (home) => home.wait(-3600))).toEqual([]);
  });
});
