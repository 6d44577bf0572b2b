import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { CaptureEncoder } from "../../../captures/write/encoder.ts";
import { firstHalfOf } from "../../../main/cli/second-half/first-thread.ts";
import { samplePath } from "../../../main/project-files.ts";
import { CLI, CLI_ENV, scratchFolder, zigscope } from "../../support/cli.ts";

const MIB = 2 ** 20;

function traffic(frames: number, revealKey: boolean) {
  const encoder = new CaptureEncoder("pcapng", { bare: true });
  for (const frame of busyNetwork({ frames, devices: 8, revealKey })) encoder.add(frame);
  return Buffer.from(encoder.take());
}

const keyless = traffic(55_000, false);
const withKey = traffic(300, true);

/** The key is in the first half alone, and the second has all that can go wrong with a file. */
function folder() {
  const path = scratchFolder();
  const files = {
    "1.pcapng": withKey,
    "2.pcapng": keyless,
    "3.pcapng": keyless.subarray(0, -9),
    "4.pcap": "no capture",
    "5.bin": Buffer.alloc(100, 0x89),
    "configuration.yaml": "advanced:\n  network_key: [1, 2, 3]\n",
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(path, name), bytes);
  return path;
}

function startsThread(args: string[], input?: Uint8Array) {
  return zigscope(args, { input, env: { NODE_DEBUG: "worker" } }).stderr.includes("second-half.cjs");
}

it("divides files where the bytes are most nearly equal, if both halves are worth a thread", () => {
  expect(firstHalfOf([4, 4, 4, 4].map((size) => size * MIB))).toBe(2);
  expect(firstHalfOf([1, 20, 5, 5, 5, 5].map((size) => size * MIB))).toBe(2);
  expect(firstHalfOf([20, 1, 1].map((size) => size * MIB))).toBe(3);
  expect(firstHalfOf([2 ** 40, 2 ** 40])).toBe(2);
});

it.skipIf(availableParallelism() < 2)(
  "takes a second thread, but not with a pipe or for one report on all files",
  () => {
    const path = folder();
    expect(startsThread(["networks", path])).toBe(true);
    expect(startsThread(["networks", path, "-"], withKey)).toBe(false);
    expect(startsThread(["check", path, "--format", "junit"])).toBe(false);
  },
);

it.each([
  "check",
  "networks --format csv",
  "decode -Y frame.number>54990 -T json -e zbee_aps.cluster",
  "decode -Y frame.number>54999 --format csv",
  "decode -Y frame.number>55000 -T fields -E header=y -e frame.number",
])("%s prints the same with two threads as with one", (command) => {
  const args = [...command.split(" "), folder()];
  const last = join(scratchFolder(), "last");
  writeFileSync(last, withKey);
  const alone = zigscope([...args, "-"], { input: withKey });
  const { status, stdout, stderr } = zigscope([...args, last]);
  const asPiped = stdout.replaceAll(
    last,
    command === "check" ? "standard input" : command.endsWith("csv") ? "'-" : "-",
  );
  expect({ status, stdout: asPiped, stderr }).toEqual({ status: 2, stdout: alone.stdout, stderr: alone.stderr });
  expect(stderr.split("\n")).toEqual([
    expect.stringContaining("configuration.yaml"),
    expect.stringContaining("3.pcapng: cut off after frame 54999"),
    expect.stringContaining("4.pcap is not a capture"),
    "",
  ]);
});

it("prints a heading that only the second half calls for, and takes its exit status", () => {
  const path = scratchFolder();
  for (const name of ["1.pcapng", "2.pcapng"]) writeFileSync(join(path, name), keyless);
  const files = [path, samplePath(), "--key", SYNTHETIC_KEY];
  const { lines } = zigscope(["decode", ...files, "-Y", 'device.name == "Outdoor T1"', "--format", "csv"]);
  expect(lines[0]).toBe("file,frame,time,source,destination,protocol,summary");
  expect([zigscope(["check", path, "--key", SYNTHETIC_KEY]).status, zigscope(["check", ...files]).status]).toEqual([
    0, 1,
  ]);
});

it.skipIf(process.platform === "win32")("ends when its reader does", () => {
  const script = 'set -o pipefail; "$@" | head -n 1';
  const { status, stdout } = spawnSync("bash", ["-c", script, "bash", process.execPath, CLI, "decode", folder()], {
    env: CLI_ENV,
    encoding: "utf8",
  });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^\S+1\.pcapng.*\n$/)]);
});
