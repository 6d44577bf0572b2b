import { blankFrame, type CapturedFrame } from "../captures/frame.ts";

const PAGE_BITS = 15;
const PAGE_FRAMES = 1 << PAGE_BITS;

const KINDS = ["air", "logged", "other"] as const;
const TRAILERS = ["none", "fcs", "signal", "placeholder"] as const;
const VERDICTS = ["unknown", "good", "bad"] as const;
const HAS_LQI = 0x80;

/** Pages never move, so growing costs no copy of what is held and no peak in memory. */
class Page {
  bytes: Uint8Array;
  used = 0;
  readonly time = new Float64Array(PAGE_FRAMES);
  readonly start = new Uint32Array(PAGE_FRAMES);
  readonly wireLength = new Uint32Array(PAGE_FRAMES);
  readonly rssi = new Float32Array(PAGE_FRAMES);
  readonly length = new Uint16Array(PAGE_FRAMES);
  readonly nwkKey = new Uint16Array(PAGE_FRAMES);
  readonly apsKey = new Uint16Array(PAGE_FRAMES);
  readonly channel = new Int16Array(PAGE_FRAMES);
  readonly lqi = new Uint8Array(PAGE_FRAMES);
  readonly flags = new Uint8Array(PAGE_FRAMES);

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
  }

  reserve(size: number): number {
    if (this.used + size > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.used + size));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.used += size;
    return this.used - size;
  }
}

/** A frame as the store gives it back. */
export interface StoredFrame extends CapturedFrame {
  /** Where its decrypted copy begins in `buffer`; `start` when it has none. */
  plainStart: number;
  /** The ids of the keys that opened it; 0 for none. */
  nwkKey: number;
  apsKey: number;
}

/** Every frame's bytes and facts, in typed arrays: 30 bytes a frame besides its own, and no object. */
export class FrameStore {
  /** The number of the first frame held, and of the last. */
  first = 1;
  last = 0;
  #pages: Page[] = [];
  readonly #frame: StoredFrame = { ...blankFrame(), plainStart: 0, nwkKey: 0, apsKey: 0 };

  /** A secured frame gets room for a decrypted copy right after its own bytes. */
  append(frame: CapturedFrame, secured: boolean): void {
    const index = ++this.last - this.first;
    if (index >> PAGE_BITS === this.#pages.length)
      this.#pages.push(new Page(Math.ceil(1.125 * (this.#pages.at(-1)?.used ?? 0x10000))));
    const page = this.#pages[index >> PAGE_BITS];
    const row = index & (PAGE_FRAMES - 1);
    const length = Math.min(frame.end - frame.start, 0xffff);
    const size = frame.trailer === "none" ? length : length + 2;
    const start = page.reserve(secured ? 2 * size : size);
    const { bytes } = page;
    const { buffer, start: from } = frame;
    for (let at = 0; at < size; at++) bytes[start + at] = buffer[from + at];

    page.time[row] = frame.time;
    page.start[row] = start;
    page.length[row] = length;
    page.wireLength[row] = frame.wireLength;
    page.rssi[row] = frame.rssi;
    page.channel[row] = frame.channel;
    page.lqi[row] = frame.lqi;
    page.nwkKey[row] = page.apsKey[row] = 0;
    page.flags[row] =
      KINDS.indexOf(frame.kind) |
      (TRAILERS.indexOf(frame.trailer) << 2) |
      (VERDICTS.indexOf(frame.fcs) << 4) |
      (frame.lqi >= 0 ? HAS_LQI : 0);
  }

  /** Keeps the decrypted bytes of a frame that was appended as secured. */
  setOpened(number: number, plain: Uint8Array, nwkKey: number, apsKey: number): void {
    const index = number - this.first;
    const page = this.#pages[index >> PAGE_BITS];
    const row = index & (PAGE_FRAMES - 1);
    const size = page.length[row] + ((page.flags[row] >> 2) & 3 ? 2 : 0);
    const start = page.start[row] + size;
    const { bytes } = page;
    for (let at = 0; at < size; at++) bytes[start + at] = plain[at];
    page.nwkKey[row] = nwkKey;
    page.apsKey[row] = apsKey;
  }

  /** One object, filled again by the next call. */
  frame(number: number): StoredFrame {
    if (!(number >= this.first && number <= this.last)) throw new RangeError(`There is no frame ${number}`);
    const index = number - this.first;
    const page = this.#pages[index >> PAGE_BITS];
    const row = index & (PAGE_FRAMES - 1);
    const flags = page.flags[row];
    const frame = this.#frame;
    frame.kind = KINDS[flags & 3];
    frame.trailer = TRAILERS[(flags >> 2) & 3];
    frame.fcs = VERDICTS[(flags >> 4) & 3];
    frame.time = page.time[row];
    frame.buffer = page.bytes;
    frame.start = page.start[row];
    frame.end = frame.start + page.length[row];
    frame.wireLength = page.wireLength[row];
    frame.rssi = page.rssi[row];
    frame.channel = page.channel[row];
    frame.lqi = flags & HAS_LQI ? page.lqi[row] : -1;
    frame.nwkKey = page.nwkKey[row];
    frame.apsKey = page.apsKey[row];
    const opened = frame.nwkKey !== 0 || frame.apsKey !== 0;
    frame.plainStart = opened ? frame.end + ((flags >> 2) & 3 ? 2 : 0) : frame.start;
    return frame;
  }

  timeOf(number: number): number {
    const index = number - this.first;
    return this.#pages[index >> PAGE_BITS].time[index & (PAGE_FRAMES - 1)];
  }

  /** Lets go of every frame held. The next one appended gets the number `next`. */
  clear(next: number): void {
    this.#pages = this.#pages.slice(0, 1);
    for (const page of this.#pages) page.used = 0;
    this.first = next;
    this.last = next - 1;
  }
}
