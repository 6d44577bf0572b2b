// The EmberZNet, OpenThread and CC2531 drivers, from the built command down to a simulated stick.
import { execFileSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { closeSync, copyFileSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { Engine } from "../../../main/engine.ts";
import { CLI, scratchFolder, zigscope } from "../../support/cli.ts";
import { testPort } from "../../support/listening.ts";
import { needs, SAMPLE } from "../../support/outside.ts";
import { PseudoPort, until } from "../../support/pseudo-port.ts";
import { startProgram } from "../../support/running-cli.ts";
import { Cc2531Stick, UsbPort } from "../../support/simulated-cc2531.ts";
import { EmberStick } from "../../support/simulated-ember.ts";
import { RcpStick } from "../../support/simulated-rcp.ts";
import { SensniffStick } from "../../support/simulated-sticks.ts";
import { TcpPort } from "../../support/tcp-port.ts";

const BEACON_REQUEST = bytes("03 08 09 ff ff ff ff 07 4b 0c");
const AIR = [...busyNetwork({ frames: 60, devices: 1 })].map((frame) => frame.buffer);

async function plugged(context, Port, Simulator) {
  if (Port === PseudoPort) needs(context, "socat");
  const port = testPort(new Port());
  const stick = await port.plug(new Simulator());
  const start = (...args) => startProgram(process.execPath, [CLI, ...args], port.env);
  return { port, stick, start };
}

function every(milliseconds, act) {
  const timer = setInterval(act, milliseconds);
  onTestFinished(() => clearInterval(timer));
}

describe.each([
  ["ember", "a serial port", PseudoPort, EmberStick],
  ["ember", "TCP", TcpPort, EmberStick],
  ["rcp", "a serial port", PseudoPort, RcpStick],
  ["cc2531", "USB", UsbPort, Cc2531Stick],
])("%s on %s", (firmware, _, Port, Simulator) => {
  test("sniff prints and saves, outlasts an unplugging, and turns the radio off", async (context) => {
    const { port, stick, start } = await plugged(context, Port, Simulator);
    const file = join(port.folder, "out.pcapng");
    const run = start("sniff", "--port", port.path, "--firmware", firmware, "--channel", "25", "-w", file);
    await run.says("listening");
    for (const frame of AIR.slice(0, 40)) stick.hear(frame);
    await until(() => run.lines.length === 40);
    await port.unplug();
    await run.says("waiting for it to return");
    const returned = await port.plug(new Simulator());
    await run.says("is back");
    for (const frame of AIR.slice(40)) returned.hear(frame);
    await until(() => run.lines.length === 60);
    run.child.kill("SIGINT");
    expect(await run.status).toBe(0);
    expect(run.lines.join("\n")).toContain("Lumara");
    expect(run.stderr).toMatch(/60 frames, 0 with a bad FCS; .* 0 skipped; frames were lost in 1 place/);
    expect(returned.receiving).toBe(false);
    expect(returned.transmitted).not.toBe(true);
    const fields = ["wpan-tap.ch_num", "wpan-tap.rss", "wpan-tap.lqi"].flatMap((field) => ["-e", field]);
    expect(zigscope(["decode", file, ...fields]).lines).toEqual(Array(60).fill("25\t-60\t110"));
  });

  test("survey finds the network", async (context) => {
    const { port, stick, start } = await plugged(context, Port, Simulator);
    every(5, () => stick.channel === 20 && stick.hear(AIR.at(-1 - (Date.now() % 10))));
    const run = start("survey", "--port", port.path, "--firmware", firmware, "--dwell", "0.1", "--format", "ndjson");
    expect(await run.status, run.stderr).toBe(0);
    const heard = run.lines.map((line) => JSON.parse(line)).filter(({ frames }) => frames > 0);
    expect(heard).toMatchObject([{ channel: 20, networks: [{ zigbee: true, rssi: -60 }] }]);
    expect(stick.resets ?? 1).toBe(1);
  });

  test("the extcap captures", async (context) => {
    const { port, stick, start } = await plugged(context, Port, Simulator);
    const file = join(port.folder, "fifo.pcap");
    const run = start("extcap", "--capture", "--fifo", file, "--port", port.path, "--firmware", firmware);
    await until(() => stick.receiving && stick.channel === 11);
    every(20, () => stick.hear(BEACON_REQUEST));
    await until(() => readFileSync(file).includes(BEACON_REQUEST));
    run.child.kill("SIGTERM");
    expect(await run.status).toBe(0);
    expect(stick.receiving).toBe(false);
  });

  test("the app gets every frame", async (context) => {
    const { port, stick } = await plugged(context, Port, Simulator);
    for (const [name, value] of Object.entries(port.env ?? {})) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    const engine = new Engine("browser", scratchFolder());
    onTestFinished(() => engine.stop());
    await engine.api.live.start({ ...engine.api.live.choices(), port: port.path, firmware, channel: 15 });
    for (const frame of AIR) stick.hear(frame);
    await until(() => engine.workspace.capture.count === 60);
    expect(engine.workspace.capture.frame(60)).toMatchObject({ channel: 15, rssi: -60, lqi: 110, fcs: "good" });
  });
});

test("an EmberZNet stick gets its acks, and frames their times, while zigscope itself stands still", async (context) => {
  if (process.platform === "win32") context.skip("it needs SIGSTOP");
  const { port, stick, start } = await plugged(context, TcpPort, EmberStick);
  const run = start(
    "sniff",
    "--port",
    port.path,
    "--firmware",
    "ember",
    "--channel",
    "15",
    "-e",
    "frame.time_relative",
  );
  await run.says("listening");
  run.child.kill("SIGSTOP");
  for (const frame of AIR) {
    stick.hear(frame);
    await sleep(40);
  }
  run.child.kill("SIGCONT");
  await until(() => run.lines.length === 60);
  expect(stick).toMatchObject({ failed: false, dropped: 0, resets: 1 });
  expect(Number(run.lines[59])).toBeGreaterThan(1.5);
});

test("times taken from the computer do not come in clumps", async (context) => {
  const { port, stick, start } = await plugged(context, PseudoPort, SensniffStick);
  const run = start(
    "sniff",
    "--port",
    port.path,
    "--firmware",
    "sensniff",
    "--channel",
    "15",
    "-e",
    "frame.time_relative",
  );
  await run.says("listening");
  for (const frame of AIR.slice(0, 30)) {
    stick.hear(frame);
    await sleep(25);
  }
  await until(() => run.lines.length === 30);
  // A busy machine may run some together. Clumps of 250 ms would leave four times.
  expect(new Set(run.lines.map((time) => Math.round(Number(time) * 100))).size).toBeGreaterThan(12);
});

test("after kill -9 the radio is turned off and the port put back", async (context) => {
  if (process.platform !== "linux") context.skip("it uses Linux's stty");
  const { port, stick, start } = await plugged(context, PseudoPort, RcpStick);
  const settings = () => execFileSync("stty", ["-F", port.path, "-g"], { encoding: "utf8" });
  const before = settings();
  const run = start("sniff", "--port", port.path, "--firmware", "rcp", "--channel", "15");
  await run.says("listening");
  expect(settings()).not.toBe(before);
  run.child.kill("SIGKILL");
  await until(() => !stick.receiving && settings() === before);
});

describe("a CC2531", () => {
  test("is listed, needs no port, and is given whsniff's requests", async (context) => {
    const { port, stick, start } = await plugged(context, UsbPort, Cc2531Stick);
    const [listed] = zigscope(["ports", "--format", "ndjson"], { env: port.env }).json();
    expect(listed).toMatchObject({ path: "usb:1-2.4", usbId: "0451:16ae", firmware: "cc2531" });
    const run = start("sniff", "--firmware", "cc2531", "--channel", "15", "--count", "2", "-e", "frame.time_relative");
    await run.says("listening");
    // Longer than a read waits, and across a wrap of the stick's clock.
    await sleep(400);
    for (const microseconds of [134_217_000, 134_219_000]) stick.hear(BEACON_REQUEST, microseconds);
    expect(await run.status).toBe(0);
    expect(run.lines.map(Number)).toEqual([0, expect.closeTo(0.002, 5)]);
    expect(stick.requests.join(" ")).toBe("c000 c504 c600 c600 c600 c900 d2000f d20100 d000 d100 c500");
  });

  test("that is missing, or has the coordinator image, is named so", async () => {
    const port = testPort(new UsbPort());
    const sniff = () => zigscope(["sniff", "--firmware", "cc2531", "--channel", "15"], { env: port.env });
    expect(sniff()).toMatchObject({ status: 2, stderr: expect.stringContaining("no CC2531 sniffer") });
    port.productId = 0x16a8;
    await port.plug(new Cc2531Stick());
    expect(sniff().stderr).toContain("runs a coordinator image");
    expect(port.connections).toBe(0);
  });

  test("says what to install when the usb package is missing, and all else works", () => {
    const env = { NODE_OPTIONS: testPort(new UsbPort()).env.NODE_OPTIONS };
    const { status, stderr } = zigscope(["sniff", "--firmware", "cc2531", "--channel", "15"], { env });
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('"npm install usb@3"') });
    expect(zigscope(["ports"], { env }).stderr).not.toContain("npm install");
    expect(zigscope(["sniff", "--replay", SAMPLE, "--count", "1"], { env }).status).toBe(0);
  });
});

test("-w never writes over the file that standard input comes from", () => {
  const file = join(scratchFolder(), "a.pcapng");
  copyFileSync(SAMPLE, file);
  const input = openSync(file, "r");
  onTestFinished(() => closeSync(input));
  const { status, stderr } = zigscope(["sniff", "--pipe", "-", "-w", file], { stdio: [input, "pipe", "pipe"] });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("would write over standard input") });
  expect(readFileSync(file).equals(readFileSync(SAMPLE))).toBe(true);
});

test("a UDP port that is held as ember-zli holds it gets the way round", async () => {
  const holder = createSocket("udp4");
  onTestFinished(() => void holder.close());
  await once(holder.bind(0, "127.0.0.1"), "listening");
  expect(zigscope(["sniff", "--udp", String(holder.address().port)]).stderr).toMatch(/ember-zli.*--firmware ember/);
});
