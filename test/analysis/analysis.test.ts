// The analysis as a whole: generated networks, a capture that grows, and real captures.
import { describe, expect, it } from "vitest";
import { Analysis } from "../../analysis/analysis.ts";
import { busyNetwork } from "../../captures/samples/busy.ts";
import { bytes } from "../../captures/samples/bytes.ts";
import { syntheticHome } from "../../captures/samples/home.ts";
import { TEMPERATURE } from "../../captures/samples/hub.ts";
import { join } from "../../captures/samples/joining.ts";
import { Analysing } from "../../main/workspace/analysing.ts";
import { captureOf, openCapture } from "../support/engine.ts";
import { corpus, corpusFile } from "../support/outside.ts";
import { Cluster, home, resultsOf } from "../support/scenario.ts";

const analysed = (frames) => new Analysis(captureOf(frames)).finish();

/** An evening on which each kind of thing goes wrong once, all of it two hops away and with retries. */
function badEvening() {
  const { scenario, net, well, hub, lamp, farLamp, farSensor } = home();
  const bumpy = { macRetries: [1, 1] };
  const ask = (cluster: number, request: string, reply?: string, options = {}) => {
    const asked = net.zcl(hub, farLamp, cluster, request, { ...bumpy, ...options });
    const answered = reply ? net.wait(0.03).zcl(farLamp, hub, cluster, reply, bumpy) : undefined;
    scenario.idle(15);
    return { requestFrames: asked.frames, responseFrames: answered?.frames ?? [] };
  };
  const report = (value: string) => ({
    requestFrames: net.zcl(
      farSensor,
      hub,
      TEMPERATURE.cluster,
      bytes(0x18, farSensor.next("zcl"), "0a 0000 29", value),
      bumpy,
    ).frames,
    responseFrames: [],
  });

  scenario.idle(15);
  const switchedOn = ask(Cluster.onOff, "01 01 01", "18 01 0b 01 00", { apsRetries: 1 });
  const refused = ask(0x0300, "01 02 0a 7201 0a00", "18 02 0b 0a c3");
  const ignored = ask(Cluster.onOff, "01 03 00");
  const unread = ask(Cluster.level, "10 04 00 0000");
  const lost = ask(Cluster.onOff, "01 05 01", undefined, { noMacAck: true, macRetries: 1 });
  const overAnswered = ask(Cluster.onOff, "11 06 00", "18 06 0b 00 00");
  const halfRead = ask(Cluster.basic, "10 07 00 0000 0040", "18 07 01 0000 00 20 03 0040 86");
  const unreportable = ask(Cluster.level, "10 08 06 00 1100 20 0100 3c00 01", "18 08 07 8c 00 1100");
  well.bind(farSensor, TEMPERATURE.cluster);
  const configured = {
    requestFrames: net.zcl(hub, farSensor, TEMPERATURE.cluster, "10 09 06 00 0000 29 0a00 3c00 3200", bumpy).frames,
    responseFrames: net.zcl(farSensor, hub, TEMPERATURE.cluster, "18 09 07 00", bumpy).frames,
  };
  const first = report("3408");
  scenario.idle(2);
  const tooSoon = report("fc08");
  scenario.idle(20);
  const barelyMoved = report("fd08");
  scenario.idle(180);
  // Its join gives the key away, last of all.
  join(net, lamp);
  const cutShort = {
    requestFrames: net.zcl(hub, farLamp, Cluster.onOff, "01 0a 02", bumpy).frames,
    responseFrames: [],
  };

  const transactions = [
    { ...switchedOn, outcome: "success" },
    { ...refused, outcome: "failure" },
    { ...ignored, outcome: "unanswered", reach: "acknowledged" },
    { ...unread, outcome: "unanswered", reach: "acknowledged" },
    { ...lost, outcome: "unanswered", reach: "no-mac-ack" },
    { ...overAnswered, outcome: "success" },
    { ...halfRead, outcome: "partial" },
    { ...unreportable, outcome: "failure" },
    { ...configured, outcome: "success" },
    ...[first, tooSoon, barelyMoved].map((each) => ({ ...each, outcome: "no-reply-expected" })),
    { ...cutShort, outcome: "open" },
  ];
  const findings = [
    ["error", "default-response-error", "0x7e05", refused.responseFrames[0]],
    ["warning", "default-response-missing", "0x7e05", ignored.requestFrames[0]],
    ["warning", "request-unanswered", "0x7e05", unread.requestFrames[0]],
    ["error", "default-response-missing", "0x7e05", lost.requestFrames[0]],
    ["note", "default-response-unexpected", "0x7e05", overAnswered.responseFrames[0]],
    ["warning", "reporting-rejected", "0x7e05", unreportable.responseFrames[0]],
    ["warning", "report-too-soon", "0xb61c", tooSoon.requestFrames[0]],
    ["warning", "report-overdue", "0xb61c", barelyMoved.requestFrames[0]],
    ["note", "report-below-change", "0xb61c", barelyMoved.requestFrames[0]],
  ];
  return { frames: net.frames, transactions, findings };
}

describe("a generated network", () => {
  it("with known faults gives exactly those transactions and findings", () => {
    const evening = badEvening();
    const { transactions, findings } = resultsOf(analysed(evening.frames));
    expect(transactions).toMatchObject(evening.transactions);
    expect(findings.map(({ severity, code, device, frame }) => [severity, code, device, frame])).toEqual(
      evening.findings,
    );
  });

  it("that is healthy gives no finding, and every request its answer", () => {
    const { transactions, findings } = analysed(busyNetwork({ frames: 20_000, devices: 30 }));
    const outcomes = Array.from(transactions.select(), (id) => transactions.outcome(id));
    expect(outcomes.length).toBeGreaterThan(1500);
    expect(new Set(outcomes.slice(0, -1))).toEqual(new Set(["success", "no-reply-expected"]));
    expect(findings.groups()).toEqual([]);
  });

  it.each([0.05, 0.2])("that is healthy gives only notes when the sniffer misses %s of its frames", (share) => {
    const { air } = home().net;
    const frames = [...busyNetwork({ frames: 20_000, devices: 30 })];
    const { findings } = analysed(frames.filter((_, index) => index < 30 || air.random() >= share));
    const alarms = findings.groups().filter(({ severity }) => severity !== "note");
    expect(
      alarms
        .map(({ occurrences }) => findings.get(occurrences[0]))
        .map(({ frame, message, evidence }) => `${frame} ${message} ${evidence}`),
    ).toEqual([]);
  });

  it("that is the sample gives the three faults written into it", () => {
    const { findings } = resultsOf(analysed(syntheticHome().frames));
    expect(findings.map(({ code, device, cause }) => `${code} ${device} ${cause}`)).toEqual([
      "default-response-error 0x7e05 null",
      "report-overdue 0xb61c null",
      "device-silent 0x7e05 null",
      "default-response-missing 0x7e05 3",
      "default-response-missing 0x7e05 3",
      "default-response-missing 0x7e05 3",
      "device-restarted 0x7e05 3",
    ]);
  });
});

describe("a live capture", () => {
  /** Feeds frames in as the app does, and asks for everything as they come. */
  function analysedLive(frames, askEvery: number) {
    const capture = captureOf([]);
    const live = new Analysing(capture);
    for (const [index, frame] of frames.entries()) {
      capture.append(frame);
      capture.settle();
      while (live.step(false));
      if (index % askEvery === 0) resultsOf(live.analysis);
    }
    while (live.step(true));
    return live.analysis;
  }

  it("ends with the results of the same frames in a file", () => {
    const { frames } = syntheticHome();
    expect(resultsOf(analysedLive(frames, 200))).toEqual(resultsOf(analysed(frames)));
  });

  it("does so too when the key comes last", () => {
    const { frames } = badEvening();
    expect(resultsOf(analysedLive(frames, 1))).toEqual(resultsOf(analysed(frames)));
  });

  it("takes a finding back when the reply comes after all", () => {
    const { scenario, net, hub, lamp } = home();
    scenario.idle(15);
    net.zcl(hub, lamp, Cluster.onOff, "01 2a 02");
    scenario.idle(15);
    const reply = net.zcl(lamp, hub, Cluster.onOff, "18 2a 0b 02 00").frame;
    const analysis = new Analysis(scenario.analysis().capture);
    const stateAt = (frame: number) => {
      const { transactions, findings } = resultsOf(analysis.advance(frame));
      return [transactions[0].outcome, ...findings.map(({ code }) => code)];
    };
    expect([6, reply - 1, reply].map(stateAt)).toEqual([
      ["open"],
      ["unanswered", "default-response-missing"],
      ["success"],
    ]);
  });
});

describe("real captures", () => {
  const analysedFile = async (context, name: string) =>
    new Analysis(await openCapture(corpusFile(context, name))).finish();
  const framesOf = (findings, code: string) =>
    findings.filter((finding) => finding.code === code).map(({ frame }) => frame);

  it("a SmartThings hub with two locks and a sensor", async (context) => {
    const analysis = await analysedFile(context, "smartthings-sth3-duos.pcap");
    const { findings, series } = resultsOf(analysis);
    expect(findings.filter(({ code }) => code === "reporting-rejected")).toMatchObject(
      [18587, 18617, 19345, 19375].map((frame) => ({
        frame,
        device: "0x71fd",
        message: expect.stringContaining("of Alarms with Unsupported attribute (0x86)"),
      })),
    );
    const lockRefusals = analysis.findings
      .groups()
      .filter(({ occurrences }) => /\(Door Lock\).*\(0x81\)/.test(analysis.findings.get(occurrences[0]).message));
    expect(lockRefusals.map(({ device, occurrences }) => [device.address, occurrences.length])).toEqual([
      [0x0000, 60],
      [0x0000, 54],
    ]);
    expect(series.filter(({ device, cluster }) => device === "0x4238" && cluster.id === 0x0402)).toMatchObject([
      { config: { minInterval: 30, maxInterval: 300, text: "every 30 s to 5 min, or on a change of 1 °C" } },
    ]);
  });

  it("an Echo refuses four reports of a plug, and nothing else is wrong", async (context) => {
    const { findings } = resultsOf(await analysedFile(context, "zleaks-echo-plug-aqara-event.pcapng"));
    expect(findings).toMatchObject(
      [16, 87, 133, 211].map((frame) => ({
        code: "default-response-error",
        frame,
        device: "0x0000",
        message: expect.stringMatching(/refused Report Attributes .*\(0xc3\)/),
      })),
    );
  });

  it("two Tuya devices flood their network", async (context) => {
    const { findings } = resultsOf(await analysedFile(context, "whsniff-tuya-join-colour.pcapng"));
    expect(framesOf(findings, "device-flooding")).toEqual([16, 40]);
  });

  it.for(["zleaks-hue-bulb-philipsc-idle.pcapng", "zleaks-echo-lock-yale-event.pcapng", "zbtk-zep-ethernet.pcap"])(
    "%s is healthy",
    async (name, context) => {
      expect(resultsOf(await analysedFile(context, name)).findings).toEqual([]);
    },
  );

  it("no frame is in two transactions, and no finding has a hole in its words", async (context) => {
    for (const entry of corpus(context)) {
      const { transactions, findings } = resultsOf(new Analysis(await openCapture(entry)).finish());
      const frames = transactions.flatMap(({ requestFrames, responseFrames }) => [...requestFrames, ...responseFrames]);
      expect(new Set(frames).size, entry.file).toBe(frames.length);
      expect(findings.filter(({ message, evidence }) => /undefined|NaN|null/.test(message + evidence))).toEqual([]);
    }
  });
});
