import { endsInFcs } from "../fcs.ts";
import type { CapturedFrame } from "../frame.ts";
import { beginFrame } from "../links/unwrapper.ts";
import type { Framing } from "./scanner.ts";
import type { FirmwareName } from "./settings.ts";
import type { ClockOptions } from "./stick-clock.ts";

/** A message's meaning. */
export interface Message {
  /** `other` is sound, and asks nothing of us. `restarted` says that the stick has lost its settings. */
  kind: "frame" | "reply" | "other" | "restarted" | "noise";
  /** Of a frame: the stick's clock in microseconds, if it has one. */
  ticks?: number;
  /** Of a reply: what it holds, where the link wraps that. */
  body?: Buffer;
  /** The stick says that it has dropped frames before this. */
  lost?: boolean;
  /** What the link needs sent back at once. That of a frame is an ack, and stands for all before it. */
  respond?: Uint8Array;
}

export type Command = Uint8Array | string | (() => Uint8Array);

/** How a driver talks to its stick. Frames go on arriving while it waits. */
export interface Dialogue {
  /**
   * Gives the first reply that `accepts` takes, or undefined when none comes in time. A command that depends on what
   * has been received is given as a function, which is called at the moment of sending.
   */
  ask(command: Command, accepts?: (reply: Buffer) => boolean, waitMs?: number): Promise<Buffer | undefined>;
  send(command: Uint8Array | string): void;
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
  /** Starting it would interrupt a network that the stick runs, so it is tried only when the user names it. */
  restartsChip?: boolean;
  clock?: ClockOptions;
  /** Reads one whole message, into `frame` if it holds one. */
  read(message: Buffer, frame: CapturedFrame): Message;
  /** Listens on a channel, whatever the stick was doing. False if it does not answer as this firmware would. */
  start(stick: Dialogue, channel: number): Promise<boolean>;
  stop(stick: Dialogue): unknown;
}

/** Points `frame` at bytes that end in the FCS as it was received. */
export function takeFrameWithFcs(frame: CapturedFrame, message: Buffer, start: number, end: number): void {
  beginFrame(frame, message, start, end);
  frame.fcs = endsInFcs(message, start, end) ? "good" : "bad";
  frame.end -= 2;
}

/** For a radio that drops damaged frames, and leaves something else in the FCS's place. */
export function takeFrameWithPlaceholder(frame: CapturedFrame, message: Buffer, start: number, end: number): void {
  beginFrame(frame, message, start, end);
  frame.end -= 2;
  frame.trailer = "placeholder";
  frame.fcs = "good";
}

/** The low byte of the sum of some bytes. */
export function byteSum(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += bytes[at];
  return sum & 0xff;
}
