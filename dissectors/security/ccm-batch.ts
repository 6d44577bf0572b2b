// CCM* on thousands of frames at once. One frame's blocks are chained, but those of different frames are not, so each
// step hands one block of every frame to a native AES. That is several times quicker than `openCcm` frame by frame.
import { bigEndian, COUNTER_BLOCK, FIRST_BLOCK, MIC_SIZE, withLevel } from "./ccm.ts";

/** AES-128 on each block of four little-endian words, with no chaining. */
export type EncryptBlocks = (words: Int32Array) => Int32Array;

/** Of a security header with a source address and a key sequence number: the only kind that a batch takes. */
export const SECURITY_HEADER_SIZE = 14;
const COUNTER_AT = 1;
const SOURCE_AT = 5;

const blocksIn = (size: number): number => (size + 15) >> 4;
/** Keeps the first `size` bytes of a little-endian word. */
const maskOf = (size: number): number => (size >= 4 ? -1 : (1 << (8 * size)) - 1);

/** Frames that lie in one buffer, to be opened with one key. */
export class CcmBatch {
  count = 0;
  /** For each frame: where what is authenticated begins, where its security header does, and where its MIC does. */
  readonly #starts: Int32Array;
  readonly #headerStarts: Int32Array;
  readonly #micStarts: Int32Array;
  /** What each frame's digest must begin with. */
  readonly #expected: Int32Array;
  /** The blocks to digest, frame after frame. Each frame's run from `#firstWords[frame]` to the next one's. */
  #message = new Int32Array(0);
  readonly #firstWords: Int32Array;
  #counters = new Int32Array(0);
  #counterWords = 0;
  readonly #digests: Int32Array;
  readonly #unfinished: Int32Array;

  constructor(mostFrames: number) {
    this.#starts = new Int32Array(mostFrames);
    this.#headerStarts = new Int32Array(mostFrames);
    this.#micStarts = new Int32Array(mostFrames);
    this.#expected = new Int32Array(mostFrames);
    this.#firstWords = new Int32Array(mostFrames + 1);
    this.#digests = new Int32Array(4 * mostFrames);
    this.#unfinished = new Int32Array(mostFrames);
  }

  add(start: number, headerStart: number, end: number): void {
    const frame = this.count++;
    const payloadStart = headerStart + SECURITY_HEADER_SIZE;
    const payloadBlocks = blocksIn(end - MIC_SIZE - payloadStart);
    this.#starts[frame] = start;
    this.#headerStarts[frame] = headerStart;
    this.#micStarts[frame] = end - MIC_SIZE;
    this.#counterWords += 4 * (1 + payloadBlocks);
    this.#firstWords[frame + 1] =
      this.#firstWords[frame] + 4 * (1 + blocksIn(2 + payloadStart - start) + payloadBlocks);
  }

  /**
   * Decrypts every payload in place, and empties the batch. It returns 1 for each frame whose MIC is right; the others'
   * payloads are left as noise.
   */
  open(bytes: Uint8Array, encrypt: EncryptBlocks): Uint8Array {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const messageWords = this.#firstWords[this.count];
    if (messageWords > this.#message.length) {
      this.#message = new Int32Array(2 * messageWords);
      this.#counters = new Int32Array(2 * messageWords);
    }
    this.#message.fill(0, 0, messageWords);
    this.#layOutNonces(view);
    this.#layOutHeaders(view);
    this.#decrypt(view, encrypt(this.#counters.subarray(0, this.#counterWords)));
    const verdicts = this.#authenticate(encrypt);
    this.count = this.#counterWords = 0;
    return verdicts;
  }

  /** The nonce stands in the message's first block, and in each counter block. */
  #layOutNonces(view: DataView): void {
    const message = this.#message;
    const counters = this.#counters;
    for (let frame = 0, at = 0; frame < this.count; frame++) {
      const header = this.#headerStarts[frame];
      const size = this.#micStarts[frame] - header - SECURITY_HEADER_SIZE;
      const counter = view.getInt32(header + COUNTER_AT, true);
      const a = view.getInt32(header + SOURCE_AT, true) << 8;
      const b = view.getInt32(header + SOURCE_AT + 3, true);
      const c = view.getUint8(header + SOURCE_AT + 7) | (counter << 8);
      const d = (counter >>> 24) | (withLevel(view.getUint8(header)) << 8);
      setBlock(message, this.#firstWords[frame], a | FIRST_BLOCK, b, c, d | (bigEndian(size) << 16));
      for (let block = 0; block <= blocksIn(size); block++, at += 4)
        setBlock(counters, at, a | COUNTER_BLOCK, b, c, d | (bigEndian(block) << 16));
    }
  }

  /** The length of the headers, and then the headers. */
  #layOutHeaders(view: DataView): void {
    const message = this.#message;
    for (let frame = 0; frame < this.count; frame++) {
      const start = this.#starts[frame];
      const header = this.#headerStarts[frame];
      const end = header + SECURITY_HEADER_SIZE;
      const control = view.getUint8(header);
      view.setUint8(header, withLevel(control));
      let word = this.#firstWords[frame] + 4;
      message[word++] = bigEndian(end - start) | (view.getUint16(start, true) << 16);
      for (let at = start + 2; at < end; at += 4) message[word++] = view.getInt32(at, true) & maskOf(end - at);
      view.setUint8(header, control);
    }
  }

  /** The MIC follows the payload, so a last word that reaches past it still lies within the frame. */
  #decrypt(view: DataView, stream: Int32Array): void {
    const message = this.#message;
    for (let frame = 0, first = 0; frame < this.count; frame++) {
      const start = this.#headerStarts[frame] + SECURITY_HEADER_SIZE;
      const end = this.#micStarts[frame];
      const words = 4 * blocksIn(end - start);
      this.#expected[frame] = view.getInt32(end, true) ^ stream[first];
      let word = this.#firstWords[frame + 1] - words;
      for (let at = start, next = first + 4; at < end; at += 4) {
        const mask = maskOf(end - at);
        const decrypted = view.getInt32(at, true) ^ (stream[next++] & mask);
        view.setInt32(at, decrypted, true);
        message[word++] = decrypted & mask;
      }
      first += 4 + words;
    }
  }

  /** Each round digests one more block of every frame that still has one. */
  #authenticate(encrypt: EncryptBlocks): Uint8Array {
    const verdicts = new Uint8Array(this.count);
    const unfinished = this.#unfinished;
    for (let frame = 0; frame < this.count; frame++) unfinished[frame] = frame;
    let digests: Int32Array = this.#digests.fill(0, 0, 4 * this.count);
    for (let round = 0, count = this.count; count > 0; round++) {
      count = this.#chain(digests, count, round, verdicts);
      if (count > 0) digests = encrypt(this.#digests.subarray(0, 4 * count));
    }
    return verdicts;
  }

  /** Adds each frame's next block to its digest, or else gives its verdict. Returns how many frames go on. */
  #chain(digests: Int32Array, count: number, round: number, verdicts: Uint8Array): number {
    const message = this.#message;
    const unfinished = this.#unfinished;
    const chained = this.#digests;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const frame = unfinished[index];
      const block = this.#firstWords[frame] + 4 * round;
      const from = 4 * index;
      if (block === this.#firstWords[frame + 1]) verdicts[frame] = digests[from] === this.#expected[frame] ? 1 : 0;
      else {
        const a = digests[from] ^ message[block];
        const b = digests[from + 1] ^ message[block + 1];
        const c = digests[from + 2] ^ message[block + 2];
        const d = digests[from + 3] ^ message[block + 3];
        setBlock(chained, 4 * kept, a, b, c, d);
        unfinished[kept++] = frame;
      }
    }
    return kept;
  }
}

function setBlock(words: Int32Array, at: number, a: number, b: number, c: number, d: number): void {
  words[at] = a;
  words[at + 1] = b;
  words[at + 2] = c;
  words[at + 3] = d;
}
