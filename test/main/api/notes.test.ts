import { execFileSync } from "node:child_process";
import { appendFileSync, copyFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CaptureEncoder } from "../../../captures/write/encoder.ts";
import { bytesOfHex } from "../../../dissectors/notation.ts";
import { Engine } from "../../../main/engine.ts";
import { scratchFolder } from "../../support/cli.ts";
import { inProject, needs } from "../../support/outside.ts";
import { plainFrame } from "../../support/plain-frames.ts";

async function open(path: string, home: string) {
  const engine = new Engine("desktop", home);
  onTestFinished(() => engine.stop());
  await engine.launch({ files: [path] });
  await engine.loaded();
  return engine;
}

/** Five acks, a second apart. */
function acks({ format = "pcapng" as "pcap" | "pcapng", from = 100, comments = {} } = {}) {
  const encoder = new CaptureEncoder(format);
  for (let frame = 1; frame <= 5; frame++)
    encoder.add({ ...plainFrame(`0200 0${frame}`), time: from + frame }, comments[frame]);
  const path = join(scratchFolder(), `acks.${format}`);
  writeFileSync(path, encoder.take());
  return path;
}

test("saving changes the comments and no other byte, in a big-endian file with other options", async (context) => {
  const section = (options: string, size: string) =>
    `0a0d0d0a ${size} 1a2b3c4d 0001 0000 ffffffffffffffff ${options} ${size}`;
  const packet = (options: string, size: string) =>
    `00000006 ${size} 00000000 00000000 00000001 00000003 00000003 020007 00 ${options} ${size}`;
  const [link, flags, names] = [
    "00000001 00000014 00e6 0000 0000ffff 00000014",
    "0002 0004 00000001",
    "00000004 00000010 00000000 00000010",
  ];
  const path = join(scratchFolder(), "theirs.pcapng");
  writeFileSync(
    path,
    bytesOfHex(section("", "0000001c") + link + names + packet(`${flags} 0001 0003 6f6c64 00 00000000`, "00000038")),
  );
  const { api } = await open(path, scratchFolder());
  expect(api.notes.comments(1)).toEqual(["old"]);
  api.notes.setComments(1, ["newer"]);
  api.notes.setComments(0, ["hall"]);
  expect(await api.notes.save()).toBe(true);
  expect(readFileSync(path, "hex")).toBe(
    [
      section("0001 0004 68616c6c 00000000", "00000028"),
      link + names,
      packet(`0001 0005 6e65776572 000000 ${flags} 00000000`, "0000003c"),
    ]
      .join("")
      .replaceAll(" ", ""),
  );
  expect(api.notes.state().unsaved).toBe(0);
  const options = ["-r", path, "-T", "fields", "-e", "frame.comment"];
  expect(execFileSync(needs(context, "tshark"), options, { encoding: "utf8", stdio: "pipe" })).toBe("newer\n");
});

test("a pcap file, or one that has changed since it was read, is saved only as a copy", async () => {
  for (const path of [acks({ format: "pcap" }), acks()]) {
    const { api, files } = await open(path, scratchFolder());
    if (path.endsWith("ng")) appendFileSync(path, readFileSync(acks({ from: 200 })));
    const before = readFileSync(path);
    api.notes.setComments(2, ["here"]);
    expect(await api.notes.save()).toBe(false);
    await expect(api.notes.saveAs(files.allow("write", path))).rejects.toThrow("it is one of the inputs");
    const copy = files.allow("write", join(scratchFolder(), "copy.pcapng"));
    await api.notes.saveAs(copy);
    expect(readFileSync(path)).toEqual(before);
    expect((await open(copy, scratchFolder())).api.notes.comments(2)).toEqual(["here"]);
  }
});

test("notes follow a file that has moved and grown, and not another of the same name and first frame", async () => {
  const [home, path] = [scratchFolder(), acks()];
  const { api } = await open(path, home);
  api.packets.toggleMark(3);
  api.notes.setComments(2, ["mine"]);

  const grown = acks({ comments: { 2: ["a colleague's"] } });
  appendFileSync(grown, readFileSync(acks({ from: 200 })));
  const again = await open(grown, home);
  expect([[...again.workspace.marks], again.api.notes.comments(2)]).toEqual([[3], ["a colleague's", "mine"]]);

  const other = await open(acks({ from: 500 }), home);
  expect([other.workspace.marks.size, other.api.notes.comments(2)]).toEqual([0, []]);
  other.api.packets.toggleMark(1);
  expect([...(await open(path, home)).workspace.marks]).toEqual([3]);
});

test("two copies with one file open keep each other's marks and comments", async () => {
  const [home, path] = [scratchFolder(), acks()];
  const [one, two] = [await open(path, home), await open(path, home)];
  one.api.packets.toggleMark(1);
  two.api.packets.toggleMark(2);
  one.api.notes.setComments(4, ["one"]);
  two.api.notes.setComments(5, ["two"]);
  const { api, workspace } = await open(path, home);
  expect([[...workspace.marks], api.notes.comments(4), api.notes.comments(5)]).toEqual([[1, 2], ["one"], ["two"]]);
});

test("a capture that was only looked at leaves nothing, and notes that cannot be stored are at risk", async () => {
  const home = scratchFolder();
  const { api } = await open(acks(), home);
  expect(readdirSync(home)).toEqual(["recent.json"]);
  writeFileSync(join(home, "captures"), "in the way");
  api.packets.toggleMark(1);
  expect(api.notes.state().isAtRisk).toBe(true);
});

test("version 1 of a capture's memory and of the list's layout is still read", async () => {
  const home = scratchFolder();
  cpSync(inProject("test/fixtures/stored/captures-1"), join(home, "captures"), { recursive: true });
  copyFileSync(inProject("test/fixtures/stored/packet-list-1.json"), join(home, "packet-list.json"));
  const { api, workspace } = await open(acks(), home);
  expect([[...workspace.marks], workspace.filter, api.notes.comments(2)]).toEqual([[1, 2, 4], "wpan", ["kept"]]);
  expect(api.notes.state()).toEqual({ unsaved: 2, isAtRisk: false, view: "devices", onCapture: ["hall"] });
  expect(api.list.state().layout).toMatchObject({ hidden: ["time"], hidesRoutine: true, rules: [{ colour: "pink" }] });
  expect(workspace.state().notices).toEqual([]);
});

test("a live capture is saved with its comments, and its marks come back with the file", async () => {
  const home = scratchFolder();
  const engine = new Engine("desktop", home);
  onTestFinished(() => engine.stop());
  const { api, files, workspace } = engine;
  await api.live.start({ ...api.live.choices(), kind: "replay", speed: 1000 }, files.allow("read", acks()));
  await expect.poll(() => workspace.state(), { timeout: 20_000 }).toMatchObject({ frames: 5, source: { live: false } });
  api.notes.setComments(2, ["pressed the button"]);
  api.packets.toggleMark(4);
  expect(api.notes.state().isAtRisk).toBe(true);
  const path = files.allow("write", join(scratchFolder(), "saved.pcapng"));
  await api.live.save(path);
  expect(api.notes.state().isAtRisk).toBe(false);
  const again = await open(path, home);
  expect([again.api.notes.comments(2), again.api.notes.state().unsaved]).toEqual([["pressed the button"], 0]);
  expect([...again.workspace.marks]).toEqual([4]);
});
