import { describe, expect, it } from "vitest";
import { runningHome } from "../../../support/scenario.ts";
import { TOGGLE } from "../asking.ts";

const QUIET_TOGGLE = "11 2a 02";

/** So many frames to the lamp take three tries, with so many easy ones after each. */
function hardFrames(count: number, easy = 0, seconds = 60, macRetries = 2) {
  const cast = runningHome();
  const { scenario, net, hub, lamp } = cast;
  for (let frame = 0; frame < count; frame++) {
    net.zcl(hub, lamp, 0x0006, QUIET_TOGGLE, { macRetries });
    for (let other = 0; other < easy; other++) net.zcl(hub, lamp, 0x0006, QUIET_TOGGLE);
    scenario.idle(seconds / (count - 1));
  }
  return cast;
}

describe("a hop", () => {
  it.each([
    [9, 0, 60, 2, []],
    [10, 0, 60, 2, ["warning 0x1a2b"]],
    [10, 0, 60, 1, []],
    [10, 0, 29, 2, []],
    [10, 0, 31, 2, ["warning 0x1a2b"]],
    [10, 2, 60, 2, ["warning 0x1a2b"]],
    [10, 3, 60, 2, []],
  ])(
    "with %i hard frames, %i easy after each, in %i s, at %i retries: %j",
    (count, easy, seconds, retries, verdicts) => {
      const { scenario } = hardFrames(count, easy, seconds, retries);
      scenario.keys = [];
      expect(scenario.verdictsOf("link-poor")).toEqual(verdicts);
    },
  );

  it("works one way when the sniffer hears the acks that the sender does not", () => {
    const { scenario, hub, lamp } = runningHome();
    lamp.lossTo.set(hub, 1);
    for (let frame = 0; frame < 12; frame++) scenario.idle(5).net.zcl(hub, lamp, 0x0006, QUIET_TOGGLE);
    expect(scenario.findings()).toMatchObject([
      { code: "link-poor", message: expect.stringContaining("works one way") },
    ]);
  });

  it("to a router that is off is not poor", () => {
    const { scenario, net, hub, lamp } = runningHome();
    lamp.isOn = false;
    for (let frame = 0; frame < 12; frame++) net.wait(5).zcl(hub, lamp, 0x0006, QUIET_TOGGLE);
    expect(scenario.verdictsOf("link-poor")).toEqual([]);
  });

  it("between two routers names the outer one both ways, and explains no loss on the inner one's other hop", () => {
    const { scenario, net, hub, plug, farLamp } = runningHome();
    for (let frame = 0; frame < 12; frame++) {
      scenario.idle(5).net.zcl(hub, farLamp, 0x0006, QUIET_TOGGLE, { macRetries: [0, 2] });
      net.zcl(farLamp, hub, 0x0006, "18 01 0a 0000 10 01", { macRetries: [2, 0] });
      if (frame === 5) net.zcl(hub, plug, 0x0006, TOGGLE, { noMacAck: true });
      if (frame === 7) net.zcl(hub, farLamp, 0x0008, TOGGLE, { noMacAck: true });
    }
    expect(scenario.idle(75).verdictsOf("link-poor")).toEqual(["warning 0x7e05", "warning 0x7e05"]);
    expect(scenario.verdictsOf("default-response-missing")).toEqual(["error 0x4c71", "error 0x7e05 from link-poor"]);
  });
});
