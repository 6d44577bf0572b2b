import { expect, it } from "vitest";
import {
  event,
  failedPublish,
  openLog,
  TURN_ON,
  temperature,
  zStackConfirm,
  zStackIn,
  zStackOut,
} from "../../../support/log-lines.ts";

const NO_ROUTE = "Data request failed with error: 'No network route' (205)";
const at = (seconds: number, line: string) =>
  `[2026-03-04 ${new Date((36_000 + seconds) * 1000).toISOString().slice(11, 19)}] ${line}`;
const failing = (times: number[], reason = NO_ROUTE) => times.map((seconds) => at(seconds, failedPublish(reason)));
/** At debug level, where a reply would show. */
const tried = (seconds: number, status: number, sequence = seconds) => [
  at(seconds, zStackOut(6, [1, sequence, 1], seconds)),
  at(seconds, zStackConfirm(status, seconds)),
];

async function findingsIn(...lines: string[]) {
  const { findings } = (await openLog(...lines)).analyse();
  const all = Array.from(findings.ids, (id) => findings.get(id));
  expect(all.map(({ message, evidence }) => message + evidence).join()).not.toContain("sniffer");
  return all;
}
const causesIn = async (...lines: string[]) =>
  (await findingsIn(...lines))
    .filter(({ cause }) => cause === undefined)
    .map(({ severity, kind }) => `${severity} ${kind.code}`);

it("puts a run of stated failures down to the device, and explains the status", async () => {
  const [cause, ...symptoms] = (await findingsIn(...failing([0, 600, 1200]))).sort(
    (a, b) => (a.cause ?? 0) - (b.cause ?? 0),
  );
  expect(cause).toMatchObject({ kind: { code: "device-unreachable" }, severity: "error", frame: 1, endFrame: 3 });
  expect(cause.what).toMatch(
    /^Lamp .* from 2026-03-04 10:00:00 to at least 2026-03-04 10:20:00: 3 messages .* no route/,
  );
  expect(symptoms.map(({ kind, cause }) => [kind.code, cause])).toEqual(Array(3).fill(["delivery-failed", cause.id]));
});

it.each([
  ["two failures", [0, 600]],
  ["three within 9 s", [0, 4, 9]],
  ["three that lie over half an hour apart, in a log that shows no success", [0, 1801, 3602]],
])("makes no outage of %s", async (_, times) => {
  expect(await causesIn(...failing(times))).toEqual(times.map(() => "error delivery-failed"));
});

it("ends an outage when the device is heard, and says since when it is not", async () => {
  const findings = await findingsIn(
    ...[0, 5, 10].flatMap((time) => tried(time, 205)),
    at(20, temperature(1)),
    ...[30, 40, 50].flatMap((time) => tried(time, 233)),
  );
  expect(
    findings
      .filter(({ cause }) => cause === undefined)
      .map(({ frame, endFrame, what }) => [frame, endFrame, what.split(": ")[0]]),
  ).toEqual([
    [1, 4, "0x1111 was unreachable from 2026-03-04 10:00:00 until 2026-03-04 10:00:20"],
    [5, Number.POSITIVE_INFINITY, "0x1111 has been unreachable since 2026-03-04 10:00:30"],
  ]);
});

it("makes no outage of failures between which the device spoke", async () => {
  const spoke = at(300, event("Lamp", "attributeReport", "genOnOff", '{"onOff":1}'));
  expect(await causesIn(...failing([0, 200]), spoke, ...failing([400, 600]))).not.toContain("error device-unreachable");
});

it("only warns of a device that may have slept", async () => {
  expect(await causesIn(...failing([0, 20, 40], "Timeout - 4369 - 1 - 7 - 6 - 11 after 10000ms"))).toEqual([
    "warning device-unreachable",
  ]);
});

it("blames the coordinator, and no device, for what it never sent", async () => {
  const reason = "SRSP - AF - dataRequest after 6000ms";
  expect(await causesIn(...failing([0, 60, 120], reason))).toEqual(["error coordinator-cannot-send"]);
  expect(await causesIn(...failing([0, 121], reason))).toEqual(Array(2).fill("warning coordinator-cannot-send"));
});

it("points to what three unreachable devices share", async () => {
  const lines = [0, 20, 40].flatMap((time) =>
    [1, 2, 3].map((n) => at(time, failedPublish(NO_ROUTE, `Lamp ${n}`, TURN_ON.replace("1111", `111${n}`)))),
  );
  expect((await findingsIn(...lines)).find(({ cause }) => cause === undefined).advice).toMatch(
    /^2 other devices could not be reached/,
  );
});

it("holds nothing against a try that the gateway made good", async () => {
  const lines = [
    ...tried(0, 205, 7),
    ...tried(2, 0, 7),
    at(2, zStackIn(6, [0x18, 7, 11, 1, 0])),
    at(60, temperature(1)),
  ];
  expect(await causesIn(...lines)).toEqual([]);
});

it("gives a stated failure as the outcome, and judges no request whose reply the log would not show", async () => {
  const outcomes = async (...lines: string[]) => {
    const { transactions } = (await openLog(...lines)).analyse();
    return Array.from(transactions.select(), (id) => `${transactions.outcome(id)} ${transactions.reach(id)}`);
  };
  expect(await outcomes(...failing([0]))).toEqual(["unanswered no-route"]);
  const timeReads = [0, 15, 30, 45].map((time) => at(time, zStackIn(0x000a, [0x10, time, 0, 0, 0])));
  expect(new Set(await outcomes(...timeReads))).toEqual(new Set(["open undefined"]));
  expect(await causesIn(...timeReads)).toEqual([]);
  expect(await causesIn(at(0, zStackOut(6, [0x11, 5, 1])), ...timeReads)).toEqual(["warning time-unanswered"]);
});
