import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Engine } from "../../main/engine.ts";
import { pcap, withFcs, words } from "../support/capture-files.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";

function written(name: string, content: string | Uint8Array): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Each line is three readings: both byte orders, and an install code. */
const manyKeys = () =>
  written("keys.txt", Array.from({ length: 7000 }, (_, n) => words([n, 1, 2, 3]).toString("hex")).join("\n"));

test("past the limit on devices, the analysis goes on and the limit is named", () => {
  const frames = Array.from({ length: 210_000 }, (_, n) => {
    const [address, pan] = [1 + (n % 60_000), 1 + Math.floor(n / 60_000)].map((id) =>
      words([id]).toString("hex", 0, 2),
    );
    // A Link Status with no neighbours.
    return withFcs(`418801${pan}ffff${address}0900fcff${address}01010860`);
  });
  const { status, stderr } = zigscope(["check", written("crowd.pcap", pcap(frames))]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/crowd.pcap: the limit of 200,000 devices is reached/);
});

test("past the limit on keys, the command line says so", () => {
  const { status, stderr } = zigscope(["keys", lampCapture(1).path, "--keys", manyKeys()]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/the limit of 20,000 keys is reached/);
});

test("the window says so once", async () => {
  const engine = new Engine("browser", scratchFolder());
  onTestFinished(() => engine.stop());
  await engine.launch({ files: [lampCapture(1).path], keys: [manyKeys()] });
  await engine.loaded();
  const { notices } = engine.workspace.state();
  expect(notices).toMatchObject([{ message: expect.stringContaining("keys is reached") }]);
  engine.api.capture.dismiss(notices[0].id);
  await engine.loaded();
  expect(engine.workspace.state().notices).toEqual([]);
});
