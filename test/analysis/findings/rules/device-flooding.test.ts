import { describe, expect, it } from "vitest";
import { bytes } from "../../../../captures/samples/bytes.ts";
import { POWER } from "../../../../captures/samples/hub.ts";
import { Cluster, home } from "../../../support/scenario.ts";

const FLOOD = ["warning device-flooding 0x4c71"];

describe("a device floods the network", () => {
  function chatter(count: number, gap: number, valueAt: (index: number) => number) {
    const { scenario, net, well, plug } = home();
    for (let index = 0; index < count; index++) {
      net.wait(gap);
      well.report(plug, POWER, valueAt(index));
    }
    return scenario;
  }

  it("with a message every 200 ms, which is one finding however long it lasts", () => {
    expect(chatter(700, 0.15, (index) => index).findings()).toMatchObject([
      {
        code: "device-flooding",
        device: "0x4c71",
        message: expect.stringMatching(/sent 700 messages unasked in 2 min \d+ s, most often Report Attributes/),
      },
    ]);
  });

  it.each([
    [2499, "Report Attributes (Electrical Measurement)"],
    [2501, "Report Attributes (On/Off)"],
  ])("and is described by its first 5,000 messages: with %i of one kind first, as %s", (first, commonest) => {
    const { scenario, net, hub, plug } = home();
    for (let count = 0; count < 5100; count++) {
      const [cluster, record] = count < first ? [Cluster.onOff, "0000 10 01"] : [POWER.cluster, "0b05 29 2800"];
      net.zcl(plug, hub, cluster, bytes(0x18, plug.next("zcl"), 0x0a, record), { missAcks: true });
    }
    expect(scenario.analysis().findings.get(1).what).toContain(commonest);
  });

  it.each([
    [99, 0.1, []],
    [100, 0.1, FLOOD],
    [100, 0.5, FLOOD],
    [100, 0.6, []],
  ])("with %i new values, each after a rest of %d s: %j", (count, gap, verdicts) => {
    expect(chatter(count, gap, (index) => index).verdicts()).toEqual(verdicts);
  });

  it.each([
    [44, 43, []],
    [45, 44, FLOOD],
    [50, 39, []],
    [50, 40, FLOOD],
  ])("with %i messages, of which %i say nothing new: %j", (count, unchanged, verdicts) => {
    expect(chatter(count, 1, (index) => Math.max(index, unchanged)).verdicts()).toEqual(verdicts);
  });

  it("but not with a new value every second", () => {
    expect(chatter(150, 1, (index) => index).verdicts()).toEqual([]);
  });

  it("nor by answering a hub that polls it hard", () => {
    const { scenario, well, plug } = home();
    for (let count = 0; count < 200; count++) well.read(plug, Cluster.onOff, [[0, "10 01"]]);
    expect(scenario.verdicts()).toEqual([]);
  });
});
