import type { CapturedFrame } from "../frame.ts";

/**
 * Narrows `frame.start` and `frame.end` from a wrapper to the 802.15.4 frame inside, any trailer included. It sets
 * `trailer` to what the wrapper claims, and the channel and signal where it has them. False when there is no frame.
 */
export type Unwrapper = (frame: CapturedFrame) => boolean;

export const bigEndian16 = (bytes: Uint8Array, at: number): number => (bytes[at] << 8) | bytes[at + 1];
export const littleEndian16 = (bytes: Uint8Array, at: number): number => bytes[at] | (bytes[at + 1] << 8);

/** Points `frame` at a record, and forgets all about the one before except its time. */
export function beginFrame(frame: CapturedFrame, buffer: Uint8Array, start: number, end: number): void {
  frame.kind = "air";
  frame.buffer = buffer;
  frame.start = start;
  frame.end = end;
  frame.trailer = "fcs";
  frame.fcs = "unknown";
  frame.wireLength = end - start;
  frame.lostBytes = frame.wrappers = 0;
  frame.cut = false;
  frame.channel = -1;
  frame.rssi = Number.NaN;
  frame.lqi = -1;
  frame.exportNote = undefined;
}
