interface Pattern {
  bytes: Uint8Array;
  replacement: Uint8Array;
}

/** With fewer kinds of byte than this, a value would turn up by chance. */
const FEWEST_DISTINCT_BYTES = 5;

const leadingWord = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | ((bytes[at + 3] & 0x3f) << 24);

const SEPARATORS = ["", ":", "-", " "];
/** Shorter runs of bytes are not looked for. */
const SHORTEST_BYTES = 8;

/** In both byte orders: as bytes, and as hex text in either case, with or without separators. */
function spellingsOf(value: Uint8Array): Uint8Array[] {
  return [Buffer.from(value), Buffer.from(value).reverse()].flatMap((bytes) => {
    const pairs = bytes.toString("hex").match(/../g) ?? [];
    const texts = SEPARATORS.map((separator) => pairs.join(separator));
    return [bytes, ...texts.flatMap((text) => [Buffer.from(text), Buffer.from(text.toUpperCase())])];
  });
}

/** Finds known values where no definition says that they are, such as inside a vendor's own encoding. */
export class BytePatterns {
  readonly #byLeadingWord = new Map<number, Pattern[]>();

  /** Of two that begin alike, the one added first is tried first. */
  add(bytes: Uint8Array, replacement: Uint8Array): void {
    if (bytes.length < SHORTEST_BYTES || new Set(bytes).size < FEWEST_DISTINCT_BYTES) return;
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
    for (let at = 0; at + SHORTEST_BYTES <= length; at++) {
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
