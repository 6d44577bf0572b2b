import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it, onTestFinished, vi } from "vitest";
import { PAGE_FRAMES } from "../../analysis/store/frame-page.ts";
import { readCapture } from "../../captures/read.ts";
import { busyNetwork } from "../../captures/samples/busy.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { CaptureEncoder } from "../../captures/write/encoder.ts";
import { hexOf } from "../../dissectors/notation.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { loadDecodingOptions, newCapture, receiverFor } from "../../main/decoding-options.ts";
import { Engine } from "../../main/engine.ts";
import { LARGE_FILE_BYTES } from "../../main/reading/file-size.ts";
import { readInThread } from "../../main/reading/read-in-thread.ts";
import { block, CUBX, hex, sqlite, words } from "../support/capture-files.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { corpus, inProject } from "../support/outside.ts";

function encoded(frames) {
  const encoder = new CaptureEncoder("pcapng", { bare: true });
  for (const frame of frames) encoder.add(frame);
  return Buffer.from(encoder.take());
}

function fileOf(...parts: Uint8Array[]) {
  const path = join(scratchFolder(), "capture");
  writeFileSync(path, Buffer.concat(parts));
  return path;
}

async function outcome(read, keys: string[]) {
  const capture = newCapture(await loadDecodingOptions({ keys }, () => {}));
  const warnings = [];
  const end = await read(capture, { ...receiverFor(capture), warning: (text) => warnings.push(text) }).catch(String);
  capture.settle();
  const frames = Array.from({ length: capture.count }, (_, index) => {
    const { buffer, start, end, plainStart: _at, ...record } = capture.frame(index + 1);
    const packet = capture.packet(index + 1);
    const bytes = [hexOf(buffer, start, end), hexOf(packet.bytes, 0, packet.length)];
    return [...Object.values(record), ...bytes, summarise(packet)].join();
  });
  const ring = capture.knowledge.keyring.keys.map((key) => [key.hex, key.entry.origin, key.nwkFrames, key.linkFrames]);
  return { end, warnings, frames, ring, undecrypted: capture.undecrypted.length, secured: capture.securedFrames };
}

/** Reads a file with a second thread and without, and returns what both gave. */
async function readBothWays(path: string, keys: string[] = []) {
  const alone = await outcome((_, receiver) => readCapture(path, receiver), keys);
  const threaded = await outcome((capture, receiver) => readInThread(path, capture, receiver), keys);
  expect(threaded, path).toEqual(alone);
  return alone;
}

const traffic = (frames: number, revealKey = false) => encoded(busyNetwork({ frames, devices: 8, revealKey }));

it.each([
  ["given", () => [traffic(3 * PAGE_FRAMES)], [SYNTHETIC_KEY]],
  ["heard at the start", () => [traffic(3 * PAGE_FRAMES + 1, true)], []],
  ["heard at the end", () => [traffic(2 * PAGE_FRAMES - 1), traffic(200, true)], []],
])("opens every frame with a key that is %s", async (_, parts, keys) => {
  const { secured, undecrypted } = await readBothWays(fileOf(...parts()), keys);
  expect(secured).toBeGreaterThan(PAGE_FRAMES / 2);
  expect(undecrypted).toBe(0);
});

it("takes a key that the file stores at its place among the frames", async () => {
  const secrets = block(10, Buffer.concat([words([0x5a4e574b, 18]), hex(SYNTHETIC_KEY), hex("621a")]));
  const origin = async (...parts) => (await readBothWays(fileOf(...parts))).ring.at(-1)[1];
  expect(await origin(traffic(9000), secrets, traffic(200, true))).toBe("the capture's secrets block");
  expect(await origin(traffic(9000), traffic(200, true), secrets)).toMatch(/^Transport Key/);
});

it("keeps what comes before a cut, and says why a file cannot be read", async () => {
  const cut = await readBothWays(fileOf(traffic(10_000).subarray(0, -9)));
  expect([cut.frames.length, ...cut.warnings]).toEqual([9999, expect.stringContaining("cut off after frame 9999")]);
  expect((await readBothWays(fileOf(Buffer.alloc(5000, 0x89)))).end).toMatch(/^CaptureError/);
  expect((await readBothWays(join(scratchFolder(), "absent"))).end).toContain("no such file");
});

it("reads every format", async () => {
  const folder = inProject("test/fixtures/captures");
  const fixtures = readdirSync(folder).map((name) => join(folder, name));
  for (const path of fixtures) await readBothWays(path);
  expect((await readBothWays(fileOf(await sqlite(CUBX)))).frames).toHaveLength(2);
  expect((await readBothWays(fileOf(gzipSync(traffic(20_000))), [SYNTHETIC_KEY])).frames).toHaveLength(20_000);
});

it("reads every real capture", { timeout: 240_000 }, async (context) => {
  for (const { path, keys } of corpus(context)) {
    await readBothWays(
      path,
      keys.map((key) => key.hex),
    );
  }
});

it("prints a large file as it prints the same bytes from a pipe, and ends when it is not to be read", () => {
  const bytes = traffic(150_000, true);
  const path = fileOf(bytes);
  expect(statSync(path).size).toBeGreaterThan(LARGE_FILE_BYTES);
  const { lines, stdout } = zigscope(["decode", path]);
  expect(lines).toHaveLength(150_000);
  expect(stdout === zigscope(["decode", "-"], { input: bytes }).stdout).toBe(true);
  expect(zigscope(["decode", path, "-Y", "zbee_nwk.src =="]).status).toBe(2);
});

it("opens a large file in the app with a small one after it, and keeps both open when a large one is no capture", async () => {
  const engine = new Engine("browser", scratchFolder());
  onTestFinished(() => engine.stop());
  const { api, workspace, files } = engine;
  const large = fileOf(traffic(150_000, true));
  await engine.launch({ files: [large, fileOf(traffic(100))] });
  await engine.loaded();
  const { capture, feed } = workspace;
  expect([capture.count, capture.undecrypted.length]).toEqual([150_100, 0]);
  expect(feed.extent).toEqual({ from: capture.timeOf(1), to: capture.timeOf(150_000) });

  const other = fileOf(Buffer.alloc(LARGE_FILE_BYTES, 0x89));
  // A file that is slow to say what it is replaces the open one, so the clock stands still.
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  await api.capture.open([files.allow("read", other)]).finally(vi.useRealTimers);
  expect(workspace.state().notices.at(-1).message).toContain("not a capture");
  expect(workspace.capture).toBe(capture);

  await api.capture.open([files.allow("read", large)]);
  await api.capture.open([files.allow("read", fileOf(traffic(100)))]);
  await engine.loaded();
  expect(workspace.capture.count).toBe(100);
});
