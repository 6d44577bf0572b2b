import { describe, expect, it } from "vitest";
import { leave } from "../../../../captures/samples/joining.ts";
import { faultsOf, Home } from "../../../support/scripted-home.ts";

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
