import { endsInFcs } from "../fcs.ts";
import type { CapturedFrame } from "../frame.ts";
import { beginFrame } from "../links/unwrapper.ts";
import type { Framing } from "./scanner.ts";
import type { FirmwareName } from "./settings.ts";

export const LONGEST_FRAME_BYTES = 127;

/** A message's meaning. For `frame`, `ticks` is the stick's clock in microseconds, if it has one. */
export type Message = { kind: "frame"; ticks?: number } | { kind: "reply" } | { kind: "noise" };

/** How a driver talks to its stick. Frames go on arriving while it waits. */
export interface Dialogue {
  /** Gives the first reply that `accepts` takes, or undefined when none comes in time. */
  ask(command: Uint8Array | string, accepts?: (reply: Buffer) => boolean): Promise<Buffer | undefined>;
  send(command: Uint8Array | string): Promise<void>;
  /** Says that frames from here on are of this channel. */
  tuned(channel: number): void;
}

/** The driver for one sniffer firmware. None of them has a way to send a command that transmits. */
export interface Firmware extends Framing {
  name: FirmwareName;
  /** The likeliest first. */
  baudRates: number[];
  /** JN516x boards may wire DTR and RTS to reset and boot; USB firmware may wait for DTR. */
  controlLines: "released" | "asserted";
  clock?: { wrapsAt?: number; mayCountSymbols?: boolean };
  /** Reads one whole message, into `frame` if it holds one. */
  read(message: Buffer, frame: CapturedFrame): Message;
  /** Listens on a channel, whatever the stick was doing. False if it does not answer as this firmware would. */
  start(stick: Dialogue, channel: number): Promise<boolean>;
  stop(stick: Dialogue): Promise<unknown>;
}

/** Points `frame` at bytes that end in the FCS as it was received. */
export function takeFrameWithFcs(frame: CapturedFrame, message: Buffer, start: number, end: number): void {
  beginFrame(frame, message, start, end);
  frame.fcs = endsInFcs(message, start, end) ? "good" : "bad";
  frame.end -= 2;
}

/** The low byte of the sum of some bytes. */
export function byteSum(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += bytes[at];
  return sum & 0xff;
}
