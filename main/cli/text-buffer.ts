/** A UTF-16 code unit takes at most three bytes. */
const BYTES_PER_UNIT = 3;
/** Below this length, copying by hand is quicker than a call into Node. */
const SHORT_TEXT = 64;
const SPACE = 0x20;
const ZERO = 0x30;

/** Gathers text as UTF-8, so that a million lines need no million strings. */
export abstract class TextBuffer {
  buffer: Buffer;
  used = 0;
  /** How often `reserve` has had to empty the buffer. */
  sent = 0;

  constructor(size: number) {
    this.buffer = Buffer.allocUnsafe(size);
  }

  /** Takes away what has been gathered. It may replace `buffer`. */
  protected abstract send(): void;

  /** Makes room for `size` more bytes, and returns the buffer that has it. */
  reserve(size: number): Buffer {
    if (this.used + size > this.buffer.length) {
      this.send();
      this.sent++;
      if (size > this.buffer.length) this.buffer = Buffer.allocUnsafe(size);
    }
    return this.buffer;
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
    if (length < SHORT_TEXT) {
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

  bytes(bytes: Uint8Array): void {
    const buffer = this.reserve(bytes.length);
    const start = this.used;
    for (let index = 0; index < bytes.length; index++) buffer[start + index] = bytes[index];
    this.used = start + bytes.length;
  }

  /** A whole number below 2^31, right-aligned in `width`. Making a string of each frame's number would be slow. */
  integer(value: number, width = 0, padding = SPACE): void {
    let digits = 1;
    for (let limit = 10; limit <= value; limit *= 10) digits++;
    const size = Math.max(width, digits);
    const buffer = this.reserve(size);
    const start = this.used;
    let at = start + size;
    this.used = at;
    for (let rest = value | 0; digits > 0; digits--) {
      const tens = (rest / 10) | 0;
      buffer[--at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    while (at > start) buffer[--at] = padding;
  }
}
