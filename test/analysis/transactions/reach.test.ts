import { describe, expect, it } from "vitest";
import { leave } from "../../../captures/samples/joining.ts";
import { Cluster, home, settledHome } from "../../support/scenario.ts";
import { READ } from "../findings/asking.ts";

const reachOf = (scenario) => scenario.idle(45).transactions()[0].reach;

describe("an unanswered request", () => {
  it.each([
    [2, "unknown"],
    [3, "no-mac-ack"],
  ])("with %i tries and no MAC ack, to a device that is heard, is %s", (tries, reach) => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, READ, { macRetries: tries - 1, missAcks: true });
    expect(reachOf(scenario)).toBe(reach);
  });

  it.each([
    [3, "out-of-range"],
    [4, "no-mac-ack"],
  ])("with %i tries, to a device that is never heard, is %s", (tries, reach) => {
    const { scenario, net, hub, lamp } = home();
    lamp.heard = false;
    net.zcl(hub, lamp, Cluster.onOff, READ, { macRetries: tries - 1 });
    expect(reachOf(scenario)).toBe(reach);
  });

  it.each([
    [7.6, "lost-on-route"],
    [7.8, "asleep"],
  ])("to a sleeper that polls %d s later is %s", (seconds, reach) => {
    const { scenario, net, hub, farSensor } = settledHome();
    net.poll(farSensor);
    net.zcl(hub, farSensor, Cluster.basic, READ, { dropAt: 1 });
    net.wait(seconds).poll(farSensor);
    expect(reachOf(scenario)).toBe(reach);
  });

  it.each([
    [0.45, "reply-held"],
    [0.55, "acknowledged"],
    [7.6, "acknowledged"],
    [7.8, "reply-held"],
  ])("from a sleeper that polls %d s later is %s", (seconds, reach) => {
    const { scenario, net, hub, sensor } = settledHome();
    net.poll(sensor);
    net.zcl(sensor, hub, Cluster.basic, READ);
    net.wait(seconds).poll(sensor);
    expect(reachOf(scenario)).toBe(reach);
  });

  it.each([
    [99, "acknowledged"],
    [100, "reply-held"],
  ])("from a sleeper that polls %i times at once, and again a second later, is %s", (polls, reach) => {
    const { scenario, net, hub, sensor } = settledHome();
    net.zcl(sensor, hub, Cluster.basic, READ);
    for (let count = 0; count < polls; count++) net.poll(sensor);
    net.wait(1).poll(sensor);
    expect(reachOf(scenario)).toBe(reach);
  });

  it.each([
    [1.9, "probably-missed"],
    [2.1, "acknowledged"],
  ])("whose receiver's counter runs unbroken for %d s, and then skips, is %s", (seconds, reach) => {
    const { scenario, net, well, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, READ);
    net.wait(seconds);
    well.linkStatus(lamp);
    lamp.counters.nwkSecurity++;
    expect(reachOf(scenario)).toBe(reach);
  });

  it.each([
    [32, "probably-missed"],
    [33, "acknowledged"],
  ])("whose receiver's counter skips %i steps is %s", (steps, reach) => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, READ);
    lamp.counters.nwkSecurity += steps;
    expect(reachOf(scenario)).toBe(reach);
  });

  it.each([
    [9.9, "left"],
    [10.1, "acknowledged"],
  ])("whose receiver leaves %d s later is %s", (seconds, reach) => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, READ);
    leave(net.wait(seconds), lamp);
    lamp.heard = false;
    expect(reachOf(scenario)).toBe(reach);
  });
});
