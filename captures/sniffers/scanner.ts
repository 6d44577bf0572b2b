/** No message starts here. */
export const NONE = 0;
/** A message may start here, but more bytes are needed to tell. */
export const INCOMPLETE = -1;

export interface Framing {
  /** The length of the message at `at`, `NONE` or `INCOMPLETE`. It is bounded, whatever the bytes claim. */
  measure(bytes: Buffer, at: number): number;
  /** False when nothing proves that the message is whole: it might be a cut one that ran on into the next. */
  isProven(message: Buffer): boolean;
}

/** Whether the bytes at `at` agree with `magic` as far as they go. */
export function mayBegin(bytes: Buffer, at: number, magic: Uint8Array): boolean {
  const length = Math.min(magic.length, bytes.length - at);
  for (let index = 0; index < length; index++) if (bytes[at + index] !== magic[index]) return false;
  return true;
}

/** Cuts a serial stream into messages. After noise it moves on a byte at a time, so that no whole message is lost. */
export class Scanner {
  readonly #framing: Framing;
  readonly #message: (message: Buffer) => void;
  readonly #skipped: (count: number) => void;
  #rest: Buffer = Buffer.alloc(0);

  constructor(framing: Framing, message: (message: Buffer) => void, skipped: (count: number) => void) {
    this.#framing = framing;
    this.#message = message;
    this.#skipped = skipped;
  }

  /** Bytes not yet accounted for. */
  get waiting(): number {
    return this.#rest.length;
  }

  push(chunk: Buffer): void {
    this.#scan(this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk, false);
  }

  /** For when the line has gone quiet: a false start no longer holds back the whole messages behind it. */
  settle(): void {
    this.#scan(this.#rest, true);
  }

  /** For when no more will come. */
  finish(): void {
    this.settle();
    if (this.waiting > 0) this.#skipped(this.waiting);
    this.#rest = Buffer.alloc(0);
  }

  #scan(bytes: Buffer, quiet: boolean): void {
    let at = 0;
    while (at < bytes.length) {
      const length = this.#judge(bytes, at, quiet);
      if (length === INCOMPLETE) break;
      if (length === NONE) this.#skipped(1);
      else this.#message(bytes.subarray(at, at + length));
      at += length || 1;
    }
    this.#rest = bytes.subarray(at);
  }

  #judge(bytes: Buffer, at: number, quiet: boolean): number {
    const framing = this.#framing;
    const length = framing.measure(bytes, at);
    if (length === INCOMPLETE) return quiet && this.#holdsMessage(bytes, at + 1) ? NONE : INCOMPLETE;
    const end = at + length;
    if (length === NONE || framing.isProven(bytes.subarray(at, end))) return length;

    const mayStart = (place: number): boolean => place === bytes.length || framing.measure(bytes, place) !== NONE;
    for (let inner = at + 1; inner < end; inner++) {
      const innerLength = framing.measure(bytes, inner);
      if (innerLength === INCOMPLETE && !quiet) return INCOMPLETE;
      // A message inside this one is real, unless only this one leads on to the next.
      if (innerLength > 0 && (mayStart(inner + innerLength) || !mayStart(end))) return NONE;
    }
    return length;
  }

  #holdsMessage(bytes: Buffer, from: number): boolean {
    for (let at = from; at < bytes.length; at++) if (this.#framing.measure(bytes, at) > 0) return true;
    return false;
  }
}
