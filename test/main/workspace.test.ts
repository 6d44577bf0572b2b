import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { busyNetwork } from "../../captures/samples/busy.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { Engine } from "../../main/engine.ts";
import { scratchFolder } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";

async function open(files: string[], host: "browser" | "desktop" = "browser", home = scratchFolder()) {
  const engine = new Engine(host, home);
  onTestFinished(() => engine.stop());
  await engine.launch({ files });
  await engine.loaded();
  const { api, workspace } = engine;
  const rows = (fields: string[] = []) => api.packets.rows({ start: 0, count: 2000 }, { fields, secrets: false }).rows;
  const shown = async () => {
    await engine.loaded();
    return rows().map(({ frame }) => frame);
  };
  return {
    engine,
    api,
    workspace,
    rows,
    shown,
    notices: () => workspace.state().notices.map(({ message }) => message),
  };
}

const addKey = ({ workspace }: Engine) => {
  workspace.capture.addKey({
    bytes: Buffer.from(SYNTHETIC_KEY, "hex"),
    kind: "network",
    source: "given",
    origin: "a test",
  });
  workspace.changed();
};

test("does not say that no network was heard of frames that are still to be analysed", async () => {
  const { api, workspace } = await open([]);
  const feed = workspace.startFeed({ name: "file", live: false }, () => {});
  for (const frame of busyNetwork({ frames: 200 })) feed.append(frame);
  expect(api.overview.overview()).toMatchObject({ verdicts: [], nothing: undefined });
  feed.end();
  await workspace.idle();
  expect(api.overview.overview().verdicts).toHaveLength(1);
});

test("the filter and the time span narrow together, and a wrong filter leaves the last good one", async () => {
  const { path, frames, reported } = lampCapture(10);
  const { api, shown } = await open([path]);
  await api.capture.setFilter("zcl.temperature_measurement");
  expect(await shown()).toEqual(reported);
  api.capture.setSpan({ from: frames[reported[2] - 1].time - 0.1, to: frames[reported[4] - 1].time + 0.1 });
  expect(await shown()).toEqual(reported.slice(2, 5));
  await expect(api.capture.setFilter("zbee_nwk.scr == 1")).rejects.toThrow("zbee_nwk.src");
  expect(await shown()).toEqual(reported.slice(2, 5));

  expect([reported[3], reported[3] + 1, undefined].map(api.packets.rowOf)).toEqual([1, -1, -1]);
  expect(api.packets.neighbour(1, 1)).toBe(reported[2]);
  expect(api.packets.neighbour(reported[2], -1)).toBeUndefined();
  const traffic = api.traffic.traffic(10, undefined);
  const sum = (counts) => counts.reduce((total, count) => total + count, 0);
  expect([sum(traffic?.all), sum(traffic?.passing)]).toEqual([frames.length, 10]);
});

test("a key that comes late reaches the filter and the analysis", async () => {
  const { path, reported, refused } = lampCapture(3, { joins: false });
  const { engine, api, workspace, shown } = await open([path]);
  await api.capture.setFilter("zcl.temperature_measurement");
  expect(await shown()).toEqual([]);
  expect(api.traffic.facts()).toMatchObject({ opened: 0, undecrypted: 8 });
  addKey(engine);
  expect(await shown()).toEqual(reported);
  expect(api.traffic.facts()).toMatchObject({ opened: 8, undecrypted: 0 });
  expect(api.frame.detail(refused, false)?.links[0].title).toBe("Move to Level: failed");
  expect(workspace.state().progress).toBeUndefined();
});

test("a live feed is filtered and analysed as it grows, and told when it is replaced", async () => {
  const { path, frames, toggle, answer } = lampCapture(3);
  const { engine, api, workspace, shown } = await open([]);
  let stopped = false;
  const feed = workspace.startFeed({ name: "stick", live: true }, () => (stopped = true));
  await api.capture.setFilter("zbee_aps.cluster == 0x0006");
  for (const frame of frames.slice(0, toggle)) feed.append(frame);
  expect(await shown()).toEqual([toggle]);
  for (const frame of frames.slice(toggle)) feed.append(frame);
  expect(await shown()).toEqual([toggle, answer]);
  await expect
    .poll(() => api.frame.detail(toggle, false)?.links[0]?.title, { timeout: 30_000 })
    .toBe("Toggle: succeeded");

  await api.capture.open([engine.files.allow("read", path)]);
  feed.append(frames[0]);
  await engine.loaded();
  expect([stopped, workspace.capture.count]).toEqual([true, frames.length]);
});

test("a frame leads to its transaction, its findings and its devices", async () => {
  const { path, refused, refusal } = lampCapture(1);
  const { api, rows, shown } = await open([path]);
  expect(api.frame.detail(refusal, false)?.links).toMatchObject([
    { view: "transactions", tone: "error", frames: [{ label: "request", frame: refused }] },
    { view: "findings" },
  ]);
  expect(api.frame.detail(refused + 1, false)?.links[0].frames[0]).toEqual({ label: "ack of", frame: refused });
  const marked = rows()
    .filter(({ severity }) => severity)
    .map(({ frame }) => frame);
  expect(
    api.traffic
      .traffic(400, undefined)
      ?.marks.map(({ frame }) => frame)
      .sort((a, b) => a - b),
  ).toEqual(marked);
  expect(marked.some((frame) => frame === refused || frame === refusal)).toBe(true);

  const { follow, condition } = api.frame.filters(refused, "destination");
  expect(condition).toBe("zbee_nwk.dst == 0x1a2b");
  expect(follow.map(({ label }) => label)).toEqual(["this transaction", "coordinator (0x0000)", "=<b>Lamp (0x1a2b)"]);
  await api.capture.setFilter(follow[0].filter);
  expect(await shown()).toEqual([refused, refused + 1, refusal, refusal + 1]);
});

test("every filter that a row or a tree offers selects the frame that offered it", async () => {
  const { path, count } = lampCapture(1);
  const { api, workspace } = await open([path]);
  const filtersIn = (nodes) => nodes.flatMap((node) => [node.filter, ...filtersIn(node.children ?? [])]);
  for (let frame = 1; frame <= count; frame++) {
    const ofColumns = ["frame", "time", "source", "destination", "subject", "summary"].map(
      (column) => api.frame.filters(frame, column).condition,
    );
    const ofDevices = api.frame.filters(frame, undefined).follow.map(({ filter }) => filter);
    const offered = [...ofColumns, ...ofDevices, ...filtersIn(api.frame.detail(frame, false)?.tree)].filter(Boolean);
    expect(
      offered.filter((filter) => !workspace.compile(filter)?.matches(frame)),
      `frame ${frame}`,
    ).toEqual([]);
  }
});

test("a masked key is in no column and no copy", async () => {
  const { path } = lampCapture(1);
  const { api, rows } = await open([path]);
  const frame = (await api.search.find({ kind: "filter", text: "zbee_aps.cmd.key" }, undefined, 1)) as number;
  const copies = (["summary", "text", "hex", "decrypted hex", "json"] as const).map((form) =>
    api.frame.copy(frame, form, false),
  );
  const everything = [
    copies,
    rows(["zbee_aps.cmd.key", "zbee.sec.key", "frame.decrypted"]),
    api.frame.detail(frame, false),
  ];
  expect(JSON.stringify(everything).replace(/[",:]/g, "")).not.toContain(SYNTHETIC_KEY);
  expect(api.frame.copy(frame, "decrypted hex", true)).toContain(SYNTHETIC_KEY);
});

test("a search goes round the end, in both directions", async () => {
  const { path, reported } = lampCapture(3);
  const { api } = await open([path]);
  const search = { kind: "detail", text: "21.5 °c" } as const;
  expect(await api.search.find(search, reported[2], 1)).toBe(reported[0]);
  expect(await api.search.find(search, reported[0], -1)).toBe(reported[2]);
  expect(await api.search.find({ kind: "summary", text: "no such words" }, undefined, -1)).toBeUndefined();
});

test("of several files, one that is cut off and one that is no capture are named, and the rest is read", async () => {
  const { path, count } = lampCapture(1);
  const [cut, notes] = ["cut.pcapng", "notes.txt"].map((name) => join(scratchFolder(), name));
  writeFileSync(cut, readFileSync(path).subarray(0, -10));
  writeFileSync(notes, "These are my notes, and no capture at all.\n");
  const { workspace, notices } = await open([notes, cut, path]);
  expect(workspace.capture.count).toBe(2 * count - 1);
  expect(notices()).toEqual([
    expect.stringMatching(/^notes\.txt/),
    expect.stringMatching(/^cut\.pcapng: .*cut/),
    `2 files, one after another: cut.pcapng from frame 1, lamp.pcapng from frame ${count}.`,
  ]);
});

test("the first rows come before the file is read, and cancelling keeps them", async () => {
  const { path, count } = lampCapture(100);
  const long = join(scratchFolder(), "long.pcapng");
  writeFileSync(long, Buffer.concat(Array(2000).fill(readFileSync(path))));
  const { engine, api, workspace, rows, notices } = await open([]);
  await api.capture.open([engine.files.allow("read", long)]);
  expect(workspace.state().progress).toMatchObject({ task: "reading" });
  await api.capture.cancel();
  await engine.loaded();
  expect(rows()[0].frame).toBe(1);
  expect(workspace.capture.count).toBeLessThan(count * 1000);
  expect(workspace.state().progress).toBeUndefined();
  expect(notices()).toEqual([expect.stringContaining("Reading was cancelled after")]);
});

test("version 1 of the settings and the recent files is read; a browser sees only the files that it was given", async () => {
  const { path } = lampCapture(1);
  const home = scratchFolder();
  const settings =
    '{"theme":"dark","timeFormat":"utc","columns":["zbee_zcl.cmd.tsn"],"splits":{"detail":40},"detailShown":false}';
  writeFileSync(join(home, "settings.json"), `{"version":1,"data":${settings}}`);
  writeFileSync(join(home, "recent.json"), `{"version":1,"data":[${JSON.stringify(path)},"/gone.pcap"]}`);
  const desktop = await open([], "desktop", home);
  expect(desktop.api.settings.read()).toEqual(JSON.parse(settings));
  expect(desktop.api.capture.recent().map(({ name }) => name)).toEqual(["lamp.pcapng"]);
  const browser = await open([], "browser", home);
  expect(browser.api.capture.recent()).toEqual([]);
  await expect(browser.api.capture.open([path])).rejects.toThrow("was not given");
});
