import { createSocket } from "node:dgram";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { readCapture } from "../../../captures/read.ts";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { Recording } from "../../../captures/sniffers/recording.ts";
import { scratchFolder } from "../../support/cli.ts";
import { listen } from "../../support/listening.ts";
import { until } from "../../support/pseudo-port.ts";

const FRAME = "03 08 09 FF FF FF FF 07";

describe("UDP", () => {
  async function listening() {
    const sniffer = listen({ kind: "udp", port: 0 });
    await sniffer.phase("listening");
    const port = Number(sniffer.status.description.split(":")[1]);
    const socket = createSocket("udp4");
    onTestFinished(() => void socket.close());
    return { ...sniffer, port, send: (hex) => socket.send(bytes(hex), port, "127.0.0.1") };
  }

  test("takes both versions of ZEP and NXP's datagrams, on the loopback only", async () => {
    const { send, frames, status } = await listening();
    expect(status.description).toMatch(/^UDP 127\.0\.0\.1:/);
    send(`45 58 01 0F 00 01 01 6E 00 00 00 00 00 00 00 0A ${FRAME} 4B 0C`);
    send("45 58 02 02 00 00 00 01");
    send("ff ff ff");
    send(`45 58 02 01 0F 00 01 01 6E ${"00".repeat(11)} 01 ${"00".repeat(10)} 0A ${FRAME} 4B 0C`);
    send(`00 00 0F 42 40 43 4F 4D 34 00 0F 6E 0A ${FRAME} 4B 0C`);
    send(`00 00 0F 46 40 43 4F 4D 34 00 0F 6E 0A ${FRAME} 4B 0C`);
    await until(() => frames.length === 4);
    for (const frame of frames)
      expect(frame).toMatchObject({ hex: "030809ffffffff07", channel: 15, lqi: 110, fcs: "good" });
    expect(frames[3].time - frames[2].time).toBeCloseTo(0.001024, 5);
    expect(status.skippedBytes).toBe(3);
  });

  test("names a port that is taken", async () => {
    const { port } = await listening();
    await expect(listen({ kind: "udp", port }).finished).rejects.toThrow(/another program is listening/);
  });
});

describe("a replay", () => {
  function captureWithPause(seconds) {
    const net = new SyntheticNetwork();
    net.raw("02 00 01");
    net.wait(seconds).raw("02 00 02");
    const path = join(scratchFolder(), "two.pcapng");
    writeFileSync(path, net.pcapng());
    return path;
  }

  test("waits out a pause at the chosen speed, and keeps the frames' own times", async () => {
    const started = performance.now();
    const { frames, finished } = listen({ kind: "replay", path: captureWithPause(30), speed: 100 });
    await finished;
    expect(performance.now() - started).toBeGreaterThan(299);
    expect(frames.map(({ hex }) => hex)).toEqual(["020001", "020002"]);
    expect(frames[1].time - frames[0].time).toBeCloseTo(30, 1);
  });

  test("can be stopped in a pause", async () => {
    const { frames, stop } = listen({ kind: "replay", path: captureWithPause(86_400), speed: 1 });
    await until(() => frames.length === 1);
    await stop();
    expect(frames).toHaveLength(1);
  });
});

describe("a recording", () => {
  async function read(path) {
    const warnings = [];
    const { frames } = await readCapture(path, { frame() {}, warning: (message) => warnings.push(message) });
    return { frames, warnings };
  }

  function record(path, options) {
    const recording = new Recording(path, options);
    for (const frame of busyNetwork({ frames: 500, devices: 5 })) recording.add(frame);
    recording.close();
  }

  test("is a whole capture after each flush", async () => {
    const path = join(scratchFolder(), "out.pcapng");
    const recording = new Recording(path);
    for (const frame of busyNetwork({ frames: 7 })) recording.add(frame);
    recording.flush();
    expect(await read(path)).toEqual({ frames: 7, warnings: [] });
    recording.close();
  });

  test("rotates by size and loses no frame between files", async () => {
    const folder = scratchFolder();
    record(join(folder, "run.pcapng"), { rotateBytes: 20_000 });
    const files = readdirSync(folder).map((name) => join(folder, name));
    expect(readdirSync(folder)).toEqual(["run-00001.pcapng", "run-00002.pcapng", "run-00003.pcapng"]);
    for (const file of files) expect(statSync(file).size).toBeLessThan(20_250);
    expect((await Promise.all(files.map(read))).reduce((sum, { frames }) => sum + frames, 0)).toBe(500);
  });

  test("keeps the newest files of its own run, and leaves an earlier run's alone", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "run-00007.pcapng"), "earlier");
    record(join(folder, "run.pcapng"), { rotateBytes: 20_000, keepFiles: 2 });
    expect(readdirSync(folder)).toEqual(["run-00007.pcapng", "run-00009.pcapng", "run-00010.pcapng"]);
    expect(readFileSync(join(folder, "run-00007.pcapng"), "utf8")).toBe("earlier");
  });
});
