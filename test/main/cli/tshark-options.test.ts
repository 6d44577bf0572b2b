import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { CaptureEncoder } from "../../../captures/write/encoder.ts";
import { CLI, CLI_ENV, scratchFolder } from "../../support/cli.ts";
import { openCapture } from "../../support/engine.ts";
import { needs, SAMPLE } from "../../support/outside.ts";

const folder = mkdtempSync(join(tmpdir(), "zigscope-test-"));
afterAll(() => rmSync(folder, { recursive: true }));
const env = { ...CLI_ENV, ZIGSCOPE_HOME: join(folder, "home"), TZ: "America/New_York" };
const run = (program: string, args: string[]) => spawnSync(program, args, { encoding: "utf8", env });
const zigscope = (...args: string[]) => run(process.execPath, [CLI, ...args]);

// Encrypted frames from after the sample's joins, so that only a key that is given opens them.
const sample = await openCapture(SAMPLE);
const key = sample.knowledge.keyring.keys.find(({ nwkFrames }) => nwkFrames > 0).hex;
const encoder = new CaptureEncoder("pcapng", { bare: true, comment: "the landing" });
for (let number = 1380; number < 1440; number++)
  encoder.add(sample.frame(number), number === 1382 ? ["lamp, flickering", "again"] : []);
const file = join(folder, "part.pcapng");
writeFileSync(file, encoder.take());
const withKey = (hex: string, order = "Normal") => ["-o", `uat:zigbee_pc_keys:"${hex}","${order}","home"`];

test.for([
  "-n -c 9 -T fields -e frame.number -e frame.cap_len -e wpan.frame_length -e frame.protocols -e frame.comment",
  "-2 -c 20 -Y zbee_zcl -Tfields -e frame.number -e zbee_aps.cluster",
  "-T fields -E header=y -E separator=, -E quote=d -E bom=y -e wpan.addr16 -e zbee_zcl.cmd.tsn",
  "-T fields -E separator=/s -E aggregator=; -E quote=s -e wpan.addr16 -e _ws.col.No. -e _ws.col.Length",
  "-T fields -E occurrence=f -e wpan.addr16",
  "-T fields -E occurrence=l -e wpan.addr16",
  "-Y frame.number==0 -T fields -E header=y -e wpan.addr16",
  "-c 3 -T json -e wpan.addr16 -e frame.comment",
  "-Y frame.number==0 -T json -e wpan.addr16",
  "-x",
  "-q",
  ...["a", "ad", "adoy", "d", "dd", "e", "r", "u", "ud", "udoy"].map(
    (style) => `-t ${style} -Y zbee_nwk -T fields -e _ws.col.Time`,
  ),
])("zigscope -r FILE %s prints what tshark does", (line, context) => {
  const args = ["-r", file, ...withKey(key), ...line.split(" ")];
  const theirs = run(needs(context, "tshark"), args);
  expect(theirs.status).toBe(0);
  expect(zigscope(...args)).toMatchObject({ status: 0, stdout: theirs.stdout });
});

test("a key may be given in reverse, and -r may end a run of flags", () => {
  const reversed = key.match(/../g).reverse().join(":");
  const filter = ["-Y", "zcl", "-e", "frame.number"];
  expect(zigscope("-nr", file, ...filter).stdout).toBe("");
  expect(zigscope("-nr", file, ...withKey(reversed, "Reverse"), ...filter).stdout).toMatch(/^\d+\n/);
});

test("-t changes the time of summary lines", () => {
  expect(zigscope("-r", file, "-c", "1", "-t", "ud").stdout).toMatch(/^ +1 \d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{6} /);
});

test("-w writes the chosen frames with their comments, and prints nothing", () => {
  const written = join(folder, "written.pcapng");
  expect(zigscope("-r", file, "-c", "4", "-Y", "frame.number > 1", "-w", written)).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(zigscope("-r", written, "-e", "frame.comment").stdout).toBe("\nlamp, flickering,again\n\n");
  expect(zigscope("-r", file, "-w", file).stderr).toContain("it is one of the inputs");
});

test("-c ends the reading of a pipe that stays open", async () => {
  const child = spawn(process.execPath, [CLI, "-r", "-", "-c", "2", "-e", "frame.number"], { env });
  child.stdin.write(readFileSync(file));
  const printed = child.stdout.toArray();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(String(await printed)).toBe("1\n2\n");
});

test.for([
  ["-q -z endpoints,wpan", 'there is no -z as in tshark; use "zigscope devices"'],
  ["-q -z expert", 'use "zigscope check"'],
  ["-2 -R zbee_zcl", "use -Y"],
  ["-i wpan0", 'use "zigscope sniff"'],
  ["--disable-protocol 6lowpan", "recognised by their content"],
  ["-T pdml", "use --format ndjson"],
  ["-T json", "for whole frames use --format ndjson"],
  ["-T fields", "-T fields needs fields named with -e"],
  ["-e wpan.src16 -E quote=x", "quote takes d, s, n"],
  ["-e zbee_zcl_general.groups.group_list", "did you mean zcl.groups.get_group_membership_response.group_list?"],
  ["zbee_zcl", "give a filter with -Y"],
])("%s is refused in a line that says what to use", ([line, advice]) => {
  const { status, stdout, stderr } = zigscope("-r", file, ...line.split(" "));
  expect({ status, stdout, lines: stderr.trim().split("\n").length }).toEqual({ status: 2, stdout: "", lines: 1 });
  expect(stderr).toContain(advice);
});

test("a preference that is not understood is named, and its value is not repeated", () => {
  const { status, stderr } = zigscope("-r", file, "-q", "-o", `uat:ieee802154_keys:"${key}","0","No hash"`);
  expect({ status, named: stderr.includes("-o uat:ieee802154_keys is ignored") }).toEqual({ status: 0, named: true });
  expect(stderr + zigscope("-r", file, "-o", `uat:zigbee_pc_keys:${key}`).stderr).not.toContain(key);
});

describe("export", () => {
  const exported = (...args: string[]) => {
    const path = join(scratchFolder(), "out.pcapng");
    return { path, ...zigscope("export", ...args, "-w", path) };
  };

  test("keeps each comment with its frame through a merge", (context) => {
    const early = exported(SAMPLE, "-Y", "frame.number <= 5").path;
    const { path } = exported(file, early);
    const args = ["-r", path, "-Y", "pkt_comment", "-T", "fields", "-e", "frame.number", "-e", "frame.comment"];
    expect(run(needs(context, "tshark"), args).stdout).toBe("8\tlamp, flickering,again\n");
    expect(readFileSync(path).includes("the landing")).toBe(true);
  });

  test("leaves comments out of a copy for sharing, and says so", () => {
    const { path, stderr } = exported(file, "--key", key, "--decrypted");
    expect(stderr).toContain("left out 3 comments");
    expect(readFileSync(path, "latin1")).not.toMatch(/flickering|the landing/);
  });
});
