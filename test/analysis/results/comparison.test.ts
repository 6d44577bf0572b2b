import { describe, expect, it } from "vitest";
import { Analysis } from "../../../analysis/analysis.ts";
import { compare } from "../../../analysis/results/comparison.ts";
import { matchDevices } from "../../../analysis/results/comparison-matching.ts";
import { changeBetween } from "../../../analysis/results/comparison-measures.ts";
import { profileOf } from "../../../analysis/results/comparison-profile.ts";
import { zigscope } from "../../support/cli.ts";
import { captureOf } from "../../support/engine.ts";
import { firmwareRun } from "../../support/firmware-builds.ts";
import { analysisOf, SCENARIOS } from "../../support/random-scenarios.ts";
import { home } from "../../support/scenario.ts";

const compared = (before, after) =>
  compare(profileOf(before.analysis(), "before"), profileOf(after.analysis(), "after"));
const changesOf = ({ devices }) =>
  devices.flatMap(({ label, measures }) =>
    measures.filter(({ change }) => change !== "same").map(({ name, change }) => `${label}: ${name}: ${change}`),
  );

it("the same behaviour at three times the length is no change", () => {
  const comparison = compared(firmwareRun(), firmwareRun({ commands: 120 }));
  expect([comparison.outcome, changesOf(comparison)]).toEqual(["same", []]);
});

it("finds a new cause, more failures, slower replies and more reports; the other way round, they are cures", () => {
  const [good, bad] = [firmwareRun(), firmwareRun({ replyS: 0.2, refusesEvery: 3, reportsEvery: 1 })];
  const comparison = compared(good, bad);
  expect(comparison.outcome).toBe("worse");
  expect(comparison.causes).toMatchObject([
    { code: "default-response-error", state: "new", doubt: null, after: { count: 13 } },
  ]);
  expect(changesOf(comparison)).toEqual([
    "Bulb A (0x2c3d): Requests that failed: worse",
    "Bulb A (0x2c3d): Median time to reply: worse",
    "Bulb A (0x2c3d): Reports of OnOff (On/Off): changed",
  ]);
  expect(compared(bad, good)).toMatchObject({ outcome: "better", causes: [{ state: "gone", doubt: null }] });
});

it("times each step of a join, and matches another unit by its model", () => {
  const [bulb] = compared(firmwareRun(), firmwareRun({ ieee: "00:17:88:01:0b:5c:a7:22" })).devices.filter(
    ({ model }) => model === "Bulb A",
  );
  expect(bulb.matchedBy).toBe("model");
  expect(bulb.measures.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["Joins completed", 'Join: time to "Network key"']),
  );
});

it("doubts a cure when the later capture is too short, cannot be read, or lacks the device", () => {
  const bad = profileOf(firmwareRun({ commands: 120, refusesEvery: 100 }).analysis(), "before");
  const doubtWith = (analysis) => {
    const { outcome, causes } = compare(bad, profileOf(analysis, "after"));
    return `${outcome}: ${causes[0].doubt}`;
  };
  expect(doubtWith(firmwareRun({ commands: 10 }).analysis())).toMatch(
    /^same: the \d+ s heard after is too short to tell$/,
  );
  const afterTheJoin = firmwareRun({ commands: 120 }).net.frames.slice(100);
  expect(doubtWith(new Analysis(captureOf(afterTheJoin)).finish())).toBe("same: too little could be read after");
  expect(doubtWith(home().scenario.idle(400).analysis())).toBe("same: the device was not heard after");
});

it("does not call a network's fault cured by a capture of another network", () => {
  const profile = profileOf(firmwareRun().analysis(), "before");
  const causes = [{ code: "pan-conflict", severity: "error", headline: "", device: undefined, count: 5, frame: 1 }];
  const elsewhere = profile.devices.map((device) => ({ ...device, ieee: undefined, model: undefined, place: "" }));
  const doubtWith = (devices) => compare({ ...profile, causes }, { ...profile, devices }).causes[0].doubt;
  expect([doubtWith(profile.devices), doubtWith(elsewhere)]).toEqual([null, "no device is in both captures"]);
});

it("a home's first half is neither better nor worse than the whole", () => {
  for (const seed of [0, 1, 2]) {
    const whole = analysisOf(SCENARIOS["all is well"](seed));
    const half = new Analysis(whole.capture).advance(whole.count >> 1);
    expect(compare(profileOf(half, "half"), profileOf(whole, "whole")).outcome).toBe("same");
  }
});

const share = (hits, total) => ({ kind: "share", hits, total }) as const;
const rate = (count, seconds) => ({ kind: "rate", count, seconds }) as const;
const durations = (...seconds) => ({ kind: "durations", seconds }) as const;
const interval = (seconds, count) => ({ kind: "interval", seconds, count }) as const;

it.for([
  [share(0, 3), share(2, 3), "unclear"],
  [share(0, 40), share(12, 40), "worse"],
  [share(10, 10_000), share(90, 10_000), "same"],
  [rate(10, 100), rate(100, 1000), "same"],
  [rate(2, 100), rate(5, 100), "unclear"],
  [rate(60, 100), rate(20, 100), "better"],
  [durations(0.4), durations(0.6), "same"],
  [durations(0.4), durations(3), "unclear"],
  [durations(1, 2, 3, 4, 5, 6), durations(7, 8, 9, 10, 11, 12), "worse"],
  [durations(...Array(20).fill(0.002)), durations(...Array(20).fill(0.004)), "same"],
  [interval(7, 50), interval(30, 12), "worse"],
  [interval(7, 50), interval(30, 2), "unclear"],
] as const)("%j against %j is %s", ([before, after, change]) => {
  expect(changeBetween(before, after, "worse")).toBe(change);
});

describe("devices", () => {
  let made = 0;
  const device = (ieee, model = undefined, manufacturer = undefined) => ({
    ieee,
    model,
    manufacturer,
    place: `${made++}`,
    isCoordinator: false,
  });
  const matched = (before, after) =>
    matchDevices(before, after).map(({ by, before, after }) => `${by} ${before.length} ${after.length}`);

  it("go by IEEE address first, and the rest of a model stand as one", () => {
    expect(
      matched([device("a", "M"), device("b", "M"), device("c", "M")], [device("a", "M2"), device("d", "M")]),
    ).toEqual(["ieee 1 1", "model 2 1"]);
  });

  it("that are coordinators match by that alone only on one PAN, or beside another match", () => {
    const hub = (ieee, place) => ({ ...device(ieee), place, isCoordinator: true });
    expect(matched([hub("a", "1/0")], [hub("b", "2/0")])).toEqual(["undefined 1 0", "undefined 0 1"]);
    expect(matched([hub("a", "1/0")], [hub("b", "1/0")])).toEqual(["role 1 1"]);
    expect(matched([hub("a", "1/0"), device("c")], [hub("b", "2/0"), device("c")])).toEqual(["ieee 1 1", "role 1 1"]);
  });

  it("of two makers that share a model name, or that share only a pseudonym, stay apart", () => {
    const apart = ["undefined 1 0", "undefined 0 1"];
    expect(matched([device("a", "TS0601", "_TZE200_a")], [device("b", "TS0601", "_TZE200_b")])).toEqual(apart);
    expect(matched([device("00:15:8d:00:00:00:00:03", "A")], [device("00:15:8d:00:00:00:00:03", "B")])).toEqual(apart);
  });
});

it("the command prints it in each format, and fails a rig only when asked", () => {
  const [[good], [bad, ...key]] = [firmwareRun().saved(), firmwareRun({ replyS: 0.2 }).saved()];
  const run = (...args) => zigscope(["compare", ...args, ...key]);
  const { status, stdout, lines } = run(good, bad);
  expect([status, lines[0]]).toEqual([0, "It got worse."]);
  expect(stdout).toMatch(/^worse +Median time to reply +\d\d ms \(n = 41\) +2\d\d ms \(n = 41\)$/m);
  expect(run(good, bad, "--format", "csv").stdout).toMatch(
    /^latency,Bulb A \(0x2c3d\),Median time to reply,worse,0\.0\d+,0\.2\d+,41,41,$/m,
  );
  const json = run(good, bad, "--format", "ndjson", "--fail-if-worse");
  expect([json.status, json.json()[0]]).toMatchObject([1, { type: "comparison", outcome: "worse" }]);
  expect(run(bad, good, "--fail-if-worse").status).toBe(0);
  expect(run(good, "none.pcap")).toMatchObject({ status: 2, stdout: "" });
});
