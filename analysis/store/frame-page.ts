import { type CapturedFrame, zepHeaderBytes } from "../../captures/frame.ts";
import { Copier } from "../../dissectors/copier.ts";

export const PAGE_BITS = 13;
export const PAGE_FRAMES = 1 << PAGE_BITS;

const KINDS = ["air", "logged", "other"] as const;
const TRAILERS = ["none", "fcs", "signal", "placeholder"] as const;
const FCS_STATES = ["unknown", "good", "bad"] as const;
const TRAILER_BITS = 0x0c;
const HAS_UPPER_LAYERS = 0x40;
const HAS_RECEPTION = 0x80;

/** `indexOf` is a call that V8 does not inline. */
function indexIn(names: readonly string[], name: string): number {
  let index = 0;
  while (index < names.length - 1 && names[index] !== name) index++;
  return index;
}

/** A frame as a page gives it back. */
export interface StoredFrame extends CapturedFrame {
  /** Where its decrypted copy begins in `buffer`; `start` when it has none. */
  plainStart: number;
  /** The ids of the keys that opened it; 0 for none. */
  nwkKey: number;
  apsKey: number;
}

/** What only some sniffers and wrappers tell. */
class Reception {
  readonly memory: ArrayBuffer;
  readonly wireLength: Uint32Array;
  readonly rssi: Float32Array;
  readonly channel: Int16Array;
  readonly lqi: Int16Array;
  readonly cut: Uint8Array;
  /** An export's note lies after its frame's bytes. */
  readonly noteLength: Uint8Array;
  readonly lostBytes: Uint16Array;
  readonly wrappers: Uint16Array;

  constructor(memory = new ArrayBuffer(18 * PAGE_FRAMES)) {
    this.memory = memory;
    this.wireLength = new Uint32Array(memory, 0, PAGE_FRAMES);
    this.rssi = new Float32Array(memory, 4 * PAGE_FRAMES, PAGE_FRAMES);
    this.channel = new Int16Array(memory, 8 * PAGE_FRAMES, PAGE_FRAMES);
    this.lqi = new Int16Array(memory, 10 * PAGE_FRAMES, PAGE_FRAMES);
    this.lostBytes = new Uint16Array(memory, 12 * PAGE_FRAMES, PAGE_FRAMES);
    this.wrappers = new Uint16Array(memory, 14 * PAGE_FRAMES, PAGE_FRAMES);
    this.cut = new Uint8Array(memory, 16 * PAGE_FRAMES, PAGE_FRAMES);
    this.noteLength = new Uint8Array(memory, 17 * PAGE_FRAMES, PAGE_FRAMES);
  }
}

/** A page as plain data, whose memory can pass to another thread with nothing copied. */
export interface PageContents {
  count: number;
  used: number;
  bytes: ArrayBuffer;
  columns: ArrayBuffer;
  reception: ArrayBuffer | undefined;
}

const appending = new Copier();
const duplicating = new Copier();
const storingPlain = new Copier();

/** The bytes and facts of up to `PAGE_FRAMES` frames, in typed arrays: 23 to 41 bytes a frame besides its own. */
export class FramePage {
  count: number;
  used: number;
  bytes: Uint8Array<ArrayBuffer>;
  readonly time: Float64Array<ArrayBuffer>;
  readonly start: Uint32Array;
  /** 0 for a frame that has no second copy to be decrypted in. */
  readonly copyStart: Uint32Array;
  readonly length: Uint16Array;
  readonly #nwkKey: Uint16Array;
  readonly #apsKey: Uint16Array;
  readonly #flags: Uint8Array;
  #reception: Reception | undefined;

  /** Room that is never written to costs no memory, and running out of it costs a copy. */
  static after(previous: FramePage | undefined): FramePage {
    const bytes = new ArrayBuffer(Math.max(0x10000, Math.ceil(1.5 * (previous?.used ?? 0))));
    const columns = new ArrayBuffer(23 * PAGE_FRAMES);
    return new FramePage({ count: 0, used: 0, bytes, columns, reception: undefined });
  }

  constructor({ count, used, bytes, columns, reception }: PageContents) {
    this.count = count;
    this.used = used;
    this.bytes = new Uint8Array(bytes);
    this.time = new Float64Array(columns, 0, PAGE_FRAMES);
    this.start = new Uint32Array(columns, 8 * PAGE_FRAMES, PAGE_FRAMES);
    this.copyStart = new Uint32Array(columns, 12 * PAGE_FRAMES, PAGE_FRAMES);
    this.length = new Uint16Array(columns, 16 * PAGE_FRAMES, PAGE_FRAMES);
    this.#nwkKey = new Uint16Array(columns, 18 * PAGE_FRAMES, PAGE_FRAMES);
    this.#apsKey = new Uint16Array(columns, 20 * PAGE_FRAMES, PAGE_FRAMES);
    this.#flags = new Uint8Array(columns, 22 * PAGE_FRAMES, PAGE_FRAMES);
    this.#reception = reception && new Reception(reception);
  }

  get contents(): PageContents {
    const { count, used, bytes, time } = this;
    return { count, used, bytes: bytes.buffer, columns: time.buffer, reception: this.#reception?.memory };
  }

  append(frame: CapturedFrame): void {
    const row = this.count++;
    const length = Math.min(frame.end - frame.start, 0xffff);
    const size = frame.trailer === "none" ? length : length + 2;
    const header = zepHeaderBytes(frame.wrappers);
    const start = this.#reserve(header + size) + header;
    appending.copy(frame.buffer, frame.start - header, this.bytes, start - header, header + size);

    this.time[row] = frame.time;
    this.start[row] = start;
    this.length[row] = length;
    this.copyStart[row] = this.#nwkKey[row] = this.#apsKey[row] = 0;
    const { wireLength, rssi, channel, lqi } = frame;
    const hasReception =
      wireLength !== size || !Number.isNaN(rssi) || channel >= 0 || lqi >= 0 || frame.exportNote !== undefined;
    this.#flags[row] =
      indexIn(KINDS, frame.kind) |
      (indexIn(TRAILERS, frame.trailer) << 2) |
      (indexIn(FCS_STATES, frame.fcs) << 4) |
      (hasReception ? HAS_RECEPTION : 0);
    if (!hasReception) return;
    this.#reception ??= new Reception();
    this.#reception.wireLength[row] = wireLength;
    this.#reception.rssi[row] = rssi;
    this.#reception.channel[row] = channel;
    this.#reception.lqi[row] = lqi;
    this.#reception.lostBytes[row] = Math.min(frame.lostBytes, 0xffff);
    this.#reception.wrappers[row] = frame.wrappers;
    this.#reception.cut[row] = frame.cut ? 1 : 0;
    const note = frame.exportNote;
    this.#reception.noteLength[row] = note?.length ?? 0;
    if (note === undefined) return;
    const noteStart = this.#reserve(note.length);
    this.bytes.set(note, noteStart);
  }

  read(row: number, frame: StoredFrame): void {
    const flags = this.#flags[row];
    const start = this.start[row];
    const length = this.length[row];
    frame.kind = KINDS[flags & 3];
    frame.trailer = TRAILERS[(flags >> 2) & 3];
    frame.fcs = FCS_STATES[(flags >> 4) & 3];
    frame.time = this.time[row];
    frame.buffer = this.bytes;
    frame.start = start;
    frame.end = start + length;
    const reception = flags & HAS_RECEPTION ? this.#reception : undefined;
    frame.wireLength = reception ? reception.wireLength[row] : this.#sizeOf(row);
    frame.rssi = reception ? reception.rssi[row] : Number.NaN;
    frame.channel = reception ? reception.channel[row] : -1;
    frame.lqi = reception ? reception.lqi[row] : -1;
    frame.lostBytes = reception ? reception.lostBytes[row] : 0;
    frame.wrappers = reception ? reception.wrappers[row] : 0;
    frame.cut = reception?.cut[row] === 1;
    frame.exportNote = reception?.noteLength[row] ? this.#noteOf(row, reception.noteLength[row]) : undefined;
    frame.nwkKey = this.#nwkKey[row];
    frame.apsKey = this.#apsKey[row];
    frame.plainStart = this.plainStartOf(row);
  }

  /** Without its trailer. */
  captured(row: number): Uint8Array {
    return this.bytes.subarray(this.start[row], this.start[row] + this.length[row]);
  }

  plainStartOf(row: number): number {
    return (this.#nwkKey[row] | this.#apsKey[row]) === 0 ? this.start[row] : this.copyStart[row];
  }

  /** Gives a frame its second copy, and returns where that begins. Readers get it only after `setKeys`. */
  duplicate(row: number): number {
    const at = this.#roomForCopy(row);
    duplicating.copy(this.bytes, this.start[row], this.bytes, at, this.#sizeOf(row));
    return at;
  }

  setCopy(row: number, plain: Uint8Array): void {
    const at = this.#roomForCopy(row);
    storingPlain.copy(plain, 0, this.bytes, at, this.#sizeOf(row));
  }

  setKeys(row: number, nwkKey: number, apsKey: number): void {
    this.#nwkKey[row] = nwkKey;
    this.#apsKey[row] = apsKey;
  }

  markUpperLayers(row: number): void {
    this.#flags[row] |= HAS_UPPER_LAYERS;
  }

  hasUpperLayers(row: number): boolean {
    return (this.#flags[row] & HAS_UPPER_LAYERS) !== 0;
  }

  #noteOf(row: number, length: number): Uint8Array {
    const start = this.start[row] + this.#sizeOf(row);
    return this.bytes.subarray(start, start + length);
  }

  #sizeOf(row: number): number {
    return this.length[row] + (this.#flags[row] & TRAILER_BITS ? 2 : 0);
  }

  #roomForCopy(row: number): number {
    if (this.copyStart[row] === 0) this.copyStart[row] = this.#reserve(this.#sizeOf(row));
    return this.copyStart[row];
  }

  #reserve(size: number): number {
    if (this.used + size > this.bytes.length) this.#grow(2 * (this.used + size));
    this.used += size;
    return this.used - size;
  }

  #grow(size: number): void {
    const larger = new Uint8Array(size);
    larger.set(this.bytes.subarray(0, this.used));
    this.bytes = larger;
  }
}
