import { describe, expect, it } from "vitest";
import { bytes } from "../../../captures/samples/bytes.ts";
import { Cluster, home } from "../../support/scenario.ts";

describe("a pause", () => {
  it("is a minute of silence where routers were sending their link status", () => {
    const { scenario, net } = home();
    scenario.idle(30);
    net.wait(70);
    scenario.idle(30);
    expect(scenario.analysis().pauses.frames).toEqual([8]);
  });

  it("is a step back in time", () => {
    const { scenario, net } = home();
    scenario.idle(30);
    net.wait(-3600);
    scenario.idle(30);
    expect(scenario.analysis().pauses.frames).toEqual([8]);
  });

  it("is not the usual silence between the reports of a lone sensor", () => {
    const { scenario, net, hub, sensor } = home();
    for (let count = 0; count < 5; count++)
      net.wait(300).zcl(sensor, hub, Cluster.temperature, bytes(0x18, count, "0a 0000 29 6608"));
    expect(scenario.analysis().pauses.frames).toEqual([]);
  });
});
