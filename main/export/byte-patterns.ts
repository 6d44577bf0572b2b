interface Pattern {
  bytes: Uint8Array;
  replacement: Uint8Array;
}

/** With fewer kinds of byte than this, a value would turn up by chance. */
const FEWEST_DISTINCT_BYTES = 5;

const leadingWord = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | ((bytes[at + 3] & 0x3f) << 24);

/** In both byte orders: as bytes, and as hex text in either case. */
function spellingsOf(value: Uint8Array): Uint8Array[] {
  return [Buffer.from(value), Buffer.from(value).reverse()].flatMap((bytes) => {
    const hex = bytes.toString("hex");
    return [bytes, Buffer.from(hex), Buffer.from(hex.toUpperCase())];
  });
}

/** Finds known values where no definition says that they are, such as inside a vendor's own encoding. */
export class BytePatterns {
  readonly #byLeadingWord = new Map<number, Pattern[]>();

  add(bytes: Uint8Array, replacement: Uint8Array): void {
    if (new Set(bytes).size < FEWEST_DISTINCT_BYTES) return;
    const replacements = spellingsOf(replacement);
    for (const [index, spelling] of spellingsOf(bytes).entries()) {
      const pattern = { bytes: spelling, replacement: replacements[index] };
      const word = leadingWord(pattern.bytes, 0);
      const patterns = this.#byLeadingWord.get(word);
      if (patterns) patterns.push(pattern);
      else this.#byLeadingWord.set(word, [pattern]);
    }
  }

  /** Returns how many it replaced. */
  replaceIn(bytes: Uint8Array, length: number): number {
    let count = 0;
    for (let at = 0; at + 8 <= length; at++) {
      const found = this.#byLeadingWord
        .get(leadingWord(bytes, at))
        ?.find(
          (pattern) =>
            at + pattern.bytes.length <= length && pattern.bytes.every((byte, index) => byte === bytes[at + index]),
        );
      if (!found) continue;
      bytes.set(found.replacement, at);
      at += found.bytes.length - 1;
      count++;
    }
    return count;
  }
}
