import { createRequire } from "node:module";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { blankFrame } from "../../../captures/frame.ts";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { AshLink } from "../../../captures/sniffers/firmwares/ash.ts";
import { Ember } from "../../../captures/sniffers/firmwares/ember.ts";
import { Scanner } from "../../../captures/sniffers/scanner.ts";
import { listen, testPort } from "../../support/listening.ts";
import { needs } from "../../support/outside.ts";
import { until } from "../../support/pseudo-port.ts";
import { ashFrame, EmberStick } from "../../support/simulated-ember.ts";
import { TcpPort } from "../../support/tcp-port.ts";

const BEACON_REQUEST = bytes("03 08 09 ff ff ff ff 07 4b 0c");
const RESET_DONE = "1a c1 02 0b 0a 52 7e";
const AIR = [...busyNetwork({ frames: 40, devices: 3 })].map((frame) => frame.buffer);
const PAYLOADS = AIR.map((frame) => frame.subarray(0, -2).toString("hex"));

async function sniff(stick = new EmberStick(), port = testPort(new TcpPort())) {
  await port.plug(stick);
  return { port, stick, ...listen({ kind: "serial", port: port.path, channel: 20, firmware: "ember" }) };
}

// The reset and its answer are as zigpy's bellows and zigbee-herdsman have them.
test("ASH frames have the right CRC, whitening and numbers", () => {
  const link = new AshLink();
  expect(link.reset()).toEqual(bytes("1a c0 38 bc 7e"));
  expect(link.receive(bytes(RESET_DONE))).toEqual({ kind: "resetDone" });
  expect(link.outgoing([0x00, 0x00, 0x00, 0x04])()).toEqual(bytes("00 42 21 a8 50 ed 2c 7e"));
  expect(link.receive(ashFrame(0x01, bytes("42 a1 a8")))).toEqual({
    kind: "data",
    data: bytes("00 80 00"),
    respond: bytes("81 60 59 7e"),
  });
});

test("a stream is read alike wherever it is split, through flow control, a cancelled frame and a repeat", () => {
  const stick = new EmberStick(4);
  const [first, second, third] = AIR.slice(0, 3).map((frame) => stick.wrap(frame));
  const stream = bytes(
    RESET_DONE,
    first.subarray(0, 9),
    "13 11",
    first.subarray(9),
    "55 66 1a",
    second,
    ashFrame(0x18, bytes("00 00 00")),
    third,
  );
  for (let split = 0; split <= stream.length; split++) {
    const ember = new Ember();
    const heard = { frames: [], sent: "", skipped: 0 };
    const frame = blankFrame();
    const take = (message) => {
      const { kind, respond = [] } = ember.read(message, frame);
      if (kind === "frame") heard.frames.push(Buffer.from(frame.buffer).toString("hex", frame.start, frame.end));
      heard.sent += Buffer.from(respond).toString("hex");
    };
    const scanner = new Scanner(ember, take, () => heard.skipped++);
    scanner.push(stream.subarray(0, split));
    scanner.settle();
    scanner.push(stream.subarray(split));
    scanner.finish();
    const [ack1, ack2, ack3] = ["8160597e", "82503a7e", "83401b7e"];
    expect(heard).toEqual({ frames: PAYLOADS.slice(0, 3), sent: ack1 + ack2 + ack2 + ack3, skipped: 0 });
  }
});

test.each([4, 5, 7, 8, 13, 14, 19])("EZSP %i is started, heard and ended, with no other command", async (version) => {
  const { stick, port, frames, status, phase, stop } = await sniff(new EmberStick(version));
  await phase("listening");
  expect(status.description).toBe(`EmberZNet on ${port.path}, channel 20`);
  stick.hear(BEACON_REQUEST);
  for (const frame of AIR) stick.hear(frame);
  await until(() => frames.length === 41);
  expect(frames[0]).toMatchObject({ hex: "030809ffffffff07", channel: 20, fcs: "good", rssi: -60, lqi: 110 });
  expect(frames.slice(1).map(({ hex }) => hex)).toEqual(PAYLOADS);
  await stop();
  expect(stick.commands).toEqual([...(version === 4 ? [] : [0x00]), 0x00, 0x83, 0x8a, 0x84]);
  expect(stick).toMatchObject({ receiving: false, resets: 1 });
  expect(status).toMatchObject({ skippedBytes: 0, losses: 0 });
});

test("frames that are damaged or lost on the line come again, once each and in order", async () => {
  const stick = new EmberStick();
  let count = 0;
  stick.ackTimeoutMs = 100;
  stick.spoil = (frame) => {
    if (++count % 11 === 0) return bytes();
    return count % 7 === 0 ? bytes(frame.subarray(0, 3), frame.subarray(4)) : frame;
  };
  const { frames, phase, stop } = await sniff(stick);
  await phase("listening");
  for (const frame of AIR) stick.hear(frame);
  await until(() => frames.length >= AIR.length);
  await stop();
  expect(frames.map(({ hex }) => hex)).toEqual(PAYLOADS);
  expect(stick.repeats).toBeGreaterThan(0);
});

test("a command that is lost on the line is sent again", async () => {
  const stick = new EmberStick();
  const input = stick.input.bind(stick);
  let chunks = 0;
  stick.input = (chunk) => ++chunks !== 2 && input(chunk);
  await (await sniff(stick)).phase("listening");
  expect(stick).toMatchObject({ channel: 20, resets: 1, commands: [0x00, 0x00, 0x83, 0x8a] });
});

test("a chip that announces its own boot just before it obeys the reset is started", async () => {
  const stick = new EmberStick();
  const input = stick.input.bind(stick);
  stick.input = (reset) => {
    stick.restart(0x02);
    stick.input = () => {
      stick.input = input;
      input(reset);
    };
  };
  await (await sniff(stick)).phase("listening");
  expect(stick).toMatchObject({ channel: 20, receiving: true });
});

test("an overflow in the stick is counted and said", async () => {
  const { stick, frames, status, notices, phase } = await sniff(Object.assign(new EmberStick(), { room: 3 }));
  await phase("listening");
  for (const frame of AIR) stick.hear(frame);
  await until(() => frames.length === AIR.length - stick.dropped);
  stick.hear(BEACON_REQUEST);
  await until(() => status.losses === 1);
  expect(notices).toEqual([expect.stringContaining("the stick has dropped frames")]);
});

test("a stick that restarts is started again, but not for ever", async () => {
  const { stick, notices, status, finished, phase } = await sniff();
  await phase("listening");
  for (const restarts of [1, 2]) {
    stick.restart(0x03);
    await until(() => stick.channel === 20);
    expect(status.losses).toBe(restarts);
  }
  expect(notices[0]).toMatch(/has restarted/);
  stick.restart(0x03);
  await expect(finished).rejects.toThrow(/keeps restarting. Another program may be using it/);
  expect(stick.resets).toBe(3);
});

test("an image without mfglib, and a version that is not known, are named", async () => {
  const without = await sniff(Object.assign(new EmberStick(), { hasMfglib: false }));
  await expect(without.finished).rejects.toThrow(/without the manufacturing library/);
  const newer = await sniff(new EmberStick(20));
  await expect(newer.finished).rejects.toThrow(/EZSP version 20, and zigscope knows 4 to 19/);
  expect(newer.stick.commands).toEqual([0x00]);
});

test("a stick on the network is not even connected to until its firmware is named", async () => {
  const port = testPort(new TcpPort());
  await port.plug(new EmberStick());
  const { finished } = listen({ kind: "serial", port: port.path, channel: 20 });
  await expect(finished).rejects.toThrow(/may be running a network, so nothing was sent.*--firmware ember/);
  expect(port.connections).toBe(0);
});

test("an address that is wrong, or where nothing listens, is named", async () => {
  const port = testPort(new TcpPort());
  await port.plug(new EmberStick());
  await port.unplug();
  const start = (address) => listen({ kind: "serial", port: address, channel: 20, firmware: "ember" }).finished;
  await expect(start(port.path)).rejects.toThrow(/cannot connect to tcp:.*nothing listens there/);
  await expect(start("tcp://127.0.0.1")).rejects.toThrow(/needs a host and a port/);
});

describe("on a pseudo-terminal", () => {
  beforeEach((context) => void needs(context, "socat"));

  test("probing never resets it, and ends with the way to name it", async () => {
    const port = testPort();
    const stick = await port.plug(new EmberStick());
    const { finished } = listen({ kind: "serial", port: port.path, channel: 20, baudRate: 115_200 });
    const { message } = await finished.catch((error) => error);
    expect(message).toMatch(/is silent.*--firmware ember/);
    expect(message).not.toContain("FT232");
    expect(stick).toMatchObject({ resets: 0, commands: [] });
  });

  test.each([13, 14, 19])("zigbee-herdsman's own host drives the simulator, as EZSP %i", async (version) => {
    const herdsman = (path) => createRequire(import.meta.url)(`zigbee-herdsman/dist/${path}.js`);
    const silent = () => {};
    herdsman("utils/logger").setLogger({ debug: silent, info: silent, warning: silent, error: silent });
    const port = testPort();
    const stick = await port.plug(new EmberStick(version));
    const { AdapterTransport } = herdsman("adapter/transport");
    const transport = new AdapterTransport({ path: port.path, baudRate: 115_200 });
    const ezsp = new (herdsman("adapter/ember/ezsp/ezsp").Ezsp)(transport);
    onTestFinished(() => ezsp.stop().then(() => transport.close()));
    const heard = [];
    ezsp.ezspMfglibRxHandler = (lqi, rssi, frame) =>
      heard.push({ lqi, rssi, hex: frame.toString("hex", 0, frame.length - 2) });

    expect(await ezsp.start()).toBe(0);
    expect(await ezsp.ezspVersion(4)).toEqual([version, 2, 0x7450]);
    await ezsp.ezspVersion(version);
    ezsp.setProtocolVersion(version);
    expect(await ezsp.mfglibInternalStart(true)).toBe(0);
    expect(await ezsp.mfglibInternalSetChannel(25)).toBe(0);
    for (const frame of AIR) stick.hear(frame);
    await until(() => heard.length === AIR.length);
    expect(heard).toEqual(PAYLOADS.map((hex) => ({ lqi: 110, rssi: -60, hex })));
    expect(stick).toMatchObject({ channel: 25, failed: false });
    expect(await ezsp.mfglibInternalEnd()).toBe(0);
    expect(stick.receiving).toBe(false);
  });
});
