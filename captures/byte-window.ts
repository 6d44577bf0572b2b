import type { ByteSource } from "./byte-source.ts";
import { CaptureError } from "./capture-error.ts";
import { LIMITS, MIB } from "./limits.ts";

/** The part of a source that is being parsed: `bytes` from `start` to `end`. One buffer serves the whole file. */
export class ByteWindow {
  bytes = Buffer.allocUnsafeSlow(MIB);
  view = new DataView(this.bytes.buffer);
  start = 0;
  end = 0;
  /** The source has no more. */
  ended = false;
  readonly source: ByteSource;
  readonly #archive: ByteWindow | undefined;
  #dropped = 0;
  #unpacked = 0;

  /** `archive` is what the source is being unpacked from. */
  constructor(source: ByteSource, archive?: ByteWindow) {
    this.#archive = archive;
    this.source = source;
  }

  get name(): string {
    return this.source.name;
  }

  get available(): number {
    return this.end - this.start;
  }

  /** Where `start` lies in the source. */
  get position(): number {
    return this.#dropped + this.start;
  }

  /** An archive in this window has given so many more bytes. All the archives in one file share one limit. */
  countUnpacked(bytes: number): void {
    if (this.#archive) {
      this.#archive.countUnpacked(bytes);
      return;
    }
    this.#unpacked += bytes;
    if (this.#unpacked <= Math.max(LIMITS.unpackedBytes, LIMITS.unpackedRatio * this.position)) return;
    throw new CaptureError(
      `${this.name} unpacks to more than the limit (${LIMITS.unpackedBytes / MIB} MiB and ${LIMITS.unpackedRatio} times its own size)`,
    );
  }

  /** Drops what lies before `start` and reads on. False at the end. Offsets, `bytes` and `view` may all change. */
  async more(): Promise<boolean> {
    if (this.ended) return false;
    if (this.available === this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(this.bytes.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    } else if (this.start > 0) {
      this.bytes.copyWithin(0, this.start, this.end);
      this.#dropped += this.start;
      this.end -= this.start;
      this.start = 0;
    }
    const length = await this.source.read(this.bytes, this.end);
    this.end += length;
    this.ended = length === 0;
    return !this.ended;
  }

  /** For a reader that works long on bytes that it already has. */
  async pause(): Promise<void> {
    await (this.#archive ?? this.source).pause?.();
  }

  /** Reads until `length` bytes are available. False if the source ends first. */
  async need(length: number): Promise<boolean> {
    while (this.available < length) if (!(await this.more())) return false;
    return true;
  }

  /** The rest of the source, in pieces that are valid until the next is asked for. */
  async *pieces(mostBytes: number): AsyncGenerator<Uint8Array> {
    while (await this.need(1)) {
      const piece = this.bytes.subarray(this.start, Math.min(this.end, this.start + mostBytes));
      this.start += piece.length;
      yield piece;
    }
  }
}
