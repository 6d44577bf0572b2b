import { fcsOf } from "../fcs.ts";
import type { CapturedFrame } from "../frame.ts";
import { CaptureEncoder } from "../write/encoder.ts";
import { bytes, u16 } from "./bytes.ts";
import type { Device } from "./device.ts";

export interface AirOptions {
  seed?: number;
  /** Unix seconds. */
  start?: number;
  channel?: number;
}

const MAX_FRAME_BYTES = 127;
// At 250 kbit/s.
const BYTE_US = 32;
const PREAMBLE_US = 6 * BYTE_US;
const TURNAROUND_US = 192;
const BACKOFF_US = 320;

/** A made-up channel with a sniffer on it: the clock, the dice, and the frames heard so far. */
export class Air {
  readonly frames: CapturedFrame[] = [];
  channel: number;
  /** While true the sniffer hears nothing. */
  deaf = false;
  /** The share of frames that the sniffer misses by chance, from 0 to 1. */
  missedShare = 0;
  private microseconds: number;
  private state: number;
  private count = 0;

  constructor({ seed = 1, start = 1_750_000_000, channel = 15 }: AirOptions = {}) {
    this.state = seed;
    this.microseconds = Math.round(start * 1e6);
    this.channel = channel;
  }

  get now(): number {
    return this.microseconds / 1e6;
  }

  wait(seconds: number): void {
    this.microseconds += Math.round(seconds * 1e6);
  }

  /** From 0 up to 1, the same for the same seed (the public-domain Mulberry32). */
  random(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  /** Throws no dice for what is impossible, so that a healthy network stays the same for its seed. */
  happens(chance: number): boolean {
    return chance > 0 && this.random() < chance;
  }

  /** Sends a MAC frame after a random back-off. Gives its number, or nothing if the sniffer did not hear it. */
  transmit(frame: Buffer, sender: Device, missed = false, badFcs = false): number[] {
    this.microseconds += BACKOFF_US * (3 + this.below(8));
    return this.record(frame, sender, missed, badFcs);
  }

  acknowledge(ack: Buffer, sender: Device, missed = false): number[] {
    this.microseconds += TURNAROUND_US;
    return this.record(ack, sender, missed, false);
  }

  pcapng(comment = "Synthetic: made by zigscope's generator"): Uint8Array {
    const encoder = new CaptureEncoder("pcapng", { comment });
    for (const frame of this.frames) encoder.add(frame);
    return encoder.take();
  }

  private record(frame: Buffer, sender: Device, missed: boolean, badFcs: boolean): number[] {
    const wireLength = frame.length + 2;
    if (wireLength > MAX_FRAME_BYTES)
      throw new Error(`a frame of ${wireLength} bytes does not fit the air's ${MAX_FRAME_BYTES}`);
    if (!sender.isOn) return [];
    const time = this.now;
    this.microseconds += PREAMBLE_US + wireLength * BYTE_US;
    const rssi = sender.rssi - 2 + this.below(5);
    const isInRange = sender.heard && (sender.channel ?? this.channel) === this.channel;
    if (missed || this.deaf || !isInRange || this.happens(this.missedShare)) return [];
    this.frames.push({
      kind: "air",
      time,
      buffer: bytes(frame, u16(fcsOf(frame) ^ (badFcs ? 0xffff : 0))),
      start: 0,
      lostBytes: 0,
      wrappers: 0,
      end: frame.length,
      trailer: "fcs",
      fcs: badFcs ? "bad" : "good",
      wireLength,
      channel: this.channel,
      rssi,
      lqi: Math.max(0, Math.min(255, (rssi + 100) * 4)),
    });
    return [++this.count];
  }
}
