import { describe, expect, it } from "vitest";
import { beacon, beaconRequest } from "../../../../captures/samples/joining.ts";
import { Home } from "../../../support/scripted-home.ts";

describe("a search among routers with no room", () => {
  it.each([
    [1, []],
    [2, ["warning no-room-to-join"]],
  ])("of %i beacon requests gives %j", (requests, faults) => {
    const home = new Home();
    for (let request = 0; request < requests; request++) {
      beaconRequest(home.wait(5), home.sensor);
      beacon(home, home.lamp, { capacity: false });
    }
    expect(home.read().faults).toEqual(faults);
  });
});
