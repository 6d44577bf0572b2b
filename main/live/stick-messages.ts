// What passes between zigscope and the process that drives a stick.
import type { CapturedFrame } from "../../captures/frame.ts";
import type { SnifferSettings, SnifferStatus } from "../../captures/sniffers/settings.ts";
import type { SurveySettings } from "../../captures/sniffers/survey.ts";

export type StickOrder =
  | { order: "sniff"; settings: SnifferSettings }
  | { order: "survey"; settings: SurveySettings }
  | { order: "tune"; channel: number }
  | { order: "stop" };

export type StickEvent =
  | { event: "frames"; packed: Uint8Array }
  | { event: "notice"; severity: "warning" | "note"; message: string }
  | { event: "listened"; channel: number; seconds: number; done: number }
  | { event: "ended"; failure?: string };

export interface StickReport {
  status: SnifferStatus;
  events: StickEvent[];
}

const TRAILERS = ["fcs", "signal", "placeholder", "none"] as const;
const FCS = ["good", "bad", "unknown"] as const;
const At = { time: 0, rssi: 8, channel: 12, lqi: 14, trailer: 16, fcs: 17, dropped: 18, length: 19, bytes: 20 };
const trailerBytes = ({ trailer }: CapturedFrame): number => (trailer === "none" ? 0 : 2);

/** Frames cross as one buffer, since to copy an object for each would cost more than to decode it. */
export function packFrame(frame: CapturedFrame): Buffer {
  const bytes = frame.buffer.subarray(frame.start, frame.end + trailerBytes(frame));
  const packed = Buffer.allocUnsafe(At.bytes + bytes.length);
  packed.writeDoubleLE(frame.time, At.time);
  packed.writeFloatLE(frame.rssi, At.rssi);
  packed.writeInt16LE(frame.channel, At.channel);
  packed.writeInt16LE(frame.lqi, At.lqi);
  packed[At.trailer] = TRAILERS.indexOf(frame.trailer);
  packed[At.fcs] = FCS.indexOf(frame.fcs);
  packed[At.dropped] = frame.droppedBefore ?? 0;
  packed[At.length] = bytes.length;
  packed.set(bytes, At.bytes);
  return packed;
}

/** Fills `frame` again for each. */
export function unpackFrames(bytes: Uint8Array, frame: CapturedFrame, take: (frame: CapturedFrame) => void): void {
  const packed = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  frame.buffer = packed;
  for (let at = 0; at < packed.length; at = frame.start + frame.wireLength) {
    frame.time = packed.readDoubleLE(at + At.time);
    frame.rssi = packed.readFloatLE(at + At.rssi);
    frame.channel = packed.readInt16LE(at + At.channel);
    frame.lqi = packed.readInt16LE(at + At.lqi);
    frame.trailer = TRAILERS[packed[at + At.trailer]];
    frame.fcs = FCS[packed[at + At.fcs]];
    frame.droppedBefore = packed[at + At.dropped];
    frame.wireLength = packed[at + At.length];
    frame.start = at + At.bytes;
    frame.end = frame.start + frame.wireLength - trailerBytes(frame);
    take(frame);
  }
}
