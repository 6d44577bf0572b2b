// Kinds of thing that real captures hold, and that look like faults and are none.
import { describe, expect, it } from "vitest";
import { Analysis } from "../../analysis/analysis.ts";
import { pollIntervalOf } from "../../analysis/devices/poll-interval.ts";
import { diagnose } from "../../analysis/results/diagnosis.ts";
import { verdictSentences } from "../../analysis/results/diagnosis-text.ts";
import { procedureJson } from "../../analysis/results/procedure-json.ts";
import { bytes, u16, u32 } from "../../captures/samples/bytes.ts";
import type { Device } from "../../captures/samples/device.ts";
import { TEMPERATURE } from "../../captures/samples/hub.ts";
import * as steps from "../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { Simulation } from "../../captures/samples/simulation.ts";
import { captureOf } from "../support/engine.ts";
import { resultsOf, runningHome, type Scenario } from "../support/scenario.ts";
import { READ, TOGGLE, TOGGLED } from "./findings/asking.ts";
import { reportingSensor } from "./findings/reporting-sensor.ts";

const analysed = (frames, keys = [SYNTHETIC_KEY]) => new Analysis(captureOf(frames, keys)).finish();
const codesIn = (frames, keys?: string[]) => resultsOf(analysed(frames, keys)).findings.map(({ code }) => code);
const modelOf = (analysis: Analysis, { ieee }: Device) => analysis.devices.withIeee(ieee);
const proceduresOf = (scenario: Scenario) => {
  const analysis = scenario.analysis();
  return analysis.procedures.all.map((procedure) => procedureJson(analysis, procedure));
};

const cutTo = (end: number) => (frame) =>
  frame.end > end ? { ...frame, end, cut: true, fcs: "unknown", trailer: "none" } : frame;

function healthyFrames() {
  const home = new Simulation({ seed: 5 });
  home.sensor({ parent: home.plug({ period: 20 }) });
  home.lamp({ period: 20 });
  return home.run(400).net.frames;
}

it("a request with a damaged PAN id is its own network's, and its reply answers it", () => {
  const { scenario, net, hub, lamp } = runningHome();
  const request = net.frames[net.zcl(hub, lamp, 0x0006, TOGGLE).frame - 1];
  request.buffer[3] ^= 0x40;
  request.fcs = "bad";
  net.zcl(lamp, hub, 0x0006, TOGGLED);
  expect(scenario.idle(75).transactions()).toMatchObject([{ outcome: "success" }]);
  expect(scenario.analysis().devices.byNetwork.size).toBe(1);
});

describe("a reply was sent", () => {
  it("when the hub's APS ack of it is heard", () => {
    const { scenario, net, hub, lamp } = runningHome();
    net.zcl(hub, lamp, 0x0006, READ);
    net.zcl(lamp, hub, 0x0006, "18 2a 01 0000 00 10 01", { miss: true, apsAck: true });
    expect(scenario.idle(75).transactions()).toMatchObject([{ reach: "reply-missed" }]);
    expect(scenario.verdicts()).toEqual([]);
  });

  it.each([0, 1, 2])("when all its fragments but number %i are heard", (missed) => {
    const { scenario, net, hub, lamp } = runningHome();
    net.zcl(hub, lamp, 0x0000, "10 2a 00 0500");
    const reply = `18 2a 01 0500 00 42 32 ${"41".repeat(50)}`;
    net.zcl(lamp, hub, 0x0000, reply, { fragmentSize: 20, missFragments: [missed], apsAck: false });
    expect(scenario.idle(75).transactions()).toMatchObject([{ reach: "reply-missed" }]);
    expect(scenario.verdicts()).toEqual([]);
  });
});

it("a block answers the request for its offset, whatever its sequence number", () => {
  const { scenario, net, hub, lamp } = runningHome();
  const image = bytes(u16(0xfff1), u16(1), u32(2));
  const [lost, asked] = [0, 48].map((offset, index) =>
    net.wait(1).zcl(lamp, hub, 0x0019, bytes(0x01, 7 + index, "03 00", image, u32(offset), 48)),
  );
  const block = net.zcl(hub, lamp, 0x0019, bytes("19 07 05 00", image, u32(48), "02 aabb"));
  expect(scenario.idle(75).transactions()).toMatchObject([
    { requestFrames: lost.frames, outcome: "unanswered" },
    { requestFrames: asked.frames, responseFrames: block.frames },
  ]);
});

describe("a child", () => {
  it.each([true, false])("that polls, but takes frames at any time, is not sleepy (key: %s)", (hasKey) => {
    const { scenario, net, well, hub } = runningHome();
    const mains = net.endDevice({ sleepy: false });
    if (!hasKey) scenario.keys = [];
    for (let round = 0; round < 6; round++) {
      net.poll(mains);
      scenario.idle(10);
      well.command(mains, 0x0006, 0x02);
    }
    expect(modelOf(scenario.analysis(), mains)).toMatchObject({
      role: "end-device",
      sleepy: false,
      parent: { address: hub.address },
    });
  });

  it("that wakes hourly for a burst of polls does not poll every 500 ms", () => {
    const { scenario, net, well, sensor } = runningHome();
    for (let hour = 0; hour < 4; hour++) {
      well.report(sensor, TEMPERATURE, 2000 + hour);
      for (let poll = 0; poll < 20; poll++) net.wait(0.5).poll(sensor);
      net.wait(3590);
    }
    const analysis = scenario.analysis();
    expect(pollIntervalOf(analysis.capture, modelOf(analysis, sensor) as never)?.interval).toBeCloseTo(3590.5, 0);
  });
});

describe.each([[[SYNTHETIC_KEY]], [[]]])("a healthy capture, with the keys %j, gives nothing", (keys) => {
  const frames = healthyFrames();
  const later = (seconds: number) => frames.map((frame) => ({ ...frame, time: frame.time + seconds }));

  it.each([
    ["merged with a copy of itself 100 s later", [...frames, ...later(100)].sort((a, b) => a.time - b.time)],
    ["merged with a copy of itself at the same times", [...frames, ...frames].sort((a, b) => a.time - b.time)],
    ["followed by a copy of itself", [...frames, ...frames]],
    ["followed by a later copy of itself", [...frames, ...later(1000)]],
    ["whose halves were joined the wrong way round", [...frames.slice(400), ...frames.slice(0, 400)]],
    ["with one time for every frame", frames.map((frame) => ({ ...frame, time: 0 }))],
    ["with no times", frames.map((frame) => ({ ...frame, time: Number.NaN }))],
    ["whose clock jumps an hour", [...frames.slice(0, 400), ...later(3600).slice(400)]],
    ["cut to a snapshot length of 40", frames.map(cutTo(40))],
  ])("when %s", (_, changed) => expect(codesIn(changed, keys)).toEqual([]));
});

it("two reports on either side of a step back in time are not too close", () => {
  const { net, reportAfter } = reportingSensor();
  const second = reportAfter(30, 2300);
  for (const frame of net.frames.slice(second - 1)) frame.time -= 30.02;
  expect(codesIn(net.frames)).toEqual([]);
});

it("frames that a snapshot length cut are not put down to a missing key", () => {
  const cut = healthyFrames().map(cutTo(40));
  const analysis = analysed(cut);
  const said = verdictSentences(analysis, diagnose(analysis).networks[0]).join(" ");
  expect(said).toContain("snapshot length");
  expect(said).not.toContain("give the network key");
});

describe("a join", () => {
  it("whose frames are cut before their security headers has not failed", () => {
    const { scenario, net, sensor } = runningHome();
    steps.join(net, sensor);
    scenario.idle(60);
    expect(codesIn(net.frames.map(cutTo(28)))).toEqual([]);
  });

  it.each([
    [true, []],
    [false, ["warning join-failed 0x52d4"]],
  ])("whose key was not heard, of a device that then talks under an unknown key (%s): %j", (talks, verdicts) => {
    const { scenario, net, hub, sensor } = runningHome();
    scenario.keys = [];
    steps.associationRequest(net, sensor);
    steps.associationResponse(net, sensor);
    scenario.idle(400);
    if (talks) net.zcl(sensor, hub, 0x0402, "18 01 0a 0000 29 3408");
    expect(scenario.idle(60).verdicts()).toEqual(verdicts);
  });

  it.each([
    ["sensor", "heard"],
    ["plug", undefined],
  ] as const)("after a beacon request of the %s has that step %s", (who, state) => {
    const cast = runningHome();
    const { scenario, net, hub, sensor, plug } = cast;
    plug.counters.mac = (sensor.counters.mac + 100) & 0xff;
    const request = steps.beaconRequest(net, cast[who]).frame;
    steps.beacon(net, hub);
    steps.associationRequest(net.wait(0.14), sensor);
    steps.associationResponse(net, sensor);
    const join = proceduresOf(scenario.idle(15)).find(({ kind }) => kind === "join");
    expect(join?.steps.some(({ frame }) => frame === request)).toBe(state !== undefined);
  });

  it("that the hub's retries of an earlier order to leave undo follows from that eviction", () => {
    const { scenario, net, hub, sensor } = runningHome();
    const { aps } = hub.counters;
    for (let stay = 0; stay < 2; stay++) {
      steps.join(net.wait(3), sensor);
      hub.counters.aps = (aps + 50) & 0xff;
      net.wait(1).zdp(hub, sensor, 0x0034, "09 0000000000000000 00", { apsAck: "missing" });
      steps.leave(net, sensor);
    }
    expect(scenario.idle(60).verdictsOf("join-short-lived")).toEqual([
      "warning 0x52d4",
      "warning 0x52d4 from join-short-lived",
    ]);
  });
});

describe("a request that arrived and got no answer", () => {
  it("is only a note when its receiver was still rejoining", () => {
    const { scenario, net, hub, lamp } = runningHome();
    net.zcl(hub, lamp, 0x0006, READ);
    steps.announce(net.wait(0.2), lamp);
    expect(scenario.idle(75).findings()).toMatchObject([
      { severity: "note", message: expect.stringContaining("still rejoining") },
    ]);
  });

  it("is only a note when the sniffer paused just then", () => {
    const { scenario, net, hub, lamp } = runningHome();
    net.zcl(hub, lamp, 0x0006, READ);
    lamp.counters.nwkSecurity += 40;
    expect(scenario.idle(75).verdicts()).toEqual(["note request-unanswered 0x1a2b"]);
  });
});

it("a hub's refusal of a question in a vendor's own profile is a note", () => {
  const { scenario, net, hub, lamp } = runningHome();
  net.zcl(lamp, hub, 0x0001, "00 2a 00 0800", { profile: 0xc25d });
  net.zcl(hub, lamp, 0x0001, "18 2a 0b 00 c3", { profile: 0xc25d });
  expect(scenario.idle(15).verdicts()).toEqual(["note default-response-error 0x0000"]);
});
