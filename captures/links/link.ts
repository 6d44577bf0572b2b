import { NotCaptureError } from "../capture-error.ts";
import { counted } from "../counts.ts";
import type { FrameNote } from "../formats/pcapng-note.ts";
import type { CapturedFrame } from "../frame.ts";
import { blankFrame } from "../frame.ts";
import type { FrameOutput, Sniffer } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { isUserLinkType, linkTypeInfo } from "./link-types.ts";
import { beginFrame, type Unwrapper } from "./unwrapper.ts";
import { UserLinkLayout } from "./user-link.ts";

/** How many records of a user link type may wait for its layout to be known. */
const MOST_WAITING_RECORDS = 64;

/** Turns the records of one pcap or pcapng interface into frames. */
export class Link {
  readonly type: number;
  readonly longestRecord: number;
  /** Its frames are messages from a log. */
  logged = false;
  readonly #unwrap: Unwrapper | undefined;
  readonly #output: FrameOutput;
  readonly #sniffer: Sniffer;
  readonly #layout: UserLinkLayout | undefined;
  /** Undefined once they have had their one wait. */
  #waiting: CapturedFrame[] | undefined = [];
  #shortened = 0;
  #hasWholeRecords = false;

  constructor(type: number, output: FrameOutput) {
    const { unwrap, wpanOnly } = linkTypeInfo(type);
    this.type = type;
    this.longestRecord = wpanOnly ? 2 * (LIMITS.frameBytes + 1) : LIMITS.recordBytes;
    const layout = isUserLinkType(type) ? new UserLinkLayout() : undefined;
    this.#layout = layout;
    this.#unwrap = layout ? (frame) => layout.unwrap(frame) : unwrap;
    this.#output = output;
    this.#sniffer = output.addSniffer();
  }

  get mayHoldWpan(): boolean {
    return this.#unwrap !== undefined;
  }

  /** Takes a record whose time is already in the output's frame. */
  push(bytes: Uint8Array, start: number, end: number, originalLength: number, noted?: FrameNote): void {
    const output = this.#output;
    const layout = this.#layout;
    if (output.flushWaiting !== undefined && output.flushWaiting !== this.#flush) output.flushWaiting();
    if (layout !== undefined && !layout.settled) layout.weigh(bytes, start, end);
    if (layout === undefined || this.#waiting === undefined) {
      this.#pushRecord(bytes, start, end, originalLength, noted);
      return;
    }
    const buffer = new Uint8Array(bytes.subarray(start, end));
    this.#waiting.push(Object.assign(blankFrame(), output.frame, { buffer, wireLength: originalLength }));
    output.flushWaiting = this.#flush;
    output.heldSince ??= performance.now();
    if (layout.settled || this.#waiting.length === MOST_WAITING_RECORDS) this.#flush();
  }

  readonly #flush = (): void => {
    const { frame } = this.#output;
    const current = { ...frame };
    const waiting = this.#waiting ?? [];
    this.#waiting = this.#output.flushWaiting = this.#output.heldSince = undefined;
    for (const record of waiting) {
      Object.assign(frame, record);
      this.#pushRecord(record.buffer, 0, record.buffer.length, record.wireLength);
    }
    Object.assign(frame, current);
  };

  #pushRecord(bytes: Uint8Array, start: number, end: number, originalLength: number, noted?: FrameNote): void {
    const output = this.#output;
    const { frame } = output;
    const missing = originalLength - (end - start);
    beginFrame(frame, bytes, start, end);
    if (noted !== undefined) {
      frame.exportNote = noted.note;
      if (noted.hadBadFcs) frame.fcs = "bad";
    }
    if (missing > 0) frame.wireLength = originalLength;
    else this.#hasWholeRecords = true;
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
    this.#output.flushWaiting?.();
    const { frame } = this.#output;
    beginFrame(frame, frame.buffer, 0, 0);
    frame.kind = "other";
    frame.trailer = "none";
    frame.wireLength = wireLength;
    this.#output.pushSettled(this.#sniffer);
  }

  finish(): void {
    this.#output.flushWaiting?.();
    if (this.#shortened > 0)
      this.#output.warning(`the capture's snapshot length cut the end off ${counted(this.#shortened, "frame")}`);
  }

  /** NXP's ZBSniffer leaves the FCS out and still counts it in the original length. */
  #pushShortened(missing: number): void {
    const { frame } = this.#output;
    if (missing === 1 && frame.trailer !== "none" && frame.end > frame.start) frame.end--;
    frame.cut = missing > 2 || (frame.trailer === "none" && this.#hasWholeRecords);
    if (frame.cut) this.#shortened++;
    frame.trailer = "none";
    this.#output.pushSettled(this.#sniffer);
  }
}

export function noWpanError(fileName: string, format: string, links: Link[]): NotCaptureError {
  const kinds = [...new Set(links.map(({ type }) => `${linkTypeInfo(type).name} traffic (link type ${type})`))];
  return new NotCaptureError(
    `${fileName} is a ${format} file of ${kinds.slice(0, 3).join(" and ")}, with no 802.15.4 frames`,
  );
}
