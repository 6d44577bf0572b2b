import { describe, expect, it } from "vitest";
import { Cluster, settledHome } from "../../../support/scenario.ts";
import { TOGGLE, TOGGLED } from "../asking.ts";

describe("a button that repeats its press", () => {
  it("does so for want of a Default Response", () => {
    const { scenario, net, hub, lamp } = settledHome();
    for (let count = 0; count < 3; count++) net.wait(1).zcl(lamp, hub, Cluster.onOff, TOGGLE);
    expect(scenario.idle(45).findings()).toMatchObject([
      { code: "default-response-missing", frame: 5, device: "0x0000" },
      { code: "repeat-without-default-response", frame: 7, device: "0x0000", relatedFrames: [5] },
      { code: "repeat-without-default-response", frame: 9, device: "0x0000", relatedFrames: [7] },
    ]);
  });

  it.each([
    [4.9, "repeat-without-default-response"],
    [5.1, "default-response-missing"],
  ])("after %d s gives %s", (seconds, code) => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(lamp, hub, Cluster.onOff, TOGGLE);
    const { frame } = net.wait(seconds).zcl(lamp, hub, Cluster.onOff, TOGGLE);
    expect(scenario.idle(45).findings()).toMatchObject([{ code: "default-response-missing" }, { code, frame }]);
  });

  it("was only answered too late, if its repeat was answered", () => {
    const { scenario, net, hub, lamp } = settledHome();
    for (let count = 0; count < 2; count++) net.wait(0.2).zcl(lamp, hub, Cluster.onOff, TOGGLE);
    net.zcl(hub, lamp, Cluster.onOff, TOGGLED);
    expect(scenario.idle(45).findings().at(-1)?.message).toContain("have the receiver answer sooner");
  });

  it("has another reason when it was answered", () => {
    const { scenario, net, hub, lamp } = settledHome();
    for (let count = 0; count < 2; count++) {
      net.wait(1).zcl(lamp, hub, Cluster.onOff, TOGGLE);
      net.zcl(hub, lamp, Cluster.onOff, TOGGLED);
    }
    expect(scenario.idle(45).verdicts()).toEqual([]);
  });
});
