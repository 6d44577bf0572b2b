import { CaptureError } from "../capture-error.ts";
import { counted } from "../counts.ts";
import type { FrameOutput, Sniffer } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { linkTypeInfo } from "./link-types.ts";
import { beginFrame, type Unwrapper } from "./unwrapper.ts";

/** Turns the records of one pcap or pcapng interface into frames. */
export class Link {
  readonly type: number;
  readonly longestRecord: number;
  /** Its frames are messages from a log. */
  logged = false;
  readonly #unwrap: Unwrapper | undefined;
  readonly #output: FrameOutput;
  readonly #sniffer: Sniffer;
  #shortened = 0;

  constructor(type: number, output: FrameOutput) {
    const { unwrap, wpanOnly } = linkTypeInfo(type);
    this.type = type;
    this.longestRecord = wpanOnly ? 2 * (LIMITS.frameBytes + 1) : LIMITS.recordBytes;
    this.#unwrap = unwrap;
    this.#output = output;
    this.#sniffer = output.addSniffer();
  }

  get mayHoldWpan(): boolean {
    return this.#unwrap !== undefined;
  }

  /** Takes a record whose time is already in the output's frame. */
  push(bytes: Uint8Array, start: number, end: number, originalLength: number): void {
    const output = this.#output;
    const { frame } = output;
    const missing = originalLength - (end - start);
    beginFrame(frame, bytes, start, end);
    if (missing > 0) frame.wireLength = originalLength;
    frame.lostBytes = Math.max(0, missing);
    if (!this.#unwrap?.(frame)) this.pushOther(frame.wireLength);
    else if (frame.end - frame.start > LIMITS.frameBytes) {
      output.damage(`a frame of ${frame.end - frame.start} bytes (the limit is ${LIMITS.frameBytes}) is not decoded`);
      this.pushOther(frame.wireLength);
    } else if (this.logged && frame.trailer === "none") {
      frame.kind = "logged";
      frame.wrappers = frame.lostBytes = 0;
      frame.wireLength = frame.end - frame.start + Math.max(0, missing);
      output.pushSettled(this.#sniffer);
    } else if (missing > 0 && frame.end === end) this.#pushShortened(missing);
    else output.push(this.#sniffer);
  }

  pushOther(wireLength: number): void {
    const { frame } = this.#output;
    beginFrame(frame, frame.buffer, 0, 0);
    frame.kind = "other";
    frame.trailer = "none";
    frame.wireLength = wireLength;
    this.#output.pushSettled(this.#sniffer);
  }

  finish(): void {
    if (this.#shortened > 0)
      this.#output.warning(`the capture's snapshot length cut the end off ${counted(this.#shortened, "frame")}`);
  }

  /** NXP's ZBSniffer leaves the FCS out and still counts it in the original length. */
  #pushShortened(missing: number): void {
    const { frame } = this.#output;
    if (missing === 1 && frame.trailer !== "none" && frame.end > frame.start) frame.end--;
    if (missing > 2) this.#shortened++;
    frame.trailer = "none";
    this.#output.pushSettled(this.#sniffer);
  }
}

export function noWpanError(fileName: string, format: string, links: Link[]): CaptureError {
  const kinds = [...new Set(links.map(({ type }) => `${linkTypeInfo(type).name} traffic (link type ${type})`))];
  return new CaptureError(
    `${fileName} is a ${format} file of ${kinds.slice(0, 3).join(" and ")}, with no 802.15.4 frames`,
  );
}
