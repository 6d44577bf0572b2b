import { expect, onTestFinished, test } from "vitest";
import { sortedIds } from "../../../main/api/sorted-ids.ts";
import { Engine } from "../../../main/engine.ts";
import { scratchFolder } from "../../support/cli.ts";
import { exchangesCapture } from "../../support/exchanges-capture.ts";
import { corpusFile } from "../../support/outside.ts";

const PAGE = { start: 0, count: 2000 };
const ALL = { zdp: false, outcomes: [] };

async function open({ path, key }: { path: string; key: string }) {
  const engine = new Engine("browser", scratchFolder());
  onTestFinished(() => engine.stop());
  await engine.launch({ files: [path], key: [key] });
  await engine.loaded();
  const { transactions, defaultResponses, capture } = engine.api;
  const frames = (criteria = {}, sort = undefined) =>
    transactions.rows({ ...PAGE, sort }, { ...ALL, ...criteria }).rows.map(({ frame }) => frame);
  const arrows = (criteria = {}) =>
    transactions
      .lines(PAGE, { ...ALL, unfolded: [], ...criteria })
      .rows.map(({ kind, from, to, text, note }) => `${kind} ${from.address} > ${to.address} ${text} | ${note}`.trim());
  return { engine, transactions, defaultResponses, capture, frames, arrows };
}

async function openHome() {
  const home = exchangesCapture();
  return { ...home, ...(await open(home)) };
}

const openReal = (context, name: string) => {
  const { path, keys } = corpusFile(context, name);
  return open({ path, key: keys[0].hex });
};

test("the diagram has an arrow for each message, and marks where a reply is lacking", async () => {
  const { arrows, transactions } = await openHome();
  expect(arrows()).toEqual([
    "request 0x0000 > 0x1a2b Toggle | On/Off · 1 relay · 1 MAC retry",
    "reply 0x1a2b > 0x0000 Default Response to Toggle: Success | 1 relay",
    "request 0x0000 > 0x4c71 Read ModelIdentifier, SWBuildID | Basic",
    'reply 0x4c71 > 0x0000 Read Response ModelIdentifier "=<b>Plug", SWBuildID: Unsupported attribute |',
    "request 0x0000 > 0x4c71 Move to Level 50 % in 0.3 s | Level Control",
    "reply 0x4c71 > 0x0000 Default Response to Move to Level: Unsupported cluster |",
    "request 0x0000 > 0x1a2b Off | On/Off · 1 relay · 3 MAC retries",
    "silence 0x1a2b > 0x0000 No reply heard | no MAC ack",
    "request 0x0000 > 0x0001 On | On/Off",
    "request 0x0000 > 0x4c71 On | On/Off",
    "silence 0x4c71 > 0x0000 No reply yet |",
  ]);
  expect(transactions.lanes(ALL).map(({ name }) => name)).toEqual(["coordinator", "=<b>Plug", undefined, "group"]);
});

test("a transaction unfolds into its hops, and any of its frames leads to the nearest line", async () => {
  const { arrows, transactions, toggle, toggled, endpoints } = await openHome();
  expect(arrows({ outcomes: ["success"], unfolded: [toggle.frame] }).filter((line) => line.startsWith("hop"))).toEqual([
    "hop 0x0000 > 0x4c71 sent | MAC ack in frame 2",
    "hop 0x4c71 > 0x1a2b relayed | no MAC ack heard",
    "hop 0x4c71 > 0x1a2b MAC retry | MAC ack in frame 5",
    "hop 0x1a2b > 0x4c71 sent | MAC ack in frame 7",
    "hop 0x4c71 > 0x0000 relayed | MAC ack in frame 9",
  ]);
  const frames = [toggle.frame, toggle.frames[2], toggle.macAcks[1], toggled.frames[1], endpoints.frame];
  const lines = (unfolded: number[]) => frames.map((frame) => transactions.lineOf(frame, { ...ALL, unfolded }));
  expect(lines([])).toEqual([0, 0, 0, 1, -1]);
  expect(lines([toggle.frame])).toEqual([0, 3, 3, 6, -1]);
});

test("rows narrow by outcome, device, filter and time span, and sort with empty cells last", async () => {
  const { engine, capture, transactions, frames, timeOf, toggle, read, dim, lost, toGroup, endpoints, last } =
    await openHome();
  const first = (...sent) => sent.map(({ frame }) => frame);
  expect(transactions.outcomes(ALL)).toEqual({
    success: 1,
    partial: 1,
    failure: 1,
    unanswered: 1,
    "no-reply-expected": 1,
    open: 1,
  });
  expect(frames({ zdp: true, outcomes: ["success", "failure"] })).toEqual(first(toggle, dim, endpoints));
  expect(frames({ device: transactions.detail(toggle.frame)?.destination.id })).toEqual(first(toggle, lost));
  const slowest = { column: "latency", descending: true };
  expect(frames({}, slowest)).toEqual(first(read, toggle, dim, lost, toGroup, last));
  expect(transactions.rowOf(toggle.macAcks[0], ALL, slowest)).toBe(1);

  await capture.setFilter("zbee_nwk.src == 0x4c71");
  await engine.loaded();
  expect(frames()).toEqual(first(read, dim));
  capture.setSpan({ from: timeOf(dim.frame) - 1, to: timeOf(last.frame) });
  expect(frames()).toEqual(first(dim));
  expect(transactions.devices(false)).toMatchObject([{ device: { address: "0x4c71" }, requests: 1, failureRate: 1 }]);
});

test("a detail gives a verdict for each attribute, and says how far a request got", async () => {
  const { transactions, readInPart, lost, toGroup } = await openHome();
  expect(transactions.detail(readInPart.frame)?.attributes).toEqual([
    { name: "ModelIdentifier", verdict: "success", text: '"=<b>Plug"' },
    { name: "SWBuildID", verdict: "failure", text: "Unsupported attribute (0x86)" },
  ]);
  const detail = transactions.detail(lost.frames[3]);
  expect(detail?.conclusion).toBe("No reply heard: no MAC ack.");
  expect(detail?.stages).toEqual([
    { label: "Sent", frame: lost.frame },
    { label: "Relayed by 0x4c71", frame: lost.frames[1], tries: 4 },
    { label: "MAC ack" },
    { label: "Reply" },
  ]);
  expect(detail?.remarks).toHaveLength(1);
  expect(transactions.detail(toGroup.frame)?.conclusion).toBe("No reply is owed for a group message.");
});

test("Default Responses are tallied worst first, with those owed and not heard", async () => {
  const { engine, capture, defaultResponses: api, toggle, toggled, dim, refusal, lost, read } = await openHome();
  const tallies = api.tallies(PAGE, []).rows;
  expect(tallies).toMatchObject([
    {
      device: { address: "0x4c71" },
      cluster: "Level Control",
      errors: [{ label: "Unsupported cluster (0xc3)", count: 1 }],
    },
    { device: { address: "0x1a2b" }, cluster: "On/Off", success: 1, error: 0, missing: 1 },
  ]);
  const rows = (criteria = {}, sort = undefined) =>
    api.rows({ ...PAGE, sort }, { answers: [], ...criteria }).rows.map((row) => [row.frame, row.command, row.text]);
  expect(rows({ key: tallies[1].key })).toEqual([
    [toggled.frame, "Toggle", "Success (0x00)"],
    [lost.frame, "Off", "Not heard: no MAC ack"],
  ]);
  expect(rows({}, { column: "status", descending: false }).map(([frame]) => frame)).toEqual([
    refusal.frame,
    lost.frame,
    toggled.frame,
  ]);
  expect([toggle, dim, lost, read].map(({ frame }) => api.rowOf(frame, { answers: [] }, undefined))).toEqual([
    0, 1, 2, -1,
  ]);
  expect(api.ofFrame(dim.frame)?.finding?.message).toContain("refused Move to Level");

  await capture.setFilter(`frame.number == ${dim.frame}`);
  await engine.loaded();
  expect(api.totals()).toEqual({ success: 0, error: 1, missing: 0 });
  expect(rows()).toEqual([[refusal.frame, "Move to Level", "Unsupported cluster (0xc3)"]]);
});

test("texts sort by their numbers, ties keep their order, and empty cells go last either way", () => {
  const names = ["Lamp 10", undefined, "Lamp 9", "Lamp 10"];
  const sorted = (descending: boolean) => [...sortedIds(Uint32Array.of(0, 1, 2, 3), (id) => names[id], descending)];
  expect(sorted(false)).toEqual([2, 0, 3, 1]);
  expect(sorted(true)).toEqual([0, 3, 2, 1]);
});

test("an Echo's Off is answered by the plug's Default Response", async (context) => {
  const { transactions, defaultResponses } = await openReal(context, "zleaks-echo-plug-aqara-event.pcapng");
  expect(transactions.detail(4)).toMatchObject({
    command: "Off",
    conclusion: "Answered by the Default Response in frame 10 after 23 ms.",
  });
  expect(defaultResponses.totals()).toEqual({ success: 7, error: 4, missing: 0 });
});

test("a hub's refusal of a lock's response is drawn without unfolding", async (context) => {
  const { transactions } = await openReal(context, "smartthings-sth3-duos.pcap");
  const criteria = { ...ALL, unfolded: [] };
  const [line] = transactions.lines({ start: transactions.lineOf(18705, criteria), count: 1 }, criteria).rows;
  expect(line).toMatchObject({ frame: 18705, transaction: 18693, outcome: "failure" });
});
