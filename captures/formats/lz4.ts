// LZ4's frame format, a block at a time. lz4js decodes the blocks; its own reading of frames takes a whole file at once.
import { decompressBlock } from "lz4js";

const MAGIC = 0x184d2204;
const SKIPPABLE_MAGIC = 0x184d2a50;
const Flag = { dictionary: 0x01, contentChecksum: 0x04, contentSize: 0x08, blockChecksum: 0x10 };
const UNCOMPRESSED = 0x8000_0000;
/** A block may refer this far back into those before it. */
const HISTORY_BYTES = 65_536;
const SHORTEST_HEADER_BYTES = 7;

/** The function returned takes the next piece, or the end, and adds whole blocks to `unpacked`. It throws on damage. */
export function lz4Reader(): (piece: Uint8Array | undefined, unpacked: Uint8Array[]) => void {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let wanted = SHORTEST_HEADER_BYTES;
  let toSkip = 0;
  /** Undefined between frames. */
  let frame: { flags: number; plain: Uint8Array } | undefined;

  /** Returns how many bytes it took, or minus how many it needs. */
  function step(bytes: Buffer, unpacked: Uint8Array[]): number {
    if (frame === undefined) {
      if (bytes.length < SHORTEST_HEADER_BYTES + 1) return -(SHORTEST_HEADER_BYTES + 1);
      const magic = bytes.readUInt32LE(0);
      if ((magic & ~0x0f) === SKIPPABLE_MAGIC) return 8 + bytes.readUInt32LE(4);
      const [flags, sizeCode] = [bytes[4], (bytes[5] >> 4) & 7];
      if (magic !== MAGIC || flags >> 6 !== 1 || flags & Flag.dictionary || sizeCode < 4)
        throw new Error("a frame's header makes no sense");
      frame = { flags, plain: new Uint8Array(HISTORY_BYTES + 4 ** (sizeCode + 4)) };
      return SHORTEST_HEADER_BYTES + (flags & Flag.contentSize ? 8 : 0);
    }
    if (bytes.length < 4) return -4;
    const { flags, plain } = frame;
    const word = bytes.readUInt32LE(0);
    if (word === 0) {
      frame = undefined;
      return flags & Flag.contentChecksum ? 8 : 4;
    }
    const size = word & ~UNCOMPRESSED;
    if (size > plain.length - HISTORY_BYTES) throw new Error("a block is larger than its frame allows");
    if (bytes.length < 4 + size) return -(4 + size);
    const block = bytes.subarray(4, 4 + size);
    if (word & UNCOMPRESSED) plain.set(block, HISTORY_BYTES);
    const end = word & UNCOMPRESSED ? HISTORY_BYTES + size : decompressBlock(block, plain, 0, size, HISTORY_BYTES);
    if (!(end <= plain.length)) throw new Error("a block unpacks to more than its frame allows");
    unpacked.push(plain.slice(HISTORY_BYTES, end));
    plain.copyWithin(0, end - HISTORY_BYTES, end);
    return 4 + size + (flags & Flag.blockChecksum ? 4 : 0);
  }

  return (piece, unpacked) => {
    if (piece === undefined) {
      if (frame !== undefined || heldBytes > 0) throw new Error("it ends inside a frame");
      return;
    }
    const skipped = Math.min(toSkip, piece.length);
    toSkip -= skipped;
    held.push(new Uint8Array(piece.subarray(skipped)));
    heldBytes += piece.length - skipped;
    if (heldBytes < wanted) return;
    let bytes = Buffer.concat(held);
    let taken = step(bytes, unpacked);
    for (; taken > 0; taken = step(bytes, unpacked)) {
      toSkip = Math.max(0, taken - bytes.length);
      bytes = bytes.subarray(taken);
    }
    [held, heldBytes, wanted] = [[bytes], bytes.length, -taken];
  };
}
