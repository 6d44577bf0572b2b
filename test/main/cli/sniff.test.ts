import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { beacon } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { CaptureEncoder } from "../../../captures/write/encoder.ts";
import { launcherText } from "../../../main/live/extcap-install.ts";
import { CLI, scratchFolder, zigscope } from "../../support/cli.ts";
import { testPort } from "../../support/listening.ts";
import { needs, SAMPLE } from "../../support/outside.ts";
import { until } from "../../support/pseudo-port.ts";
import { startProgram, startZigscope } from "../../support/running-cli.ts";
import { NxpStick } from "../../support/simulated-sticks.ts";

const BEACON_REQUEST = bytes("03 08 09 ff ff ff ff 07 4b 0c");
const REPLAY = ["sniff", "--replay", SAMPLE, "--speed", "max"];

describe("with a simulated NXP stick", () => {
  beforeEach((context) => void needs(context, "socat"));

  async function sniff(...args) {
    const port = testPort();
    const stick = await port.plug(new NxpStick());
    const file = join(port.folder, "out.pcapng");
    const run = startZigscope("sniff", "--port", port.path, "--channel", "15", "-w", file, ...args);
    await run.says("listening");
    return { port, stick, file, run };
  }

  test("sniff stops at --count, and tshark reads the file's channel, signal and times with no options", async (context) => {
    const tshark = needs(context, "tshark");
    const { stick, file, run } = await sniff("--count", "2");
    for (const microseconds of [1_000_000, 1_250_000, 1_300_000]) stick.hear(BEACON_REQUEST, microseconds);
    expect(await run.status).toBe(0);
    expect(run.lines).toEqual([
      expect.stringMatching(/1 +0\.000000 .*Beacon Request/),
      expect.stringMatching(/2 +0\.250000 /),
    ]);
    expect(stick.receiving).toBe(false);
    const fields = ["frame.time_relative", "wpan-tap.ch_num", "wpan-tap.rss", "wpan-tap.lqi", "wpan.fcs_ok"];
    const read = execFileSync(tshark, ["-r", file, "-T", "fields", ...fields.flatMap((field) => ["-e", field])], {
      stdio: "pipe",
    });
    expect(String(read).replaceAll("True", "1")).toBe("0.000000000\t15\t-60\t110\t1\n0.250000000\t15\t-60\t110\t1\n");
  });

  test("a key heard on the air opens the frames after it, and Ctrl+C turns the radio off", async () => {
    const { stick, run } = await sniff();
    for (const frame of busyNetwork({ frames: 60, devices: 1 })) stick.hear(frame.buffer);
    await until(() => run.lines.length === 60);
    expect(run.lines.join("\n")).toContain("Lumara");
    run.child.kill("SIGINT");
    expect(await run.status).toBe(0);
    expect(stick.receiving).toBe(false);
    expect(run.stderr).toMatch(/60 frames, 0 with a bad FCS; [\d,]+ bytes received, 0 skipped/);
  });

  test("after kill -9 the file has every frame that was printed", async () => {
    const { stick, file, run } = await sniff();
    for (let count = 0; count < 300; count++) stick.hear(BEACON_REQUEST);
    await until(() => run.lines.length === 300);
    run.child.kill("SIGKILL");
    await run.status;
    expect(zigscope(["decode", file])).toMatchObject({ status: 0, stderr: "", lines: { length: 300 } });
  });

  test("a reader that goes away stops it in good order", async () => {
    const { stick, run } = await sniff();
    run.child.stdout.destroy();
    stick.hear(BEACON_REQUEST);
    expect(await run.status).toBe(0);
    expect(stick.receiving).toBe(false);
  });

  test("--duration ends a quiet run, with advice", async () => {
    const { run } = await sniff("--duration", "0.2");
    expect(await run.status).toBe(0);
    expect(run.stderr).toContain("nothing heard on channel 15");
  });

  test("survey finds the network on its channel, and puts no queued frame on the next", async () => {
    const port = testPort();
    const stick = await port.plug(new NxpStick());
    const net = new SyntheticNetwork({ pan: 0x1234, extendedPan: "02:00:00:00:00:00:be:ef" });
    beacon(net, net.coordinator);
    net.zcl(net.router(), net.coordinator, 0x0006, "18 01 0a 0000 10 01");
    const traffic = () => {
      for (const { buffer } of net.frames) stick.hear(buffer);
    };
    // Each reply is followed by traffic of the channel that the stick was on before the command.
    const input = stick.input.bind(stick);
    stick.input = (chunk) => {
      const wasOn = stick.channel;
      input(chunk);
      if (wasOn === 20) traffic();
    };
    const timer = setInterval(() => stick.channel === 20 && traffic(), 5);
    onTestFinished(() => clearInterval(timer));

    const run = startZigscope("survey", "--port", port.path, "--dwell", "0.15", "--format", "ndjson");
    expect(await run.status).toBe(0);
    const channels = run.lines.map((line) => JSON.parse(line));
    expect(channels.map(({ channel }) => channel)).toEqual([
      11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26,
    ]);
    expect(channels.filter(({ frames }) => frames > 0)).toMatchObject([
      {
        channel: 20,
        networks: [{ pan: 0x1234, extendedPan: "02:00:00:00:00:00:be:ef", zigbee: true, devices: 2, rssi: -60 }],
      },
    ]);
    expect(stick.receiving).toBe(false);
  });

  test("once installed as an extcap, tshark captures from the stick", async (context) => {
    const tshark = needs(context, "tshark");
    const port = testPort();
    const stick = await port.plug(new NxpStick());
    const home = join(port.folder, "it's home");
    const env = { HOME: home, XDG_CONFIG_HOME: join(home, ".config") };
    expect(zigscope(["extcap", "install"], { env }).status).toBe(0);
    const settings = ["-o", `extcap.zigscope.port:${port.path}`, "-o", "extcap.zigscope.channel:25"];
    const run = startProgram(
      tshark,
      ["-i", "zigscope", ...settings, "-c", "3", "-T", "fields", "-e", "wpan-tap.ch_num", "-e", "wpan.cmd"],
      env,
    );
    const timer = setInterval(() => stick.hear(BEACON_REQUEST), 20);
    onTestFinished(() => clearInterval(timer));
    expect(await run.status, run.stderr).toBe(0);
    expect(run.lines).toEqual(["25\t0x07", "25\t0x07", "25\t0x07"]);
    await until(() => !stick.receiving);
    expect(zigscope(["extcap", "uninstall"], { env }).stdout).toContain("Removed");
  });
});

test.each([[[]], [["-V"]], [["--format", "csv"]], [["-e", "frame.number", "-e", "zbee_nwk.src"]]])(
  "sniff prints as decode does, with %j",
  (options) => {
    const args = ["--key", SYNTHETIC_KEY, ...options];
    const sniffed = zigscope([...REPLAY, "--count", "45", ...args]);
    expect(sniffed.lines.length).toBeGreaterThanOrEqual(45);
    expect(sniffed.lines).toEqual(zigscope(["decode", SAMPLE, ...args]).lines.slice(0, sniffed.lines.length));
  },
);

test.each(["zcl.temperature_measurement.measured_value > 23", 'transaction.outcome == "unanswered"'])(
  "-Y %s picks the frames that it picks in decode, and -w still saves them all",
  (filter) => {
    const file = join(scratchFolder(), "all.pcapng");
    const sniffed = zigscope([...REPLAY, "-Y", filter, "-w", file]);
    expect(sniffed.lines.length).toBeGreaterThan(0);
    expect(sniffed.lines).toEqual(zigscope(["decode", file, "-Y", filter]).lines);
    expect(sniffed.stderr).toContain("holds a key to your network");
    expect(zigscope(["decode", file]).lines).toHaveLength(2223);
  },
);

test("pcap on a pipe is printed while the pipe is still open", async () => {
  const encoder = new CaptureEncoder("pcap", { bare: true });
  const run = startZigscope("sniff", "--pipe", "-", "--count", "21");
  const frames = [...busyNetwork({ frames: 21 })];
  for (const frame of frames.slice(0, 20)) encoder.add(frame);
  run.child.stdin.write(encoder.take());
  await until(() => run.lines.length === 20);
  encoder.add(frames[20]);
  run.child.stdin.write(encoder.take());
  expect(await run.status).toBe(0);
  expect(run.lines).toHaveLength(21);
});

test("a named pipe that has gone quiet does not keep it from stopping", async (context) => {
  const pipe = join(scratchFolder(), "pipe");
  execFileSync(needs(context, "mkfifo"), [pipe]);
  const run = startZigscope("sniff", "--pipe", pipe);
  const writer = await open(pipe, "w");
  onTestFinished(() => writer.close());
  const net = new SyntheticNetwork();
  net.raw("02 00 01");
  await writer.write(net.pcapng());
  await until(() => run.lines.length === 1);
  run.child.kill("SIGTERM");
  expect(await run.status).toBe(0);
});

test("-w - writes a capture that decode reads", async () => {
  const run = startZigscope(...REPLAY, "--count", "30", "-w", "-");
  expect(await run.status).toBe(0);
  expect(zigscope(["decode", "-"], { input: run.bytes }).lines).toHaveLength(30);
});

test("--rotate and --keep leave the newest files", () => {
  const folder = scratchFolder();
  const { status, stdout } = zigscope([
    ...REPLAY,
    "-q",
    "-w",
    join(folder, "home.pcapng"),
    "--rotate",
    "0.05",
    "--keep",
    "2",
  ]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  expect(readdirSync(folder)).toEqual(["home-00004.pcapng", "home-00005.pcapng"]);
});

test("a full disk stops it with a clear message", (context) => {
  if (!existsSync("/dev/full")) context.skip("this system has no /dev/full");
  const { status, stderr } = zigscope([...REPLAY, "-w", "/dev/full"]);
  expect(status).toBe(2);
  expect(stderr).toContain("the disk is full. Sniffing has stopped");
});

test("a file that can grow no further ends on a whole frame", async (context) => {
  const file = join(scratchFolder(), "out.pcapng");
  const limited = ["-c", 'ulimit -f 200 && exec "$@"', "sh", process.execPath, CLI];
  const run = startProgram(needs(context, "sh"), [...limited, ...REPLAY, "-q", "-w", file]);
  expect(await run.status).toBe(2);
  expect(run.stderr).toContain("the frames before that are saved");
  const saved = zigscope(["decode", file]);
  expect(saved.stderr).toBe("");
  expect(saved.lines.length).toBeGreaterThanOrEqual(500);
});

test("a sniffer that cannot start leaves an earlier file alone, and a replay is never written over", () => {
  const file = join(scratchFolder(), "earlier.pcapng");
  writeFileSync(file, "earlier");
  const missing = zigscope(["sniff", "--port", "no-such-port", "--channel", "11", "-w", file]);
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining("there is no port no-such-port") });
  expect(zigscope(["sniff", "--replay", file, "-w", file]).stderr).toContain("would write over");
  expect(readFileSync(file, "utf8")).toBe("earlier");
});

test.each([
  [[], "say where to listen"],
  [["--port", "no-such-port"], "there is no port no-such-port"],
  [["--replay", SAMPLE, "--causes", "-w", "-"], "would both write"],
  [["--port", "no-such-port", "--channel", "27"], "from 11 to 26"],
  [["--replay", SAMPLE, "--udp", "17754"], "cannot be used with"],
  [["--replay", SAMPLE, "--speed", "-1"], "above 0"],
  [["--replay", SAMPLE, "--rotate", "5"], "--rotate needs -w"],
  [["--udp", "70000"], "must be a port"],
])("sniff %j is refused", (args, message) => {
  expect(zigscope(["sniff", ...args])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("the Windows launcher quotes its paths", () => {
  expect(launcherText(["C:\\Program Files\\node.exe", "C:\\100%\\cli.cjs"], true)).toContain(
    '"C:\\Program Files\\node.exe" "C:\\100%%\\cli.cjs" extcap %*\r\n',
  );
});
