import { execFileSync } from "node:child_process";
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { ACK, BEACON_REQUEST, dataFrames, hex, pcap, read, withFcs } from "../../support/capture-files.ts";
import { CLI, scratchFolder, zigscope } from "../../support/cli.ts";
import { needs, SAMPLE } from "../../support/outside.ts";

const [A, B, C, D] = dataFrames(4);
const heard = (...frames) =>
  pcap(frames.map(([data, seconds, fraction]) => ({ data: withFcs(data), seconds, fraction })));

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  return { cwd, run: (...args) => zigscope(["export", ...args], { cwd }), open: (name) => read(join(cwd, name)) };
}

it("merges by time, drops what a second sniffer also heard, and keeps retries", async () => {
  const { run, open } = folderWith({
    "up.pcap": heard([A, 10], [B, 12], [B, 12, 4000]),
    "down.pcap": heard([C, 11], [B, 12, 300], [D, 13], [A, 14]),
  });
  const { status, stderr } = run("up.pcap", "down.pcap", "-w", "both.pcapng");
  expect([status, stderr]).toEqual([
    0,
    "zigscope: wrote 6 frames to both.pcapng\n  dropped 1 duplicate from another sniffer\n",
  ]);
  expect((await open("both.pcapng")).data).toEqual([A, C, B, B, D, A]);
  run("up.pcap", "down.pcap", "--keep-duplicates", "-w", "both.pcapng");
  expect((await open("both.pcapng")).data).toHaveLength(7);
});

it("keeps a sniffer's order where its clock jumped back, and filters on the file's own numbers", async () => {
  const { run, open } = folderWith({ "in.pcap": heard([A, 100], [B, 101], [C, 1], [D, 2]) });
  run("in.pcap", "-Y", "frame.number in {2..3}", "-w", "out.pcapng");
  expect((await open("out.pcapng")).data).toEqual([B, C]);
});

it.for([
  ["out.pcapng", ["15\t-60\t1", "20\t-70\t0"]],
  ["out.pcap", ["\t\t1", "\t\t0"]],
  ["out.pcapng.gz", ["15\t-60\t1", "20\t-70\t0"]],
])("writes %s so that tshark needs no option", ([name, expected], context) => {
  needs(context, "tshark");
  const zep = (channel, frame) =>
    `455802 01 ${channel} 0001 00 00 ${"00".repeat(22)} 0${hex(frame).length.toString(16)} ${frame}`;
  const datagram = (payload) => `4500000000000000401100007f0000017f000001 455a455a00ff0000 ${payload}`;
  const records = [zep("0f", `${BEACON_REQUEST}c4eb`), zep("14", `${ACK}ba30`)].map(datagram);
  const { cwd, run } = folderWith({ "zep.pcap": pcap(records, { linkType: 101 }) });
  run("zep.pcap", "-w", name);
  const fields = ["wpan-tap.ch_num", "wpan-tap.rss", "wpan.fcs_ok"].flatMap((field) => ["-e", field]);
  const printed = execFileSync("tshark", ["-r", name, "-T", "fields", ...fields], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
  expect(printed.split("\n").slice(0, -1)).toEqual(expected);
});

it("warns of a key in an ordinary export, and of its loss once the join is filtered out", () => {
  const { run } = folderWith({});
  expect(run(SAMPLE, "-w", "out.pcapng").stderr).toMatch(/warning: Frame \d+ .*keys?\. .* export with --decrypted/);
  expect(run(SAMPLE, "-Y", "zbee_zcl", "-w", "out.pcapng").stderr).toMatch(
    /^.*\n.*warning: [\d,]+ frames will not open without a key that stays behind \(Transport Key in frame \d+\)\. With --decrypted, .*\n$/,
  );
  expect(run(SAMPLE, "-Y", "zbee_zcl", "--decrypted", "-w", "out.pcapng").stderr).not.toContain("warning");
});

it("writes a decrypted capture to standard output that decodes as the original does", () => {
  const bytes = execFileSync(process.execPath, [CLI, "export", SAMPLE, "--decrypted", "-w", "-"], { stdio: "pipe" });
  const fields = ["-Y", "zbee_zcl", "-e", "frame.number", "-e", "zbee_aps.cluster", "-e", "zbee_zcl.cmd.tsn"];
  const { lines } = zigscope(["decode", "-", ...fields], { input: bytes });
  expect(lines.length).toBeGreaterThan(50);
  expect(lines).toEqual(zigscope(["decode", SAMPLE, ...fields]).lines);
  expect(bytes.includes(hex(SYNTHETIC_KEY))).toBe(false);
});

it("filters on the results of the analysis", async () => {
  const { run, open } = folderWith({});
  const filter = ["-Y", 'transaction.outcome == "unanswered"'];
  const { lines } = zigscope(["decode", SAMPLE, ...filter]);
  run(SAMPLE, ...filter, "-w", "out.pcapng");
  expect(lines.length).toBeGreaterThan(0);
  expect((await open("out.pcapng")).frames).toHaveLength(lines.length);
});

it("does not write a capture under the name of a table", () => {
  const { status, stderr } = folderWith({}).run(SAMPLE, "-w", "frames.csv");
  expect(status).toBe(2);
  expect(stderr).toContain('use "zigscope decode" with --format');
});

it("never replaces an input, under any name", () => {
  const original = heard([A, 1]);
  const { cwd, run } = folderWith({ "in.pcap": original, "keys.list": SYNTHETIC_KEY });
  linkSync(join(cwd, "in.pcap"), join(cwd, "link.pcap"));
  for (const args of [
    ["in.pcap", "-w", "./in.pcap"],
    ["in.pcap", "-w", "link.pcap"],
    [".", "-w", "in.pcap"],
    ["in.pcap", "--keys", "keys.list", "-w", "keys.list"],
  ])
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("it is one of the inputs") });
  expect(readFileSync(join(cwd, "in.pcap"))).toEqual(original);
});

it("reports a bad file and goes on; with no good one it leaves the old output alone", async () => {
  const { cwd, run, open } = folderWith({ "good.pcap": heard([A, 1]), "bad.pcap": "" });
  expect(run("bad.pcap", "good.pcap", "-w", "out.pcapng")).toMatchObject({
    status: 2,
    stderr: "zigscope: bad.pcap is empty\nzigscope: wrote 1 frame to out.pcapng\n",
  });
  expect(run("bad.pcap", "-w", "out.pcapng").status).toBe(2);
  expect(run("good.pcap", "-Y", "no.such.field", "-w", "out.pcapng").status).toBe(2);
  expect((await open("out.pcapng")).data).toEqual([A]);
  expect(readdirSync(cwd).sort()).toEqual(["bad.pcap", "good.pcap", "out.pcapng"]);
});

it("says why it cannot write", () => {
  const { cwd, run } = folderWith({ "in.pcap": heard([A, 1]) });
  mkdirSync(join(cwd, "folder"));
  expect(run("in.pcap", "-w", "folder").stderr).toBe("zigscope: cannot write folder: it is a folder\n");
  expect(run("in.pcap", "-w", "none/out.pcap").stderr).toBe(
    "zigscope: cannot write none/out.pcap: no such file or folder\n",
  );
  expect(existsSync(join(cwd, "none"))).toBe(false);
});
