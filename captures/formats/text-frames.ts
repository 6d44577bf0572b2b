// Frames that were printed as hex. Text does not say what wrapped them or what ends them, so their bytes have to.
import { NotCaptureError } from "../capture-error.ts";
import { blankFrame, type CapturedFrame } from "../frame.ts";
import type { FrameOutput, Sniffer } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { unwrapEthernet, unwrapIp, unwrapLinuxCooked, unwrapLinuxCooked2, unwrapLoopback } from "../links/network.ts";
import { unwrapTap } from "../links/tap.ts";
import { beginFrame, bigEndian16 } from "../links/unwrapper.ts";
import { payloadAfter } from "../links/user-link.ts";
import { TrailerJudge } from "../trailer.ts";

const WRAPPERS = [unwrapEthernet, unwrapIp, unwrapLoopback, unwrapLinuxCooked, unwrapLinuxCooked2];
const ETHER_TYPES = [0x0800, 0x86dd, 0x0806];
/** So many frames are looked at to tell whether they end in a trailer at all. */
const SAMPLE_FRAMES = 32;

export const mayBeFrame = (bytes: Uint8Array): boolean =>
  bytes.length <= LIMITS.frameBytes && payloadAfter(bytes, 0) <= bytes.length;

function unwrap(frame: CapturedFrame, bytes: Uint8Array): "wrapped" | "bare" | "other" {
  const isTap = bytes[0] === 0 && bytes[1] === 0 && bytes[2] % 4 === 0 && bytes[3] === 0;
  for (const wrapper of isTap ? [unwrapTap, ...WRAPPERS] : WRAPPERS) {
    beginFrame(frame, bytes, 0, bytes.length);
    if (wrapper(frame) && frame.end - frame.start <= LIMITS.frameBytes) return "wrapped";
  }
  beginFrame(frame, bytes, 0, bytes.length);
  const isEthernet =
    ETHER_TYPES.includes(bigEndian16(bytes, 12)) && [4, 6, 0].includes(bytes[14] >> 4) && bytes.length >= 42;
  return !isEthernet && mayBeFrame(bytes) ? "bare" : "other";
}

export interface Reception {
  /** NaN when the text gives none. */
  time: number;
  channel?: number;
}

export class TextFrames {
  readonly #output: FrameOutput;
  readonly #sniffer: Sniffer;
  #sample: (Reception & { bytes: Uint8Array })[] | undefined = [];
  #haveTrailers = true;
  #hasTimes = false;
  #time = 0;

  constructor(output: FrameOutput) {
    this.#output = output;
    this.#sniffer = output.addSniffer();
  }

  add(bytes: Uint8Array, reception: Reception): void {
    if (this.#sample === undefined) this.#push(bytes, reception);
    else if (this.#sample.push({ bytes, ...reception }) === SAMPLE_FRAMES) this.#judge();
  }

  /** `format` is returned. */
  finish(format: string): string {
    const output = this.#output;
    this.#judge();
    if (output.count === 0 || output.foundOnlyOthers)
      throw new NotCaptureError(`${output.fileName} is ${format} with no 802.15.4 frames in it`);
    if (!this.#hasTimes && output.count > 1) output.warning("the text gives no times, so all frames have the same");
    return format.replace(/^an? /, "");
  }

  #judge(): void {
    const sample = this.#sample ?? [];
    if (this.#sample === undefined) return;
    this.#sample = undefined;
    const judge = new TrailerJudge("fcs");
    const frame = blankFrame();
    const matches = sample.filter(({ bytes }) => unwrap(frame, bytes) === "bare" && judge.observe(frame));
    // With no sign of a trailer, a frame is likelier to have been printed without one than to be damaged.
    this.#haveTrailers = matches.length > 0 || (judge.verdict() !== "fcs" && !judge.baffled);
    for (const held of sample) this.#push(held.bytes, held);
  }

  #push(bytes: Uint8Array, { time, channel }: Reception): void {
    const output = this.#output;
    const { frame } = output;
    const form = unwrap(frame, bytes);
    this.#hasTimes ||= !Number.isNaN(time);
    frame.time = this.#time = Number.isNaN(time) ? this.#time : time;
    if (channel !== undefined) frame.channel = channel;
    if (form === "other") {
      Object.assign(frame, { kind: "other", trailer: "none", end: 0 });
      output.pushSettled(this.#sniffer);
      return;
    }
    if (form === "bare" && !this.#haveTrailers) frame.trailer = "none";
    output.push(this.#sniffer);
  }
}
