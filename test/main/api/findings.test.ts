import { expect, test } from "vitest";
import { openedEngine } from "../../support/opened-engine.ts";
import { sensorCapture } from "../../support/sensor-capture.ts";

const PAGE = { start: 0, count: 100 };

async function open() {
  const capture = sensorCapture();
  const engine = await openedEngine(capture.path);
  const { findings } = engine.api;
  const listed = (severity = "all") =>
    findings.groups(PAGE, severity).rows.map(({ kind, count }) => `${kind.code} ${count}`);
  return {
    ...capture,
    engine,
    api: engine.api,
    findings,
    listed,
    refusals: capture.commands.map(({ refusal }) => refusal),
  };
}

test("groups come worst first with their repeats, and occurrences in order of time", async () => {
  const { findings, listed, refusals, refused, reports } = await open();
  expect(listed()).toEqual(["default-response-error 3", "reporting-rejected 1", "report-overdue 1"]);
  expect(listed("warning")).toEqual(["reporting-rejected 1", "report-overdue 1"]);
  expect(findings.census()).toEqual({ all: 3, error: 1, warning: 2, note: 0 });
  expect(findings.tally()).toEqual({ count: 3, worst: "error" });
  const [worst] = findings.groups(PAGE, "all").rows;
  expect(worst.slices.filter(Boolean)).toHaveLength(3);
  expect(findings.occurrences(PAGE, worst.group).rows.map(({ frame }) => frame)).toEqual(refusals);
  expect(findings.everyOccurrence(PAGE, "all").rows.map(({ frame }) => frame)).toEqual([
    refused,
    ...refusals,
    reports[4],
  ]);
});

test("a frame leads to its finding or its transaction's, and any other leaves the one that is held", async () => {
  const { findings, commands, refused } = await open();
  const { request, refusal } = commands[1];
  const located = findings.locate(request, undefined, "all");
  expect(located).toMatchObject({
    index: 0,
    occurrence: 1,
    count: 3,
    frames: [{ frame: request, summary: "Move to Level 50 % in 0.3 s" }, { frame: refusal }],
  });
  expect(findings.locate(1, located.finding, "all").finding.frame).toBe(refusal);
  expect(findings.locate(refused, located.finding, "all")).toMatchObject({ index: 1, occurrence: 0 });
  expect(findings.locate(refusal, located.finding, "warning").finding.frame).toBe(refused);
  expect(findings.locate(undefined, undefined, "note")).toBeUndefined();
});

test("the time span narrows the findings, and the filter also the strip's marks", async () => {
  const { api, engine, listed, timeOf, refusals } = await open();
  const marks = () => api.traffic.traffic(400, undefined).marks.map(({ severity }) => severity);
  api.capture.setSpan({ from: timeOf(refusals[1]), to: timeOf(refusals[2]) });
  expect(listed()).toEqual(["default-response-error 2"]);
  expect(marks()).toEqual(["warning", "warning", "error", "error", "error"]);
  api.capture.setSpan(undefined);
  await api.capture.setFilter("zbee_aps.cluster == 0x0405");
  await engine.loaded();
  expect([listed(), marks()]).toEqual([["reporting-rejected 1"], ["warning"]]);
});

test("a finding that is held stays while a live capture puts worse ones before it", async () => {
  const { frames, refused, reports } = sensorCapture();
  const { api, workspace } = await openedEngine();
  const feed = workspace.startFeed({ name: "stick", live: true }, () => {});
  const indexOf = (held) => api.findings.locate(undefined, held, "all")?.index;
  for (const frame of frames.slice(0, reports[1])) feed.append(frame);
  await expect.poll(indexOf, { timeout: 30_000 }).toBe(0);
  const held = api.findings.locate(undefined, undefined, "all").finding;
  for (const frame of frames.slice(reports[1])) feed.append(frame);
  await expect.poll(() => indexOf(held), { timeout: 30_000 }).toBe(1);
  expect(api.findings.locate(undefined, held, "all").finding.frame).toBe(refused);
});
