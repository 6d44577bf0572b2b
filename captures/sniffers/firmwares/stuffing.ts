// The byte stuffing of HDLC, which both ASH and OpenThread use: a frame ends in a flag, which is escaped within it.
import { INCOMPLETE, NONE } from "../scanner.ts";

export const FLAG = 0x7e;
const ESCAPE = 0x7d;
const FLIP = 0x20;
export const XON = 0x11;
export const XOFF = 0x13;

/** The length up to and including the next flag. */
export function measureToFlag(bytes: Buffer, at: number, longest: number): number {
  const length = bytes.indexOf(FLAG, at) + 1 - at;
  if (length > 0) return length <= longest ? length : NONE;
  return bytes.length - at < longest ? INCOMPLETE : NONE;
}

/** Escapes the flag, the escape and any `reserved` bytes, and ends the frame. */
export function stuffed(bytes: Iterable<number>, reserved: number[]): Buffer {
  const escaped = (byte: number): number[] =>
    byte === FLAG || byte === ESCAPE || reserved.includes(byte) ? [ESCAPE, byte ^ FLIP] : [byte];
  return Buffer.from([...[...bytes].flatMap(escaped), FLAG]);
}

/** What stands before the flag that ends `frame`. With `flowControl`, a bare XON or XOFF is no part of it. */
export function unstuffed(frame: Buffer, flowControl: boolean): Buffer {
  const bytes = Buffer.allocUnsafe(frame.length);
  let length = 0;
  let flip = 0;
  for (let at = 0; at < frame.length - 1; at++) {
    const byte = frame[at];
    if (flowControl && (byte === XON || byte === XOFF)) continue;
    if (byte !== ESCAPE) bytes[length++] = byte ^ flip;
    flip = byte === ESCAPE ? FLIP : 0;
  }
  return bytes.subarray(0, length);
}
