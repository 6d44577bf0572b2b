/** A UTF-16 code unit takes at most three bytes. */
const BYTES_PER_UNIT = 3;
/** Below this length, copying by hand is quicker than a call into Node. */
const SHORT_TEXT_CHARACTERS = 64;
const SPACE = 0x20;
const POINT = 0x2e;
const ZERO = 0x30;
/** "00" to "99", as little-endian words. */
const DIGIT_PAIRS = Uint16Array.from({ length: 100 }, (_, pair) => (ZERO + pair / 10) | ((ZERO + (pair % 10)) << 8));
const LEAST_WITH_MORE_DIGITS = Int32Array.of(0, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9);

/** Text that is written often, encoded once, and copied four bytes at a time. */
export interface Phrase {
  size: number;
  words: number[];
}

export function phraseOf(text: string): Phrase {
  const bytes = Buffer.from(`${text}   `);
  const size = bytes.length - 3;
  return { size, words: Array.from({ length: Math.ceil(size / 4) }, (_, index) => bytes.readInt32LE(4 * index)) };
}

/** Gathers text as UTF-8, so that a million lines need no million strings. */
export abstract class TextBuffer {
  buffer!: Buffer;
  #view!: DataView;
  #room = 0;
  used = 0;
  /** How often `reserve` has had to empty the buffer. */
  sent = 0;

  constructor(size: number) {
    this.renew(size);
  }

  protected renew(size: number): void {
    this.buffer = Buffer.allocUnsafeSlow(size);
    this.#view = new DataView(this.buffer.buffer);
    this.#room = size;
  }

  /** Takes away what has been gathered. It may `renew` the buffer. */
  protected abstract send(): void;

  /** Makes room for `size` more bytes, and returns the buffer that has it. */
  reserve(size: number): Buffer {
    if (this.used + size > this.#room) this.#makeRoom(size);
    return this.buffer;
  }

  #makeRoom(size: number): void {
    this.send();
    this.sent++;
    if (size > this.#room) this.renew(size);
  }

  write(text: string): void {
    this.padded(text, 0);
  }

  /** With spaces after it, up to `width` characters. */
  padded(text: string, width: number): void {
    const { length } = text;
    const buffer = this.reserve(BYTES_PER_UNIT * length + width);
    let at = this.used;
    let index = 0;
    if (length < SHORT_TEXT_CHARACTERS) {
      for (; index < length; index++) {
        const code = text.charCodeAt(index);
        if (code < 0x80) buffer[at++] = code;
        else if (code < 0x800) {
          buffer[at++] = 0xc0 | (code >> 6);
          buffer[at++] = 0x80 | (code & 0x3f);
        } else break;
      }
    }
    if (index < length) at = this.used + buffer.write(text, this.used);
    for (index = length; index < width; index++) buffer[at++] = SPACE;
    this.used = at;
  }

  line(text = ""): void {
    this.padded(text, 0);
    this.byte(0x0a);
  }

  byte(code: number): void {
    this.reserve(1)[this.used++] = code;
  }

  phrase({ size, words }: Phrase): void {
    this.reserve(size + 3);
    const view = this.#view;
    const start = this.used;
    for (let index = 0; index < words.length; index++) view.setInt32(start + 4 * index, words[index], true);
    this.used = start + size;
  }

  /** A whole number below 2^31, right-aligned in `width`. Making a string of each frame's number would be slow. */
  integer(value: number, width = 0): void {
    const size = Math.max(width, digitsIn(value));
    const buffer = this.reserve(size);
    const start = this.used;
    let at = start + size;
    this.used = at;
    let rest = value | 0;
    for (; rest >= 100; at -= 2) {
      const hundreds = (rest / 100) | 0;
      this.#view.setUint16(at - 2, DIGIT_PAIRS[rest - 100 * hundreds], true);
      rest = hundreds;
    }
    buffer[--at] = DIGIT_PAIRS[rest] >> 8;
    if (rest >= 10) buffer[--at] = DIGIT_PAIRS[rest];
    while (at > start) buffer[--at] = SPACE;
  }

  /** A point and six digits. */
  millionths(value: number): void {
    this.reserve(7);
    const at = this.used;
    const high = (value / 10_000) | 0;
    const upper = (value / 100) | 0;
    this.#view.setUint32(at, POINT | (DIGIT_PAIRS[high] << 8), true);
    this.#view.setUint32(at + 3, DIGIT_PAIRS[upper - 100 * high] | (DIGIT_PAIRS[value - 100 * upper] << 16), true);
    this.used = at + 7;
  }
}

function digitsIn(value: number): number {
  // 1233 / 4096 is the logarithm of 2, so this is right or one short.
  const estimate = ((32 - Math.clz32(value)) * 1233) >> 12;
  return estimate + (value >= LEAST_WITH_MORE_DIGITS[estimate] ? 1 : 0);
}
