import { describe, expect, it } from "vitest";
import { bytes } from "../../../captures/samples/bytes.ts";
import { HUMIDITY, LEVEL, POWER, TEMPERATURE, typedValue } from "../../../captures/samples/hub.ts";
import { announce, join, leave } from "../../../captures/samples/joining.ts";
import { Cluster, home } from "../../support/scenario.ts";

/** The sensor is bound, agrees to report its temperature by this rule, and reports 21 °C. */
function reportingSensor(rule = { min: 10, max: 60, change: 50 }) {
  const cast = home();
  const { scenario, net, well, hub, sensor } = cast;
  well.bind(sensor, Cluster.temperature);
  well.configure(sensor, TEMPERATURE, rule);
  const reportAfter = (seconds: number, value = 2100, options = {}) => {
    scenario.idle(seconds);
    const report = bytes(0x18, sensor.next("zcl"), "0a 0000", typedValue(TEMPERATURE, value));
    return net.zcl(sensor, hub, Cluster.temperature, report, options).frame;
  };
  return { ...cast, reportAfter, first: reportAfter(1) };
}

describe("a report is overdue", () => {
  it("when the device falls silent", () => {
    const { scenario, first } = reportingSensor();
    expect(scenario.idle(300).findings()).toMatchObject([
      {
        code: "report-overdue",
        severity: "warning",
        frame: first,
        device: "0x52d4",
        message:
          "No report of MeasuredValue (Temperature Measurement) was heard from 0x52d4 for 5 min, though one is due every 1 min. It has fallen silent: check its battery or power, and its link.",
        evidence: expect.stringContaining("it agreed to report every 10 s to 1 min, or on a change of 0.5 °C."),
      },
    ]);
  });

  it("in one group for all the attributes of a silent device", () => {
    const { scenario, well, sensor } = reportingSensor();
    well.bind(sensor, HUMIDITY.cluster);
    well.configure(sensor, HUMIDITY, { min: 10, max: 60, change: 100 });
    well.report(sensor, HUMIDITY, 4800);
    const groups = scenario.idle(300).analysis().findings.groups();
    expect(groups.map(({ kind, occurrences }) => [kind.code, occurrences.length])).toEqual([["report-overdue", 2]]);
  });

  it("when the device still polls but has stopped reporting", () => {
    const { scenario, net, sensor } = reportingSensor();
    scenario.idle(300);
    net.poll(sensor);
    expect(scenario.findings()[0].message).toContain("It is still on the network, so bind and configure it again.");
  });

  it("when it comes late", () => {
    const { scenario, reportAfter } = reportingSensor();
    const late = reportAfter(200);
    expect(scenario.findings()).toMatchObject([
      {
        code: "report-overdue",
        frame: late,
        evidence: expect.stringContaining("shows no message that the sniffer missed"),
      },
    ]);
  });

  it("when the device was away and announces itself again", () => {
    const { scenario, sensor, reportAfter } = reportingSensor();
    scenario.idle(600);
    sensor.counters.aps += 100;
    const back = announce(scenario.net, sensor).frame;
    reportAfter(1);
    expect(scenario.findings()).toMatchObject([
      { severity: "warning", evidence: expect.stringContaining(`It announced itself again in frame ${back}.`) },
    ]);
  });

  it("with only a note when the device's counter shows many messages that were not heard", () => {
    const { scenario, reportAfter } = reportingSensor();
    for (let count = 0; count < 5; count++) reportAfter(60, 2100, { miss: true });
    reportAfter(60);
    expect(scenario.verdicts()).toEqual(["note report-overdue 0x52d4"]);
  });
});

describe("no report is overdue", () => {
  it("when the timer drifts", () => {
    const { scenario, reportAfter } = reportingSensor();
    for (const gap of [60, 66, 57, 72]) reportAfter(gap);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("when the sniffer missed one, as the device's counter shows", () => {
    const { scenario, reportAfter } = reportingSensor();
    reportAfter(60, 2100, { miss: true });
    reportAfter(60);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("when the hub goes on answering reports that the sniffer no longer hears", () => {
    const { scenario, well, plug } = home();
    well.bind(plug, POWER.cluster);
    well.configure(plug, POWER, { min: 10, max: 60, change: 5 });
    well.report(plug, POWER, 40);
    plug.heard = false;
    for (let count = 0; count < 10; count++) {
      scenario.idle(60);
      well.report(plug, POWER, 40);
    }
    expect(scenario.verdicts()).toEqual([]);
  });

  it.each([
    ["0, for no periodic reports", 0],
    ["0xffff, for none at all", 0xffff],
  ])("when the maximum is %s", (_, max) => {
    const { scenario } = reportingSensor({ min: 10, max, change: 50 });
    expect(scenario.idle(1000).verdicts()).toEqual([]);
  });

  it("when the capture paused", () => {
    const { scenario, net, reportAfter } = reportingSensor();
    scenario.idle(20);
    net.wait(3600);
    reportAfter(20);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("when the device left", () => {
    const { scenario, sensor } = reportingSensor();
    scenario.idle(30);
    leave(scenario.net, sensor);
    expect(scenario.idle(300).verdicts()).toEqual([]);
  });

  it("when it was unbound", () => {
    const { scenario, net, hub, sensor } = reportingSensor();
    net.zdp(hub, sensor, 0x0022, bytes(9, sensor.ieeeOnAir, "01 0204 03", hub.ieeeOnAir, 1));
    net.zdp(sensor, hub, 0x8022, "09 00");
    expect(scenario.idle(300).verdicts()).toEqual([]);
  });

  it("when it was given a longer interval", () => {
    const { scenario, well, sensor, reportAfter } = reportingSensor();
    well.configure(sensor, TEMPERATURE, { min: 10, max: 600, change: 50 });
    reportAfter(600);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("when the set-up was refused", () => {
    const { scenario, well, hub, sensor } = home();
    well.exchange(hub, sensor, Cluster.temperature, [0x10, "06 00 0000 29 0a00 3c00 3200"], [0x18, "07 8c 00 0000"]);
    expect(scenario.idle(300).verdicts()).toEqual(["warning reporting-rejected 0x52d4"]);
  });
});

describe("a report is too soon", () => {
  it("well within the minimum interval", () => {
    const { scenario, reportAfter, first } = reportingSensor();
    const early = reportAfter(2, 2300);
    expect(scenario.findings()).toMatchObject([
      {
        code: "report-too-soon",
        frame: early,
        device: "0x52d4",
        relatedFrames: expect.arrayContaining([first]),
        message: expect.stringContaining("again after 2 s, though the minimum interval is 10 s"),
      },
    ]);
  });

  it("when reporting is turned off", () => {
    const { scenario, reportAfter } = reportingSensor({ min: 0, max: 0xffff, change: 0 });
    reportAfter(30);
    expect(scenario.findings()).toMatchObject([
      { code: "report-too-soon", message: expect.stringContaining("turned off") },
    ]);
  });

  it("but not by a little jitter", () => {
    const { scenario, reportAfter } = reportingSensor();
    reportAfter(9, 2300);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("nor when it is a retry", () => {
    const { scenario, reportAfter } = reportingSensor();
    reportAfter(20, 2300, { macRetries: 2, apsRetries: 2 });
    expect(scenario.verdicts()).toEqual([]);
  });

  it("nor when it is the copy for a second binding", () => {
    const { scenario, net, lamp, sensor } = reportingSensor();
    net.zcl(sensor, lamp, Cluster.temperature, "18 70 0a 0000 29 3408");
    expect(scenario.verdicts()).toEqual([]);
  });

  it("nor when the hub read the value", () => {
    const { scenario, well, sensor } = reportingSensor();
    well.read(sensor, Cluster.temperature, [[0, typedValue(TEMPERATURE, 2101)]]);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("nor when the device has just restarted", () => {
    const { scenario, sensor, reportAfter } = reportingSensor();
    scenario.idle(2);
    announce(scenario.net, sensor);
    reportAfter(1);
    expect(scenario.verdicts()).toEqual([]);
  });
});

describe("a report is below the change", () => {
  it("when it comes early with a value that has barely moved", () => {
    const { scenario, reportAfter } = reportingSensor();
    reportAfter(20, 2110);
    expect(scenario.findings()).toMatchObject([
      {
        code: "report-below-change",
        message: expect.stringContaining("as 21.1 °C, 20 s after 21 °C: less than the reportable change of 0.5 °C"),
      },
    ]);
  });

  it("when one value keeps coming under a threshold of 0", () => {
    const { scenario, reportAfter } = reportingSensor({ min: 1, max: 300, change: 0 });
    for (let count = 0; count < 4; count++) reportAfter(2);
    expect(scenario.verdicts()).toEqual([]);
    reportAfter(2);
    expect(scenario.verdicts()).toEqual(["note report-below-change 0x52d4"]);
  });

  it("but not at exactly the change, nor at the maximum interval", () => {
    const { scenario, reportAfter } = reportingSensor();
    reportAfter(20, 2050);
    reportAfter(59, 2051);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("nor when the value may have moved in a report that was not heard", () => {
    const { scenario, reportAfter } = reportingSensor();
    reportAfter(15, 2200, { miss: true });
    reportAfter(15, 2110);
    expect(scenario.verdicts()).toEqual([]);
  });

  it("nor after a command that may have moved it and back", () => {
    const { scenario, well, lamp } = home();
    well.bind(lamp, Cluster.level);
    well.configure(lamp, LEVEL, { min: 1, max: 600, change: 5 });
    well.report(lamp, LEVEL, 200);
    scenario.idle(20);
    well.command(lamp, Cluster.onOff, 0x01);
    well.report(lamp, LEVEL, 200);
    expect(scenario.verdicts()).toEqual([]);
  });
});

describe("reporting that is configured with no binding heard", () => {
  it("is found once a report should have come", () => {
    const { scenario, well, sensor } = home();
    well.configure(sensor, TEMPERATURE, { min: 10, max: 60, change: 50 });
    expect(scenario.idle(60).verdicts()).toEqual([]);
    expect(scenario.idle(60).verdicts()).toEqual([
      "warning reporting-not-bound 0x52d4",
      "warning report-overdue 0x52d4",
    ]);
  });

  it("is found sooner for a device that has just joined, and so has no older binding", () => {
    const { scenario, net, well, sensor } = home();
    join(net, sensor);
    well.configure(sensor, TEMPERATURE, { min: 10, max: 3600, change: 50 });
    expect(scenario.idle(90).findings()).toMatchObject([
      { code: "reporting-not-bound", evidence: expect.stringContaining("so it has no older binding") },
    ]);
  });

  it("is fine when reports come, by a binding older than the capture", () => {
    const { scenario, well, sensor } = home();
    well.configure(sensor, TEMPERATURE, { min: 10, max: 60, change: 50 });
    scenario.idle(60);
    well.report(sensor, TEMPERATURE, 2100);
    expect(scenario.idle(60).verdicts()).toEqual([]);
  });
});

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

  it("with the same value every second", () => {
    expect(chatter(55, 1, () => 40).verdicts()).toEqual(["warning device-flooding 0x4c71"]);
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
