import { type CapturedFrame, Wrapper } from "../frame.ts";
import { littleEndian16 } from "./unwrapper.ts";

export const TapField = { fcsType: 0, rssi: 1, channel: 3, lqi: 10 } as const;
export const TapFcs = { none: 0, crc16: 1, crc32: 2 } as const;

const float = new DataView(new ArrayBuffer(4));

export function unwrapTap(frame: CapturedFrame): boolean {
  const { buffer, start, end } = frame;
  const payload = start + littleEndian16(buffer, start + 2);
  if (start + 4 > end || buffer[start] !== 0 || payload < start + 4 || payload > end) return false;
  let fcsType: number = TapFcs.none;
  for (let at = start + 4; at + 4 < payload; ) {
    const type = littleEndian16(buffer, at);
    const length = littleEndian16(buffer, at + 2);
    const value = at + 4;
    if (value + length > payload) break;
    if (type === TapField.fcsType) fcsType = buffer[value];
    else if (type === TapField.lqi) frame.lqi = buffer[value];
    else if (type === TapField.channel && length >= 2) frame.channel = littleEndian16(buffer, value);
    else if (type === TapField.rssi && length === 4) {
      float.setInt32(0, littleEndian16(buffer, value) | (littleEndian16(buffer, value + 2) << 16));
      frame.rssi = float.getFloat32(0);
    }
    at = value + ((length + 3) & ~3);
  }
  frame.wrappers |= Wrapper.tap;
  frame.start = payload;
  frame.trailer = fcsType === TapFcs.crc16 ? "fcs" : "none";
  if (fcsType === TapFcs.crc32) frame.end = Math.max(payload, end - 4);
  return true;
}
