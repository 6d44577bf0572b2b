import { type CapturedFrame, Wrapper } from "../frame.ts";

export const ZEP_PORT = 17754;
export const NXP_SNIFFER_PORT = 49999;

const ZEP_DATA = 1;
const LONGEST_SNIFFER_NAME_BYTES = 64;

/** The ZigBee Encapsulation Protocol, versions 1 and 2. Its acks hold no frame. */
export function unwrapZep(frame: CapturedFrame): boolean {
  const { buffer, start, end } = frame;
  if (buffer[start] !== 0x45 || buffer[start + 1] !== 0x58) return false;
  const version = buffer[start + 2];
  if (version !== 1 && (version !== 2 || buffer[start + 3] !== ZEP_DATA)) return false;
  const payload = start + (version === 1 ? 16 : 32);
  if (payload >= end) return false;
  const channel = start + (version === 1 ? 3 : 4);
  const frameEnd = payload + (buffer[payload - 1] & 0x7f);
  frame.channel = buffer[channel];
  frame.trailer = frameEnd > end ? "none" : buffer[channel + 3] === 0 ? "signal" : "fcs";
  if (frame.trailer === "fcs") frame.lqi = buffer[channel + 4];
  frame.start = payload;
  frame.end = Math.min(frameEnd, end);
  frame.wrappers |= version === 1 ? Wrapper.zep1 : Wrapper.zep2;
  return true;
}

/** What NXP's sniffer server sends. It has no magic number, so every field must fit. */
export function unwrapNxpDatagram(frame: CapturedFrame): boolean {
  const { buffer, start, end } = frame;
  const name = start + 5;
  let at = name;
  while (at < end && at - name < LONGEST_SNIFFER_NAME_BYTES && buffer[at] >= 0x20) at++;
  const payload = at + 4;
  if (payload + 3 > end || buffer[at] !== 0 || buffer[at + 1] > 26 || payload + buffer[at + 3] !== end) return false;
  frame.channel = buffer[at + 1];
  frame.lqi = buffer[at + 2];
  frame.start = payload;
  frame.trailer = "fcs";
  return true;
}
