import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { bytes } from "../../../captures/samples/bytes.ts";
import { openingFault } from "../../../captures/sniffers/port-faults.ts";
import { SerialLine } from "../../../captures/sniffers/serial-line.ts";
import { listen, testPort } from "../../support/listening.ts";
import { needs } from "../../support/outside.ts";
import { until } from "../../support/pseudo-port.ts";
import { RcpStick } from "../../support/simulated-rcp.ts";
import {
  DeadStick,
  JeromeStick,
  NrfStick,
  NxpStick,
  SensniffStick,
  TiStick,
  ZigateCoordinator,
} from "../../support/simulated-sticks.ts";

const BEACON_REQUEST = bytes("03 08 09 ff ff ff ff 07 4b 0c");
const ACK = bytes("02 00 0b 6b 0b");

async function sniff(stick, settings = {}) {
  const port = testPort();
  await port.plug(stick);
  return { port, stick, ...listen({ kind: "serial", port: port.path, channel: 20, ...settings }) };
}

describe("on a pseudo-terminal, which has no DTR or RTS", () => {
  beforeEach((context) => void needs(context, "socat"));

  test.each([
    ["NXP JennicSniffer", NxpStick, -60],
    ["sensniff", SensniffStick, -60],
    ["Jerome-PS JN516xSniffer", JeromeStick, Number.NaN],
    ["nRF Sniffer for 802.15.4", NrfStick, -60],
    ["TI Packet Sniffer 2", TiStick, -60],
    ["OpenThread RCP", RcpStick, -60],
  ])("%s is found by probing, tuned, heard and turned off", async (title, Simulator, rssi) => {
    const { port, stick, frames, status, phase, stop } = await sniff(new Simulator());
    await phase("listening");
    await until(() => stick.receiving);
    expect(status.description).toBe(`${title} on ${port.path}, channel 20`);
    expect(stick.channel).toBe(20);

    stick.hear(BEACON_REQUEST, 1_000_000);
    stick.hear(ACK, 1_001_024);
    await until(() => frames.length === 2);
    expect(frames).toMatchObject([
      { hex: "030809ffffffff07", channel: 20, fcs: "good", rssi },
      { hex: "02000b", channel: 20, fcs: "good", rssi },
    ]);
    expect(Math.abs(frames[0].time - Date.now() / 1000)).toBeLessThan(60);
    await stop();
    if (Simulator !== SensniffStick) {
      expect(frames[1].time - frames[0].time).toBeCloseTo(0.001024, 5);
      await until(() => !stick.receiving);
    }
    expect(stick.received.toString("latin1")).not.toMatch(/BRQ|SBQ/);
  });

  test("an NXP stick is sent set channel, receiver on and receiver off, and nothing else", async () => {
    const { stick, phase, stop } = await sniff(new NxpStick(), { channel: 11 });
    await phase("listening");
    await stop();
    const commands = stick.received.toString("hex").match(/.{14}/g);
    expect([...new Set(commands)]).toEqual(["000104000bf104", "0001040101fa04", "0001040100fb04"]);
  });

  test("frames of a stick left running are kept, with no channel until the stick confirms one", async () => {
    const running = Object.assign(new NxpStick(), { receiving: true, channel: 25 });
    const inFlight = [BEACON_REQUEST, ACK];
    running.beforeReply = () => {
      if (inFlight.length > 0) running.hear(inFlight.shift());
      return true;
    };
    const { frames, phase } = await sniff(running);
    await phase("listening");
    expect(frames).toMatchObject([
      { hex: "030809ffffffff07", channel: -1 },
      { hex: "02000b", channel: 20 },
    ]);
  });

  test("an nRF sniffer that cannot tell its channel works when it is named", async () => {
    const stick = Object.assign(new NrfStick(), { beforeReply: () => false });
    await (await sniff(stick, { firmware: "nrf" })).phase("listening");
    expect(stick).toMatchObject({ channel: 20, receiving: true });
  });

  test.each([
    [0x30, 0x0108, 0x04],
    [0x50, 0x0108, 0x08],
    [0x30, 0x0109, 0x0d],
    [0x50, 0x010a, 0x12],
    [0x21, 0x0108, 0x00],
  ])("TI's firmware %i, version %i, is given PHY %i", async (firmwareId, version, phyIndex) => {
    const stick = Object.assign(new TiStick(), { firmwareId, version, phyIndex });
    await (await sniff(stick, { firmware: "ti" })).phase("listening");
    expect(stick).toMatchObject({ channel: 20, receiving: true });
  });

  test("TI's overflow messages are counted, and said once", async () => {
    const { stick, status, notices, phase } = await sniff(new TiStick(), { firmware: "ti" });
    await phase("listening");
    stick.output(bytes("40 53 c1 01 00 01 40 45", "40 53 c1 01 00 01 40 45"));
    await until(() => status.losses === 2);
    expect(notices).toEqual([expect.stringContaining("the stick has dropped frames")]);
  });

  test("an older RCP's times are read, and after a restart it is started again", async () => {
    const { stick, frames, status, phase, stop } = await sniff(new RcpStick(true), { firmware: "rcp" });
    await phase("listening");
    stick.hear(ACK, 1_000_900);
    stick.hear(ACK, 1_002_100);
    stick.restart();
    await until(() => stick.receiving);
    expect(frames[1].time - frames[0].time).toBeCloseTo(0.0012, 5);
    await stop();
    expect(status.losses).toBe(1);
    expect(stick).toMatchObject({ channel: 20, receiving: false, transmitted: false });
  });

  test("a lost reply is asked for again", async () => {
    const stick = new NxpStick();
    let replies = 0;
    stick.beforeReply = () => ![1, 3].includes(++replies);
    await (await sniff(stick)).phase("listening");
    expect(stick).toMatchObject({ channel: 20, receiving: true });
  });

  test("a stick that is stuck in a cut command is freed", async () => {
    const stick = new NxpStick();
    stick.input(bytes("00 01 ff"));
    await (await sniff(stick)).phase("listening");
    expect(stick).toMatchObject({ channel: 20, receiving: true });
  });

  test("a stick that sends frames and hears no command is used, with a warning", async () => {
    const stick = Object.assign(new NxpStick(), { receiving: true });
    stick.input = () => stick.hear(ACK);
    const { frames, notices, phase } = await sniff(stick);
    await phase("listening");
    expect(frames[0]).toMatchObject({ hex: "02000b", channel: -1 });
    expect(notices[0]).toMatch(/answers no command.*RX pin/);
  });

  test("bytes, frames, bad FCS and skipped bytes are counted apart", async () => {
    const { stick, status, phase } = await sniff(new NxpStick());
    await phase("listening");
    const before = status.bytes;
    stick.output(bytes("00 01 8b 80 00 00 00 00 00 7f"));
    stick.hear(BEACON_REQUEST);
    stick.hear(bytes("02 00 0b 6b 0a"));
    await until(() => status.frames === 2);
    expect(status).toMatchObject({ bytes: before + 10 + 25 + 20, badFcs: 1, skippedBytes: 10 });
  });

  test("unplugging keeps everything, says so, and resumes on the same channel", async () => {
    const { port, stick, frames, notices, phase } = await sniff(new NxpStick());
    await phase("listening");
    stick.hear(BEACON_REQUEST, 900_000_000);
    await until(() => frames.length === 1);
    await port.unplug();
    await phase("unplugged");
    const returned = await port.plug(new NxpStick());
    await phase("listening");
    returned.hear(ACK, 16);
    await until(() => frames.length === 2);
    expect(returned.channel).toBe(20);
    expect(frames[1].time).toBeGreaterThan(frames[0].time);
    expect(notices).toEqual([expect.stringMatching(/was unplugged.*kept/), expect.stringMatching(/is back/)]);
  });

  test("a sniffer stops cleanly while its stick is unplugged in mid-stream", async () => {
    const { port, stick, status, phase, stop } = await sniff(new NxpStick());
    await phase("listening");
    for (let count = 0; count < 20_000; count++) stick.hear(ACK);
    await until(() => status.frames > 0);
    await port.unplug();
    await phase("unplugged");
    await stop();
    expect(status.phase).toBe("stopped");
  });

  test("a quiet channel is named, and a stick that was reset is started again", async () => {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    onTestFinished(() => void vi.useRealTimers());
    const { stick, notices, phase } = await sniff(new NxpStick());
    await phase("listening");
    Object.assign(stick, { receiving: false, channel: undefined });
    vi.advanceTimersByTime(20_000);
    await until(() => notices.length > 0);
    expect(notices[0]).toMatch(/nothing heard on channel 20.*Survey/);
    expect(stick).toMatchObject({ receiving: true, channel: 20 });
  });

  test("a port that is in use is named so, and its user is left alone", async () => {
    const { port, stick, frames, phase } = await sniff(new NxpStick());
    await phase("listening");
    const second = listen({ kind: "serial", port: port.path, channel: 11 });
    await expect(second.finished).rejects.toThrow(/is in use by .*second stick/);
    stick.hear(ACK);
    await until(() => frames.length === 1);
    expect(stick.channel).toBe(20);
  });

  test("ZiGate's coordinator image is named, with the cure", async () => {
    const { finished } = await sniff(new ZigateCoordinator());
    await expect(finished).rejects.toThrow(/ZiGate's coordinator protocol.*spare stick: Flash the sniffer image/);
  });

  test("silence is told from bytes that make no sense", async () => {
    const silent = await sniff(new DeadStick(), { firmware: "nxp" });
    await expect(silent.finished).rejects.toThrow(/is silent: no answer from NXP JennicSniffer.*1,000,000 baud/);
    const babbler = new DeadStick();
    babbler.input = () => babbler.output(bytes("fe 80 fe"));
    const garbled = await sniff(babbler, { firmware: "jerome" });
    await expect(garbled.finished).rejects.toThrow(/sent \d+ bytes, but not as Jerome-PS/);
  });

  test("an adapter that stays below 1 Mbaud is named", async () => {
    const slow = vi.spyOn(SerialLine.prototype, "setBaudRate").mockImplementation(async (rate) => rate <= 921_600);
    onTestFinished(() => slow.mockRestore());
    const { finished } = await sniff(new DeadStick(), { firmware: "nxp" });
    await expect(finished).rejects.toThrow(/cannot run at 1,000,000 baud.*FT232/);
  });

  test("a missing port and an ordinary file are refused", async () => {
    const { path, folder } = testPort();
    await expect(listen({ kind: "serial", port: path, channel: 11 }).finished).rejects.toThrow(
      /there is no port .*zigscope ports/,
    );
    const file = join(folder, "notes.txt");
    writeFileSync(file, "");
    await expect(listen({ kind: "serial", port: file, channel: 11 }).finished).rejects.toThrow(/is not a serial port/);
  });
});

test.each([
  ["linux", "Error: Permission denied, cannot open /dev/ttyUSB0", /no permission.*usermod -aG dialout/],
  ["linux", "Error Resource temporarily unavailable Cannot lock port", /in use by another program/],
  ["darwin", "Error: Resource busy, cannot open /dev/cu.usbserial", /in use by another program/],
  ["win32", "Opening COM4: Access denied", /in use by another program/],
  ["win32", "Opening COM4: File not found", /there is no port/],
])("on %s, “%s” gets its cause and cure", (platform, message, expected) => {
  expect(openingFault("PORT", new Error(message), platform).message).toMatch(expected);
});
