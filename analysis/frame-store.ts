import { blankFrame, type CapturedFrame } from "../captures/frame.ts";
import { Copier } from "../dissectors/copier.ts";

const PAGE_BITS = 15;
const PAGE_FRAMES = 1 << PAGE_BITS;

const KINDS = ["air", "logged", "other"] as const;
const TRAILERS = ["none", "fcs", "signal", "placeholder"] as const;
const VERDICTS = ["unknown", "good", "bad"] as const;
const HAS_RECEPTION = 0x80;

/** `indexOf` is a call that V8 does not inline. */
function indexIn(names: readonly string[], name: string): number {
  let index = names.length - 1;
  while (index > 0 && names[index] !== name) index--;
  return index;
}

/** What only some sniffers and wrappers tell. */
class Reception {
  readonly wireLength = new Uint32Array(PAGE_FRAMES);
  readonly rssi = new Float32Array(PAGE_FRAMES);
  readonly channel = new Int16Array(PAGE_FRAMES);
  readonly lqi = new Int16Array(PAGE_FRAMES);
}

/** Pages never move, so growing costs no copy of what is held and no peak in memory. */
class Page {
  bytes: Uint8Array;
  used = 0;
  readonly time = new Float64Array(PAGE_FRAMES);
  readonly start = new Uint32Array(PAGE_FRAMES);
  readonly length = new Uint16Array(PAGE_FRAMES);
  readonly nwkKey = new Uint16Array(PAGE_FRAMES);
  readonly apsKey = new Uint16Array(PAGE_FRAMES);
  readonly flags = new Uint8Array(PAGE_FRAMES);
  reception: Reception | undefined = undefined;

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
  }

  reserve(size: number): number {
    if (this.used + size > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.used + size));
      larger.set(this.bytes.subarray(0, this.used));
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

/** Every frame's bytes and facts, in typed arrays: 19 to 31 bytes a frame besides its own, and no object. */
export class FrameStore {
  /** The number of the first frame held, and of the last. */
  first = 1;
  last = 0;
  #pages: Page[] = [];
  readonly #frame: StoredFrame = { ...blankFrame(), plainStart: 0, nwkKey: 0, apsKey: 0 };
  readonly #heard = new Copier();
  readonly #opened = new Copier();

  /** A secured frame gets room for a decrypted copy right after its own bytes. */
  append(frame: CapturedFrame, secured: boolean): void {
    const index = ++this.last - this.first;
    // Room that is never written to costs no memory, and running out of it costs a copy.
    if (index >> PAGE_BITS === this.#pages.length) this.#pages.push(new Page(2 * (this.#pages.at(-1)?.used ?? 0x8000)));
    const page = this.#pages[index >> PAGE_BITS];
    const row = index & (PAGE_FRAMES - 1);
    const length = Math.min(frame.end - frame.start, 0xffff);
    const size = frame.trailer === "none" ? length : length + 2;
    const start = page.reserve(secured ? 2 * size : size);
    this.#heard.copy(frame.buffer, frame.start, page.bytes, start, size);

    page.time[row] = frame.time;
    page.start[row] = start;
    page.length[row] = length;
    page.nwkKey[row] = page.apsKey[row] = 0;
    const { wireLength, rssi, channel, lqi } = frame;
    const hasReception = wireLength !== size || !Number.isNaN(rssi) || channel >= 0 || lqi >= 0;
    page.flags[row] =
      indexIn(KINDS, frame.kind) |
      (indexIn(TRAILERS, frame.trailer) << 2) |
      (indexIn(VERDICTS, frame.fcs) << 4) |
      (hasReception ? HAS_RECEPTION : 0);
    if (!hasReception) return;
    page.reception ??= new Reception();
    page.reception.wireLength[row] = wireLength;
    page.reception.rssi[row] = rssi;
    page.reception.channel[row] = channel;
    page.reception.lqi[row] = lqi;
  }

  /** Keeps the decrypted bytes of a frame that was appended as secured. */
  setOpened(number: number, plain: Uint8Array, nwkKey: number, apsKey: number): void {
    const index = number - this.first;
    const page = this.#pages[index >> PAGE_BITS];
    const row = index & (PAGE_FRAMES - 1);
    const size = page.length[row] + ((page.flags[row] >> 2) & 3 ? 2 : 0);
    this.#opened.copy(plain, 0, page.bytes, page.start[row] + size, size);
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
    const size = page.length[row] + (frame.trailer === "none" ? 0 : 2);
    const reception = flags & HAS_RECEPTION ? page.reception : undefined;
    frame.wireLength = reception ? reception.wireLength[row] : size;
    frame.rssi = reception ? reception.rssi[row] : Number.NaN;
    frame.channel = reception ? reception.channel[row] : -1;
    frame.lqi = reception ? reception.lqi[row] : -1;
    frame.nwkKey = page.nwkKey[row];
    frame.apsKey = page.apsKey[row];
    const opened = frame.nwkKey !== 0 || frame.apsKey !== 0;
    frame.plainStart = opened ? frame.start + size : frame.start;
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
