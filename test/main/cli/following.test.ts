// `sniff` finds the channel, goes with the network when it moves, and prints causes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bytes, u32 } from "../../../captures/samples/bytes.ts";
import { Hub } from "../../../captures/samples/hub.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { loadDecodingOptions, newCapture } from "../../../main/decoding-options.ts";
import { Engine } from "../../../main/engine.ts";
import { parseKeyText } from "../../../main/keys/key-file.ts";
import { ChannelFollower } from "../../../main/live/channel-follower.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { testPort } from "../../support/listening.ts";
import { SAMPLE } from "../../support/outside.ts";
import { until } from "../../support/pseudo-port.ts";
import { startZigscope } from "../../support/running-cli.ts";
import { EmberStick } from "../../support/simulated-ember.ts";
import { TcpPort } from "../../support/tcp-port.ts";

const OTHER_KEY = "00112233445566778899aabbccddeeff";

function framesOf(act, options = {}) {
  const net = new SyntheticNetwork(options);
  net.router();
  act(net);
  return net.frames;
}

const linkStatus = (options = {}) => framesOf((net) => new Hub(net).linkStatus(net.coordinator), options);
const order = (channel, options = {}, route = {}) =>
  framesOf((net) => net.zdp(net.coordinator, 0xfffd, 0x0038, bytes(1, u32(2 ** channel), "fe 01"), route), options);

async function plugged() {
  const port = testPort(new TcpPort());
  const stick = await port.plug(new EmberStick());
  const hear = (frames) => {
    for (const { buffer } of frames) stick.hear(buffer);
  };
  const onAir = (channel, frames, everyMs) => {
    const timer = setInterval(() => stick.channel === channel && hear(frames), everyMs);
    onTestFinished(() => clearInterval(timer));
  };
  const sniff = (...args) => startZigscope("sniff", "--port", port.path, "--firmware", "ember", ...args);
  return { port, stick, hear, onAir, sniff };
}

describe("with no --channel", () => {
  test("it takes the busiest Zigbee channel", async () => {
    const { stick, onAir, sniff } = await plugged();
    onAir(15, linkStatus({ pan: 0x1111 }), 300);
    onAir(23, linkStatus({ pan: 0x2222 }), 50);
    // MAC acks alone are busier, and may be Thread's.
    onAir(20, [{ buffer: bytes("02 00 0b 6b 0b") }], 10);
    const run = sniff("--count", "2");
    expect(await run.status).toBe(0);
    expect(run.stderr).toMatch(/taking channel 23, the busiest. Zigbee was also heard on 15\n.*listening.*channel 23/);
    expect(stick.receiving).toBe(false);
  });

  test.each([
    [["--key", SYNTHETIC_KEY], "where the key opens frames"],
    [["--network", "0x2222"], "where the network is"],
  ])("with %j it passes over a busier neighbour", async (args, reason) => {
    const { onAir, sniff } = await plugged();
    onAir(11, linkStatus({ pan: 0x1111, key: OTHER_KEY }), 20);
    onAir(15, linkStatus({ pan: 0x2222 }), 200);
    const run = sniff("--count", "1", ...args);
    expect(await run.status).toBe(0);
    expect(run.stderr).toContain(`taking channel 15, ${reason}`);
  });

  test("it takes the channel of the key file, unless one is given", async () => {
    const { port, stick, sniff } = await plugged();
    const file = join(port.folder, "configuration.yaml");
    writeFileSync(file, "advanced:\n  channel: 25\n");
    const run = sniff("--keys", file, "--duration", "0.1");
    expect(await run.status).toBe(0);
    expect(run.stderr).toMatch(/taking channel 25 from configuration.yaml\n.*listening.*channel 25/);
    await sniff("--keys", file, "--channel", "12").says("listening");
    expect(stick.channel).toBe(12);
  });

  test.each([
    [{ channel: 20, network_key: { key: OTHER_KEY } }, 20],
    [{ network_info: { channel: 15, network_key: { key: OTHER_KEY } } }, 15],
    [{ channel: 0, network_key: { key: OTHER_KEY } }, undefined],
  ])("the backup %j gives channel %s", async (backup, channel) => {
    expect((await parseKeyText(JSON.stringify(backup), "backup.json", () => {})).channel?.number).toBe(channel);
  });
});

describe("when the network orders a change of channel", () => {
  test("sniff goes with it and says so, also when it prints nothing", async () => {
    const { port, stick, hear, sniff } = await plugged();
    const file = join(port.folder, "out.pcapng");
    const frames = order(25);
    const run = sniff("--channel", "15", "--key", SYNTHETIC_KEY, "-q", "-w", file, "--count", `${frames.length + 1}`);
    await run.says("listening");
    hear(frames);
    await until(() => stick.channel === 25);
    hear(linkStatus());
    expect(await run.status).toBe(0);
    expect(run.stderr.match(/is moving from channel 15 to 25 \(frame 1\); following it/g)).toHaveLength(1);
    expect(zigscope(["decode", file, "-e", "wpan-tap.ch_num"]).lines).toEqual([...frames.map(() => "15"), "25"]);
    expect(stick.resets).toBe(1);
  });

  test("so does the app, and it comes back there after an unplugging", async () => {
    const { port, stick, hear } = await plugged();
    const engine = new Engine("browser", scratchFolder());
    onTestFinished(() => engine.stop());
    const { live, keys } = engine.api;
    await live.start({ ...live.choices(), port: port.path, firmware: "ember", channel: 15 });
    await keys.paste(SYNTHETIC_KEY);
    hear(order(20));
    await until(() => stick.channel === 20 && live.state().capture.status.description.endsWith("channel 20"));
    expect(engine.workspace.state().notices.at(-1).message).toContain("is moving from channel 15 to 20");
    await port.unplug();
    const returned = await port.plug(new EmberStick());
    await until(() => returned.channel === 20);
  });

  async function following(networks = []) {
    const capture = newCapture(await loadDecodingOptions({ keys: [SYNTHETIC_KEY] }, () => {}));
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const tunings = [];
    const follower = new ChannelFollower(15, { tune: (channel) => tunings.push(channel), notice: () => {} }, networks);
    const hear = (frames, seconds) => {
      for (const frame of frames) {
        capture.append(frame);
        follower.hear(capture);
      }
      vi.advanceTimersByTime(1000 * seconds);
    };
    return { tunings, hear };
  }

  test("it stays where the network is heard, and goes back from where it is not", async () => {
    const { tunings, hear } = await following();
    hear(order(25), 10);
    hear(linkStatus({ channel: 25 }), 100);
    expect(tunings).toEqual([25]);
    hear(order(20, { channel: 25 }), 40);
    expect(tunings).toEqual([25, 20]);
    hear([], 10);
    expect(tunings).toEqual([25, 20, 25]);
  });

  test.each([
    ["a neighbour's order", order(25, { pan: 0x1111, key: OTHER_KEY }), []],
    ["one with no security", order(25, {}, { unsecured: true }), []],
    ["one to a channel that does not exist", order(27), []],
    ["one of another network than that named", order(25), [0x1111]],
  ])("%s is not followed", async (_, frames, networks) => {
    const { tunings, hear } = await following(networks);
    hear(frames, 10);
    expect(tunings).toEqual([]);
  });
});

test("--causes prints the causes that check gives, each with its time, and -w still saves every frame", () => {
  const file = join(scratchFolder(), "all.pcapng");
  const replay = ["sniff", "--replay", SAMPLE, "--speed", "max", "--causes"];
  const news = zigscope([...replay, "--format", "ndjson", "-w", file]).json();
  const causes = zigscope(["check", file, "--format", "ndjson"])
    .json()
    .filter(({ cause, severity }) => cause === null && severity !== "note");
  const facts = ({ code, frame, time, device }) => ({ code, frame, time, device });
  expect(causes.length).toBeGreaterThan(0);
  expect(news.map(facts)).toEqual(causes.map(facts).sort((a, b) => a.frame - b.frame));
  expect(zigscope(replay, { env: { TZ: "Asia/Tokyo" } }).lines[0]).toMatch(
    /^2025-06-15 03:09:01 {2}error +Command refused: GU10 White \(0x7e05\) {2}\[default-response-error, frame 845\]$/,
  );
});
