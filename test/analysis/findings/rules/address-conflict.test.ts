import { describe, expect, it } from "vitest";
import { Home } from "../../../support/scripted-home.ts";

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

  it.each([
    [595, ["warning address-conflict"]],
    [605, []],
  ])("with the first device back on the address after %i s gives %j", (seconds, faults) => {
    const home = new Home();
    const twin = home.router({ address: 0x1a2b });
    for (const router of [home.lamp, twin, twin]) home.linkStatus(router);
    home.wait(seconds).linkStatus(home.lamp);
    expect(home.read().faults).toEqual(faults);
  });
});
