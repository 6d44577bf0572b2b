import { describe, expect, it } from "vitest";
import { LEVEL, TEMPERATURE, typedValue } from "../../../../captures/samples/hub.ts";
import { announce } from "../../../../captures/samples/joining.ts";
import { Cluster, home } from "../../../support/scenario.ts";
import { reportingSensor } from "../reporting-sensor.ts";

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

  it.each([
    [10, 7.4, ["warning report-too-soon 0x52d4"]],
    [10, 7.6, []],
    [100, 79, ["warning report-too-soon 0x52d4"]],
    [100, 80, []],
  ])("by a minimum interval of %i s, after %d s: %j", (min, seconds, verdicts) => {
    const { scenario, reportAfter } = reportingSensor({ min, max: 600, change: 50 });
    reportAfter(seconds, 2300);
    expect(scenario.verdicts()).toEqual(verdicts);
  });

  it.each([
    [1.9, []],
    [2.1, ["warning report-too-soon 0x52d4"]],
  ])("%d s after reporting was turned off: %j", (seconds, verdicts) => {
    const { scenario, well, sensor, reportAfter } = reportingSensor();
    well.configure(sensor, TEMPERATURE, { min: 0, max: 0xffff, change: 0 });
    reportAfter(seconds);
    expect(scenario.verdicts()).toEqual(verdicts);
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

  it.each([
    [49, ["note report-below-change 0x52d4"]],
    [51, []],
  ])("when one value comes every %i s, by a maximum interval of 100 s: %j", (seconds, verdicts) => {
    const { scenario, reportAfter } = reportingSensor({ min: 1, max: 100, change: 0 });
    for (let count = 0; count < 5; count++) reportAfter(seconds);
    expect(scenario.verdicts()).toEqual(verdicts);
  });

  it.each([
    [20, 49, ["note report-below-change 0x52d4"]],
    [20, 50, []],
    [47, 1, ["note report-below-change 0x52d4"]],
    [48, 1, []],
  ])("after %i s of 60, having moved by %i of 50: %j", (seconds, moved, verdicts) => {
    const { scenario, reportAfter } = reportingSensor({ min: 10, max: 60, change: 50 });
    reportAfter(seconds, 2100 + moved);
    expect(scenario.verdicts()).toEqual(verdicts);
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
