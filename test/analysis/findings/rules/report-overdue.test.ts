import { describe, expect, it } from "vitest";
import { bytes } from "../../../../captures/samples/bytes.ts";
import { HUMIDITY, POWER, TEMPERATURE } from "../../../../captures/samples/hub.ts";
import { announce, leave } from "../../../../captures/samples/joining.ts";
import { Cluster, home } from "../../../support/scenario.ts";
import { reportingSensor } from "../reporting-sensor.ts";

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

  it.each([
    [60, 84, []],
    [60, 86, ["warning report-overdue 0x52d4"]],
    [600, 759, []],
    [600, 761, ["warning report-overdue 0x52d4"]],
  ])("by a maximum interval of %i s, after %i s: %j", (max, seconds, verdicts) => {
    const { scenario, reportAfter } = reportingSensor({ min: 10, max, change: 50 });
    reportAfter(seconds);
    expect(scenario.verdicts()).toEqual(verdicts);
  });

  it.each([
    [145, "Nothing was heard from it"],
    [155, "It was still heard"],
  ])("for 300 s, with a last poll after %i s: %s", (seconds, words) => {
    const { scenario, net, sensor } = reportingSensor();
    scenario.idle(seconds);
    net.poll(sensor);
    expect(scenario.idle(300 - seconds).findings()).toMatchObject([{ evidence: expect.stringContaining(words) }]);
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

  it.each([
    [2, []],
    [3, ["note report-overdue 0x52d4"]],
  ])("when the device's counter shows that the sniffer missed %i: %j", (missed, verdicts) => {
    const { scenario, reportAfter } = reportingSensor();
    for (let count = 0; count < missed; count++) reportAfter(60, 2100, { miss: true });
    reportAfter(60);
    expect(scenario.verdicts()).toEqual(verdicts);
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

  it("when the configuration was refused", () => {
    const { scenario, well, hub, sensor } = home();
    well.exchange(hub, sensor, Cluster.temperature, [0x10, "06 00 0000 29 0a00 3c00 3200"], [0x18, "07 8c 00 0000"]);
    expect(scenario.idle(300).verdicts()).toEqual(["warning reporting-rejected 0x52d4"]);
  });
});
