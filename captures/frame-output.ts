import { CaptureError } from "./capture-error.ts";
import { counted } from "./counts.ts";
import { DuplicateFinder, frameHash } from "./duplicates.ts";
import { blankFrame, type CapturedFrame, WHOLE_CAPTURE, zepHeaderBytes } from "./frame.ts";
import { LIMITS } from "./limits.ts";
import type { CaptureInfo, CaptureReceiver, FileBeside, StoredAddress, StoredKey, StoredName } from "./receiver.ts";
import { TrailerJudge } from "./trailer.ts";

type Trailer = CapturedFrame["trailer"];

const MOST_HELD_FRAMES = 512;
const MOST_DAMAGE_WARNINGS = 5;
/** Clocks jitter by less than this. */
const CLOCK_JITTER_S = 0.001;
/** The start of the year 10000. */
const LATEST_TIME_S = 253_402_300_800;

/** One interface of a file. A wrapper may declare a trailer frame by frame, so each claim has its own judge. */
export class Sniffer {
  readonly index: number;
  readonly judges: Partial<Record<Trailer, TrailerJudge>> = {};
  latestTime = Number.NEGATIVE_INFINITY;

  constructor(index: number) {
    this.index = index;
  }
}

interface HeldFrame {
  frame: CapturedFrame;
  sniffer: Sniffer;
  judge: TrailerJudge | undefined;
  matched: boolean;
}

/**
 * What every format's reader writes to. It settles trailers, keeps the frames in order while it does, and names the
 * trouble that is common to all formats.
 */
export class FrameOutput {
  /** For the reader to fill and then pass to `push` or `pushSettled`. */
  readonly frame = blankFrame();
  readonly fileName: string;
  readonly beside: FileBeside[] = [];
  /** Records pushed so far. */
  count = 0;
  /** When the oldest frame still held back came, by `performance.now()`. */
  heldSince: number | undefined = undefined;
  /** Set by a link that is holding records back. It pushes them, and must be called before anything later is pushed. */
  flushWaiting: (() => void) | undefined = undefined;

  readonly #receiver: CaptureReceiver;
  readonly #sniffers: Sniffer[] = [];
  #held: HeldFrame[] = [];
  /** Judges that frames are waiting for, and those that have had their one wait. */
  readonly #awaited = new Set<TrailerJudge>();
  readonly #waitedFor = new Set<TrailerJudge>();
  /** Time and length of the records before the first 802.15.4 frame. With no such frame, nothing is delivered. */
  #leading: number[] | undefined = [];
  #delivered = 0;
  #others = 0;
  readonly #trailers = { fcs: 0, signal: 0, placeholder: 0, none: 0 };
  readonly #backwards = { count: 0, frame: 0, seconds: 0 };
  #duplicateFinder: DuplicateFinder | undefined;
  #duplicates = 0;
  #damages = 0;
  #impossibleTimes = 0;
  #keys = 0;

  constructor(receiver: CaptureReceiver, fileName: string) {
    this.fileName = fileName;
    this.#receiver = receiver;
  }

  addSniffer(): Sniffer {
    if (this.#sniffers.length === LIMITS.interfaces)
      throw new CaptureError(`${this.fileName} describes more interfaces than the limit of ${LIMITS.interfaces}`);
    const sniffer = new Sniffer(this.#sniffers.length);
    this.#sniffers.push(sniffer);
    if (sniffer.index === 1) this.#duplicateFinder = new DuplicateFinder();
    return sniffer;
  }

  /** Takes `frame` with its `end` after any trailer, and its `trailer` as the file declares it. */
  push(sniffer: Sniffer): void {
    const frame = this.frame;
    this.count++;
    let judge = frame.trailer === "fcs" ? sniffer.judges.fcs : sniffer.judges[frame.trailer];
    if (!judge) judge = sniffer.judges[frame.trailer] = new TrailerJudge(frame.trailer);
    const matched = judge.observe(frame);
    if (!matched && !this.#waitedFor.has(judge)) this.#awaited.add(judge);
    if (this.#awaited.size > 0) {
      this.#hold(sniffer, judge, matched);
      return;
    }
    judge.label(frame, matched);
    this.#deliver(frame, sniffer);
  }

  /** Takes `frame` as it is. */
  pushSettled(sniffer: Sniffer): void {
    this.count++;
    if (this.#awaited.size > 0) this.#hold(sniffer, undefined, false);
    else this.#deliver(this.frame, sniffer);
  }

  /** Delivers the frames held back, on the evidence so far. */
  release(): void {
    this.flushWaiting?.();
    const held = this.#held;
    this.#held = [];
    this.heldSince = undefined;
    for (const judge of this.#awaited) this.#waitedFor.add(judge);
    this.#awaited.clear();
    for (const { frame, sniffer, judge, matched } of held) {
      judge?.label(frame, matched);
      this.#deliver(frame, sniffer);
    }
  }

  warning(message: string): void {
    this.#receiver.warning(message);
  }

  damage(what: string): void {
    if (++this.#damages <= MOST_DAMAGE_WARNINGS) this.warning(`damaged ${this.#place()}: ${what}`);
  }

  cutOff(): void {
    this.warning(`cut off ${this.#place()}: the last record is incomplete`);
  }

  key(key: StoredKey): void {
    if (++this.#keys <= LIMITS.storedKeys) this.#receiver.key?.(key);
  }

  comment(subject: "capture" | "next frame", text: string): void {
    this.flushWaiting?.();
    this.#receiver.comment?.({ frame: subject === "capture" ? WHOLE_CAPTURE : this.count + 1, text });
  }

  address(entry: StoredAddress): void {
    this.#receiver.address?.(entry);
  }

  name(entry: StoredName): void {
    this.#receiver.name?.(entry);
  }

  /** True when there were records and none held 802.15.4. */
  get foundOnlyOthers(): boolean {
    return this.count > 0 && this.#delivered === 0 && this.#held.length === 0;
  }

  finish(format: string): CaptureInfo {
    this.release();
    for (const message of this.#closingWarnings()) this.warning(message);
    const [[trailer]] = Object.entries(this.#trailers).sort((a, b) => b[1] - a[1]);
    return { format, frames: this.count, otherFrames: this.#others, trailer: trailer as Trailer, beside: this.beside };
  }

  *#closingWarnings(): Generator<string> {
    if (this.count === 0) yield "the capture holds no frames";
    if (this.#damages > MOST_DAMAGE_WARNINGS)
      yield `damaged in ${counted(this.#damages - MOST_DAMAGE_WARNINGS, "more place")}`;
    const { count, frame, seconds } = this.#backwards;
    if (count > 0) {
      const more = count > 1 ? `, and at ${counted(count - 1, "later frame")}` : "";
      yield `time runs backwards at frame ${frame} (by ${seconds.toFixed(3)} s)${more}; frames stay in the file's order`;
    }
    if (this.#impossibleTimes > 0)
      yield `no possible time in ${counted(this.#impossibleTimes, "frame")}; the time of the frame before is used`;
    if (this.#duplicates > 0)
      yield `duplicates from more than one sniffer: ${counted(this.#duplicates, "frame")}; zigscope export drops them`;
    if (this.#sniffers.some((sniffer) => sniffer.judges.fcs?.baffled))
      yield "no frame ends in a right FCS, so the last two bytes of each are ignored and damage cannot be told";
    if (this.#keys > LIMITS.storedKeys)
      yield `the file stores ${counted(this.#keys, "key")}; those past the limit of ${LIMITS.storedKeys} are ignored`;
  }

  #place(): string {
    this.flushWaiting?.();
    return this.count === 0 ? "before the first frame" : `after frame ${this.count}`;
  }

  #hold(sniffer: Sniffer, judge: TrailerJudge | undefined, matched: boolean): void {
    const { buffer, start, end, trailer } = this.frame;
    const from = start - zepHeaderBytes(this.frame.wrappers);
    const copy = new Uint8Array(buffer.subarray(from, judge || trailer === "none" ? end : end + 2));
    const frame = Object.assign(blankFrame(), this.frame, { buffer: copy, start: start - from, end: end - from });
    this.#held.push({ frame, sniffer, judge, matched });
    this.heldSince ??= performance.now();
    if (this.#held.length >= MOST_HELD_FRAMES || [...this.#awaited].every((awaited) => awaited.sure)) this.release();
  }

  #deliver(frame: CapturedFrame, sniffer: Sniffer): void {
    if (!(Math.abs(frame.time) < LATEST_TIME_S)) {
      this.#impossibleTimes++;
      frame.time = Math.max(0, sniffer.latestTime);
    }
    if (frame.kind === "other") {
      this.#others++;
      if (this.#leading) {
        this.#leading.push(frame.time, frame.wireLength);
        return;
      }
    } else {
      if (this.#leading) this.#deliverLeading(this.#leading);
      this.#inspect(frame, sniffer);
    }
    this.#delivered++;
    this.#receiver.frame(frame, sniffer.index);
  }

  #deliverLeading(leading: number[]): void {
    this.#leading = undefined;
    const other = blankFrame();
    other.kind = "other";
    for (let i = 0; i < leading.length; i += 2) {
      other.time = leading[i];
      other.wireLength = leading[i + 1];
      this.#delivered++;
      this.#receiver.frame(other, 0);
    }
  }

  #inspect(frame: CapturedFrame, sniffer: Sniffer): void {
    if (frame.trailer === "fcs") this.#trailers.fcs++;
    else this.#trailers[frame.trailer]++;
    if (frame.time < sniffer.latestTime - CLOCK_JITTER_S && this.#backwards.count++ === 0) {
      this.#backwards.frame = this.#delivered + 1;
      this.#backwards.seconds = sniffer.latestTime - frame.time;
    }
    sniffer.latestTime = frame.time;
    if (this.#duplicateFinder?.isDuplicate(frameHash(frame), frame.time, sniffer.index, frame.channel))
      this.#duplicates++;
  }
}
