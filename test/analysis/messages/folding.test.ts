import { describe, expect, it } from "vitest";
import { Analysis } from "../../../analysis/analysis.ts";
import { missedShare } from "../../../analysis/devices/devices.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { captureOf } from "../../support/engine.ts";
import { Cluster, home } from "../../support/scenario.ts";

const TOGGLE = "01 2a 02";

function copiesOf(scenario, frames: number[]) {
  const { folding } = scenario.analysis();
  return frames.map((frame) => folding.copyOf(frame));
}

describe("the copies of a message", () => {
  it("are told apart: MAC retries, relays and APS retries", () => {
    const { scenario, net, hub, farLamp } = home();
    const { frames } = net.zcl(hub, farLamp, Cluster.onOff, TOGGLE, { macRetries: [1, 0], apsRetries: 1 });
    expect(copiesOf(scenario, frames)).toEqual(["first", "mac-retry", "relay", "aps-retry", "mac-retry", "relay"]);
    expect(scenario.transactions().map(({ requestFrames }) => requestFrames)).toEqual([[1, 2, 4, 6, 7, 9]]);
  });

  it("give its path, the MAC ack of each hop and its APS acks", () => {
    const { scenario, net, hub, farLamp } = home();
    net.zcl(hub, farLamp, Cluster.onOff, TOGGLE, { macRetries: [0, 1], apsAck: true });
    expect(scenario.transactions()[0].request).toMatchObject({
      path: ["0x0000", "0x4c71", "0x7e05"],
      hops: [
        { frame: 1, from: "0x0000", to: "0x4c71", macAck: 2 },
        { frame: 3, from: "0x4c71", to: "0x7e05", macAck: null },
        { frame: 4, from: "0x4c71", to: "0x7e05", macAck: 5 },
      ],
      apsAckFrames: [6, 8],
    });
  });

  it("begin at the second hop when the sniffer misses the first", () => {
    const { scenario, net, hub, farLamp } = home();
    net.zcl(hub, farLamp, Cluster.onOff, TOGGLE, { miss: [0] });
    expect(scenario.transactions()).toMatchObject([
      { source: "0x0000", request: { hops: [{ from: "0x4c71", copy: "first" }] } },
    ]);
  });

  it("include every router's repeat of a broadcast", () => {
    const { scenario, net, hub } = home();
    const { frames } = net.zcl(hub, { group: 7 }, Cluster.onOff, TOGGLE);
    expect(copiesOf(scenario, frames)).toEqual(["first", "relay", "relay", "relay"]);
  });

  it.each([
    [29, "relay"],
    [31, "first"],
  ])("include the one that a parent kept for up to 30 s: after %i s it is a %s", (pollAfter, copy) => {
    const { scenario, net, hub, farSensor } = home();
    const { frames } = net.zcl(hub, farSensor, Cluster.basic, "10 01 00 0500", { pollAfter });
    expect(copiesOf(scenario, frames)).toEqual(["first", copy]);
  });

  it.each([
    [127, "relay"],
    [128, "first"],
  ])("end when its sender's counters may have come round: after %i newer messages one is a %s", (newer, copy) => {
    const { scenario, net, hub, lamp, farSensor } = home();
    const { frames } = net.zcl(hub, farSensor, Cluster.basic, "10 01 00 0500", { hold: true });
    for (let count = 0; count < newer; count++) net.zcl(hub, lamp, Cluster.onOff, bytes(0x11, count, 0x02));
    net.poll(farSensor);
    expect(copiesOf(scenario, frames)).toEqual(["first", copy]);
  });

  it("are told apart without the key, as far as the NWK header shows", () => {
    const { net, hub, farLamp } = home();
    const { frames } = net.zcl(hub, farLamp, Cluster.onOff, TOGGLE, { macRetries: 1 });
    const { folding } = new Analysis(captureOf(net.frames)).finish();
    expect(frames.map((frame) => folding.copyOf(frame))).toEqual(["first", "mac-retry", "relay"]);
  });

  it("are one though each APS retry is encrypted anew under the link key", () => {
    const { scenario, net, hub, lamp } = home();
    const { frames } = net.zcl(hub, lamp, Cluster.onOff, TOGGLE, { apsSecurity: "link", apsRetries: 1 });
    expect(copiesOf(scenario, frames)).toEqual(["first", "aps-retry"]);
  });

  it("include its fragments, none of which is a retry", () => {
    const { scenario, net, hub, lamp } = home();
    const { frames } = net.zcl(lamp, hub, Cluster.basic, "18 01 0a 0500 42 08 4c6f6e676e616d65", { fragmentSize: 6 });
    expect(copiesOf(scenario, frames)).toEqual(["first", "first", "first"]);
    expect(scenario.transactions()).toMatchObject([{ requestFrames: frames }]);
    expect(scenario.series()[0].points).toMatchObject([{ frame: 1, raw: "Longname" }]);
  });
});

it.each([
  [9.9, "relay"],
  [10.1, "first"],
])("a NWK command that is passed on after %d s is a %s", (pollAfter, copy) => {
  const { scenario, net, hub, farSensor } = home();
  const { frames } = net.nwkCommand(hub, farSensor, "03 02 d452", { pollAfter });
  expect(copiesOf(scenario, frames)).toEqual(["first", copy]);
});

describe("a data request", () => {
  const DATA_REQUEST = "6388 2a 621a 0000 d452 04";

  it.each([
    [0.9, "mac-retry"],
    [1.1, "first"],
  ])("that comes again after %d s is a %s", (seconds, copy) => {
    const { scenario, net } = home();
    net.raw(DATA_REQUEST);
    net.wait(seconds).raw(DATA_REQUEST);
    expect(copiesOf(scenario, [1, 2])).toEqual(["first", copy]);
  });

  it.each([
    [3, 5],
    [4, 0],
  ])("with %i frames between it and its MAC ack has the ack %i", (between, ack) => {
    const { scenario, net, well, lamp } = home();
    net.raw(DATA_REQUEST);
    for (let count = 0; count < between; count++) well.linkStatus(lamp);
    net.raw("0200 2a");
    expect(scenario.analysis().folding.macAckOf(1)).toBe(ack);
  });
});

describe("the application repeats itself", () => {
  it("when it says the same under the same sequence number and a new APS counter", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(lamp, hub, Cluster.onOff, TOGGLE);
    const again = net.wait(1).zcl(lamp, hub, Cluster.onOff, TOGGLE);
    expect(copiesOf(scenario, again.frames)).toEqual(["repeat"]);
    expect(scenario.transactions().map(({ repeatOf }) => repeatOf)).toEqual([undefined, 1]);
  });

  it("when it sends one press to a group and to a device", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(lamp, { group: 7 }, Cluster.onOff, "11 2a 02");
    net.zcl(lamp, hub, Cluster.onOff, "11 2a 02");
    expect(scenario.transactions().map(({ repeatOf }) => repeatOf)).toEqual([undefined, 1]);
  });

  it.each([
    [9.9, 1],
    [10.1, undefined],
  ])("within ten seconds: after %d s it repeats %s", (seconds, repeatOf) => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(lamp, hub, Cluster.onOff, TOGGLE);
    net.wait(seconds).zcl(lamp, hub, Cluster.onOff, TOGGLE);
    expect(scenario.transactions()[1].repeatOf).toBe(repeatOf);
  });

  it("when it asks again under a new number for what it has not been told", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, lamp, Cluster.onOff, "10 01 00 0000");
    net.wait(3).zcl(hub, lamp, Cluster.onOff, "10 02 00 0000");
    expect(scenario.transactions().map(({ repeatOf }) => repeatOf)).toEqual([undefined, 1]);
  });

  it("but not when someone presses twice, and each press is answered", () => {
    const { scenario, well, lamp } = home();
    well.command(lamp, Cluster.onOff, 0x02);
    well.command(lamp, Cluster.onOff, 0x02);
    expect(scenario.transactions().map(({ repeatOf }) => repeatOf)).toEqual([undefined, undefined]);
  });

  it("nor when every counter of a busy sender has come round", () => {
    const { scenario, net, hub, lamp } = home();
    for (let count = 0; count < 300; count++) net.zcl(hub, lamp, Cluster.onOff, bytes(0x11, count & 0xff, 0x02));
    const transactions = scenario.transactions();
    expect(transactions).toHaveLength(300);
    expect(transactions.filter(({ requestFrames, repeatOf }) => requestFrames.length > 1 || repeatOf)).toEqual([]);
  });
});

it("makes nothing of a frame with a bad FCS", () => {
  const { scenario, net } = home();
  net.raw("4188 01 621a 2b1a 0000  0800 2b1a 0000 1e 01  00 01 0600 0401 01 07  01 2a 02", { badFcs: true });
  expect(copiesOf(scenario, [1])).toEqual(["damaged"]);
  expect(scenario.transactions()).toEqual([]);
});

it("estimates from the frame counters how much the sniffer missed", () => {
  const { scenario, net, hub, lamp } = home();
  for (let count = 0; count < 20; count++)
    net.zcl(hub, lamp, Cluster.onOff, bytes(0x11, count, 0x02), { miss: count % 5 === 2, macRetries: 1 });
  expect(missedShare(scenario.analysis().devices.proven)).toBe(0.2);
});
