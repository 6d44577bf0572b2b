import { describe, expect, it } from "vitest";
import { TEMPERATURE } from "../../../../captures/samples/hub.ts";
import { join } from "../../../../captures/samples/joining.ts";
import { home } from "../../../support/scenario.ts";

describe("reporting that is configured with no binding heard", () => {
  it("is found once a report should have come", () => {
    const { scenario, well, sensor } = home();
    well.configure(sensor, TEMPERATURE, { min: 10, max: 60, change: 50 });
    expect(scenario.idle(84).verdicts()).toEqual([]);
    expect(scenario.idle(2).verdicts()).toEqual([
      "warning reporting-not-bound 0x52d4",
      "warning report-overdue 0x52d4",
    ]);
  });

  it("is found sooner for a device that has just joined, and so has no older binding", () => {
    const { scenario, net, well, sensor } = home();
    join(net, sensor);
    well.configure(sensor, TEMPERATURE, { min: 10, max: 3600, change: 50 });
    expect(scenario.idle(59).verdicts()).toEqual([]);
    expect(scenario.idle(2).findings()).toMatchObject([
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
