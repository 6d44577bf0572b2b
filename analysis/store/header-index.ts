// The header index, a fast path: the window's filters read header fields through it with nothing dissected.
import {
  Depth,
  type Field,
  type FieldValue,
  HEADER_FIELDS,
  MAX_HEADER_FIELDS,
  type Sink,
} from "../../dissectors/field.ts";
import { MAC } from "../../dissectors/mac/fields.ts";
import { ieeeAt } from "../../dissectors/notation.ts";
import type { Protocol } from "../../dissectors/packet.ts";
import type { Capture } from "./capture.ts";
import { NumberList } from "./number-list.ts";
import { Table } from "./table.ts";

/** Where frames of one layout keep a field: in `size` bytes at `offset`, or, with a size of 0, it is always `value`. */
export interface Place {
  field: Field;
  offset: number;
  size: number;
  value: FieldValue;
}

/** What frames have in common whose headers have the same fields in the same places. */
export interface Layout {
  protocol: Protocol;
  /** Of the ZCL only. */
  cluster: number;
  places: Place[];
}

const IEEE_SIZE = 8;
/** Ids must fit their column. A frame of any further layout is left to be dissected. */
const MOST_LAYOUTS = 0xffff;

// A place is packed in 32 bits: the field's index, the size, and the offset or the id of the constant.
const FIELD_BITS = Math.log2(MAX_HEADER_FIELDS);
const SIZE_BITS = 4;
const MOST_CONSTANTS = 2 ** (31 - FIELD_BITS - SIZE_BITS);

/** Runs of bytes cost too much to deliver, and a signal's strength would make a layout of each of its values. */
export const isIndexed = (field: Field): boolean =>
  field.kind !== "bytes" && field !== MAC.trailerRssi && field !== MAC.correlation;

export function valueAt(bytes: Uint8Array, at: number, size: number): FieldValue {
  if (size === 1) return bytes[at];
  if (size === IEEE_SIZE) return ieeeAt(bytes, at);
  const low = bytes[at] | (bytes[at + 1] << 8);
  return size === 2 ? low : (low | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}

class Frames extends Table {
  layout = new Uint16Array(0);
}

/**
 * The dissector tells it where each field lay. A network sends few different layouts, so a frame costs only the two
 * bytes of its layout's id: the values stay in the frame store. It holds for one `revision` of the capture.
 */
export class HeaderIndex implements Sink {
  readonly wanted = new Uint8Array(MAX_HEADER_FIELDS);
  readonly depth = Depth.application;
  readonly #capture: Capture;
  readonly #revision: number;
  readonly #frames = new Frames();
  /** Every layout, one after another: its packed places, then its protocol and its cluster. */
  readonly #words = new NumberList();
  /** Layout `id` runs from `ends[id - 1]` to `ends[id]`. */
  readonly #ends = [0];
  readonly #layoutsByHash = new Map<number, number>();
  readonly #constants: FieldValue[] = [];
  readonly #constantIds = new Map<FieldValue, number>();
  /** The frame being taken in, and its words so far. */
  #bytes: Uint8Array = new Uint8Array(0);
  #start = 0;
  #size = 0;
  readonly #current = new NumberList();

  constructor(capture: Capture) {
    this.#capture = capture;
    this.#revision = capture.revision;
    for (const field of HEADER_FIELDS) this.wanted[field.index] = Number(isIndexed(field));
    // Bits are cut from the field that holds them when they are read.
    for (const { bits } of HEADER_FIELDS) for (const { index } of bits) this.wanted[index] = 0;
  }

  /** The last frame taken in. */
  get count(): number {
    return this.#frames.count;
  }

  /** True once frames may read differently than they did. */
  get isStale(): boolean {
    return this.#revision !== this.#capture.revision;
  }

  advance(upTo = this.#capture.count): this {
    const capture = this.#capture;
    const last = Math.min(upTo, capture.count);
    while (this.count < last) {
      const number = this.#frames.add();
      const { buffer, plainStart, start, end, trailer, exportNote } = capture.frame(number);
      // Its frame counter does not lie in its bytes, so it would need a layout of its own.
      if (exportNote) continue;
      this.#bytes = buffer;
      this.#start = plainStart;
      this.#size = end - start + (trailer === "none" ? 0 : 2);
      this.#current.length = 0;
      const { protocol, aps, sound } = capture.packet(number, this);
      // Noise would make a layout of every damaged frame.
      if (!sound) continue;
      this.#current.push(this.#constantId(protocol));
      this.#current.push(protocol === "zcl" ? aps.cluster : 0);
      this.#frames.layout[number] = this.#constants.length < MOST_CONSTANTS ? this.#currentLayoutId() : 0;
    }
    return this;
  }

  /** A value counts as lying in the frame only if it reads back the same, so the index cannot differ from the dissector. */
  add(field: Field, value: FieldValue, start: number, end: number): void {
    const size = end - start;
    const isReadable = field.kind === "ieee" ? size === IEEE_SIZE : size === 1 || size === 2 || size === 4;
    const liesThere = isReadable && end <= this.#size && valueAt(this.#bytes, this.#start + start, size) === value;
    const where = liesThere ? (start << SIZE_BITS) | size : this.#constantId(value) << SIZE_BITS;
    this.#current.push((where << FIELD_BITS) | field.index);
  }

  /** 0 for a frame that must be dissected. */
  layoutOf(number: number): number {
    return number > this.#frames.count || this.isStale ? 0 : this.#frames.layout[number];
  }

  layout(id: number): Layout {
    const words = this.#words.values.subarray(this.#ends[id - 1], this.#ends[id]);
    const places = Array.from(words.subarray(0, -2), (word) => {
      const size = (word >> FIELD_BITS) & (2 ** SIZE_BITS - 1);
      const offset = word >> (FIELD_BITS + SIZE_BITS);
      const field = HEADER_FIELDS[(word & (MAX_HEADER_FIELDS - 1)) - 1];
      return size === 0
        ? { field, offset: 0, size, value: this.#constants[offset] }
        : { field, offset, size, value: 0 };
    });
    const [protocol, cluster] = words.subarray(-2);
    return { protocol: this.#constants[protocol] as Protocol, cluster, places };
  }

  #constantId(value: FieldValue): number {
    let id = this.#constantIds.get(value);
    if (id === undefined) {
      id = this.#constants.length;
      if (id < MOST_CONSTANTS) this.#constantIds.set(value, this.#constants.push(value) - 1);
    }
    return id;
  }

  #currentLayoutId(): number {
    const current = this.#current;
    let hash = 0;
    for (let at = 0; at < current.length; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ current.at(at), 0x9e3779b1);
    // 30 bits stay a small integer. After a collision the next key is tried.
    for (hash >>>= 2; ; hash++) {
      const id = this.#layoutsByHash.get(hash);
      if (id === undefined) break;
      if (this.#isCurrentLayout(id)) return id;
    }
    if (this.#ends.length > MOST_LAYOUTS) return 0;
    for (const word of current.values) this.#words.push(word);
    this.#layoutsByHash.set(hash, this.#ends.length);
    return this.#ends.push(this.#words.length) - 1;
  }

  #isCurrentLayout(id: number): boolean {
    const current = this.#current;
    const start = this.#ends[id - 1];
    if (this.#ends[id] - start !== current.length) return false;
    for (let at = 0; at < current.length; at++) if (this.#words.at(start + at) !== current.at(at)) return false;
    return true;
  }
}
