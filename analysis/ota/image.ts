// Putting an OTA file together from the blocks that were heard.
import { hexNumber } from "../../dissectors/notation.ts";
import { firstAbove } from "../store/table.ts";

/** No Zigbee device takes more. A block or a size beyond it is reported, and gets neither memory nor disk. */
export const MAX_IMAGE_BYTES = 32 << 20;
const FIRST_DEVICE_SPECIFIC_TYPE = 0xffc0;
/** What erased flash holds. */
const FILLER = 0xff;
const CHUNK_SIZE = 1 << 18;

export interface ImageId {
  manufacturer: number;
  imageType: number;
  version: number;
  /** A device-specific file differs from one device to the next: whose it is. */
  owner: string | undefined;
}

/** Where a block was heard. `file` is set when there are several captures. */
export interface BlockOrigin {
  file?: string;
  frame: number;
}

export interface Block extends BlockOrigin {
  offset: number;
  bytes: Uint8Array;
}

/** All that some captures hold of one image. */
export interface ImageParts {
  id: ImageId;
  /** The sizes that servers announced. */
  sizes: number[];
  blocks: Block[];
}

/** `end` is the first byte after it. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface Disagreement {
  offset: number;
  kept: BlockOrigin;
  other: BlockOrigin;
}

export const isDeviceSpecific = (imageType: number): boolean => imageType >= FIRST_DEVICE_SPECIFIC_TYPE;

/** Only hex digits and hyphens, so that it can serve as a file name. */
export function imageKey({ manufacturer, imageType, version, owner }: ImageId): string {
  const numbers = [hexNumber(manufacturer, 4), hexNumber(imageType, 4), hexNumber(version, 8)];
  return [...numbers, ...(owner === undefined ? [] : [owner])]
    .map((part) => part.replace(/0x|[^0-9a-f]/g, ""))
    .join("-");
}

const originOf = ({ file, frame }: Block): BlockOrigin => (file === undefined ? { frame } : { file, frame });

/** The bytes heard of one file. It takes the memory of its blocks, wherever they claim to lie. */
export class Image {
  readonly id: ImageId;
  readonly announcedSizes: number[];
  readonly heard: ByteRange[] = [];
  readonly disagreements: Disagreement[] = [];
  /** How many blocks lie beyond `MAX_IMAGE_BYTES`. */
  readonly absurdBlocks: number;
  /** In order and without overlap, and the offset of each. */
  readonly #pieces: Block[] = [];
  readonly #offsets: number[] = [];

  constructor({ id, sizes, blocks }: ImageParts) {
    this.id = id;
    this.announcedSizes = [...new Set(sizes)];
    const sane = blocks.filter(({ offset, bytes }) => offset + bytes.length <= MAX_IMAGE_BYTES);
    this.absurdBlocks = blocks.length - sane.length;
    for (const block of sane.sort((a, b) => a.offset - b.offset)) this.#add(block);
  }

  /** Of blocks that overlap, the one that starts first stands, and among equals the first heard. */
  #add(block: Block): void {
    const last = this.heard.at(-1);
    const overlap = Math.min(Math.max(0, (last?.end ?? 0) - block.offset), block.bytes.length);
    if (overlap > 0) {
      const index = this.read(block.offset, overlap)?.findIndex((byte, at) => byte !== block.bytes[at]) ?? -1;
      const offset = block.offset + index;
      if (index >= 0)
        this.disagreements.push({
          offset,
          kept: originOf(this.#pieces[this.#pieceAt(offset)]),
          other: originOf(block),
        });
    }
    if (overlap === block.bytes.length) return;
    const [start, end] = [block.offset + overlap, block.offset + block.bytes.length];
    this.#pieces.push({ ...block, offset: start, bytes: block.bytes.subarray(overlap) });
    this.#offsets.push(start);
    if (last?.end === start) last.end = end;
    else this.heard.push({ start, end });
  }

  /** The last piece that starts at or before an offset. */
  #pieceAt(offset: number): number {
    return firstAbove(this.#offsets, offset) - 1;
  }

  /** Undefined unless every byte was heard. */
  read(offset: number, length: number): Uint8Array | undefined {
    const bytes = new Uint8Array(length);
    for (let filled = 0, index = this.#pieceAt(offset); filled < length; index++) {
      const piece = this.#pieces[index];
      const skip = piece === undefined ? -1 : offset + filled - piece.offset;
      if (skip < 0 || skip >= piece.bytes.length) return undefined;
      const part = piece.bytes.subarray(skip, skip + length - filled);
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  /** The ranges below `size` that were not heard. */
  missing(size: number): ByteRange[] {
    const starts = [0, ...this.heard.map(({ end }) => end)];
    return starts
      .map((start, index) => ({ start, end: Math.min(this.heard[index]?.start ?? size, size) }))
      .filter(({ start, end }) => start < end);
  }

  /** The first `length` bytes, a chunk at a time, with 0xff in the holes. */
  *chunks(length: number): Iterable<Uint8Array> {
    for (let start = 0; start < length; start += CHUNK_SIZE) {
      const chunk = new Uint8Array(Math.min(CHUNK_SIZE, length - start)).fill(FILLER);
      for (let index = Math.max(0, this.#pieceAt(start)); this.#offsets[index] < start + chunk.length; index++) {
        const { offset, bytes } = this.#pieces[index];
        chunk.set(
          bytes.subarray(Math.max(0, start - offset), start + chunk.length - offset),
          Math.max(0, offset - start),
        );
      }
      yield chunk;
    }
  }
}
