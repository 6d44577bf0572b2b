// Nordic's nRF Sniffer for 802.15.4: a Zephyr shell that prints a line for each frame.
import { stripVTControlCharacters } from "node:util";
import { type Firmware, takeFrameWithPlaceholder } from "../firmware.ts";
import { INCOMPLETE, NONE } from "../scanner.ts";

export const FRAME_LINE_START = "received: ";
const FRAME_LINE = /^received: +((?:[0-9a-f]{2}){3,127}) +power: +(-?\d+) +lqi: +(\d+) +time: +(-?\d+)\r?\n/i;
/** What the shell says besides: the channel, and its echo of our commands. */
const SHELL_LINE = /^(\d\d|sleep|receive|channel( \d+)?|shell echo off|)$/;
const LONGEST_LINE_BYTES = 400;

const shellText = (line: Buffer): string =>
  stripVTControlCharacters(line.toString("latin1")).replaceAll("uart:~$", "").trim();

export const nrf: Firmware = {
  name: "nrf",
  // It is USB all the way, so any rate will do.
  baudRates: [115_200],
  controlLines: "asserted",
  // Older firmware counts in 32 bits. A 64-bit count that is read the same way loses nothing.
  clock: { wrapsAt: 2 ** 32 },

  /** A line, or what stands before a frame in its line. */
  measure(bytes, at) {
    const window = bytes.subarray(at, at + LONGEST_LINE_BYTES);
    const lineLength = window.indexOf("\n") + 1;
    const mark = window.indexOf(FRAME_LINE_START, 1);
    if (mark > 0 && (lineLength === 0 || mark < lineLength)) return mark;
    if (lineLength > 0) return lineLength;
    return window.length < LONGEST_LINE_BYTES ? INCOMPLETE : NONE;
  },

  isProven: () => true,

  read(line, frame) {
    const match = FRAME_LINE.exec(line.toString("latin1"));
    if (!match) return { kind: SHELL_LINE.test(shellText(line)) ? "reply" : "noise" };
    const bytes = Buffer.from(match[1], "hex");
    takeFrameWithPlaceholder(frame, bytes, 0, bytes.length);
    frame.rssi = Number(match[2]);
    frame.lqi = Math.min(Number(match[3]), 255);
    return { kind: "frame", ticks: Number(match[4]) };
  },

  async start(stick, channel) {
    stick.send("\r\nsleep\r\nshell echo off\r\n");
    const ask = (): Promise<Buffer | undefined> =>
      stick.ask(`channel ${channel}\r\nchannel\r\n`, (line) => shellText(line) === String(channel));
    const confirmed = (await ask()) ?? (await ask());
    // Setting a channel has no reply of its own, so a firmware that cannot tell its channel is still tuned.
    stick.tuned(channel);
    stick.send("receive\r\n");
    return confirmed !== undefined;
  },

  stop: (stick) => stick.send("sleep\r\n"),
};
