import { describe, expect, it } from "vitest";
import { leave } from "../../../../captures/samples/joining.ts";
import { faultsOf, Home } from "../../../support/scripted-home.ts";

describe("route failures", () => {
  const complain = (home: Home, times: number, apart: number) => {
    for (let time = 0; time < times; time++) home.wait(apart).nwkCommand(home.lamp, home.hub, "03 02 d452");
  };

  it.each([
    [4, 60, "note"],
    [5, 60, "warning"],
    [5, 9.9, "note"],
    [5, 10.1, "warning"],
  ])("%i times, %d s apart, are a %s", (times, apart, severity) => {
    const bursts = apart > 10 ? times : 1;
    expect(faultsOf((home) => complain(home, times, apart))).toEqual(Array(bursts).fill(`${severity} route-failure`));
  });

  it("point at the first report, and cite seven more", () => {
    const home = new Home();
    complain(home, 9, 1);
    expect(home.read().findings).toMatchObject([{ frame: 2, related: [4, 6, 8, 10, 12, 14, 16] }]);
  });

  it("are no fault for a device that has left", () => {
    const home = new Home();
    leave(home, home.sensor);
    complain(home, 5, 60);
    expect(home.read().faults).toEqual([]);
  });
});
