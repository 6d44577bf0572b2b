/** Gives a whole number below `limit`. The same seed gives the same numbers. */
export type Random = (limit: number) => number;

export function seededRandom(seed: number): Random {
  let state = seed >>> 0;
  return (limit) => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * limit);
  };
}

export const pick = <T>(random: Random, choices: readonly T[]): T => choices[random(choices.length)];

const LONGEST = 65_536;
const EDGES = [0, 1, 2, 3, 4, 7, 8, 12, 16, 0x7f, 0x80, 0xfe, 0xff, 0x100, 0x7fff, 0xffff, 0x7fffffff, 0xffffffff];
const NUMBERS = [
  "",
  "0",
  "-1",
  "255",
  "256",
  "65536",
  "4294967296",
  "1e999",
  "0x",
  "9".repeat(30),
  "NaN",
  "0.5",
  "null",
];
const PUNCTUATION = [..."\"'\\[]{}(),:=#\n\0 ", "\u001b[", "é", "\ud83d", "__proto__", "constructor"];

type Mutation = (input: Buffer, random: Random, other: Buffer, words: readonly string[]) => Buffer;

const splice = (input: Buffer, at: number, removed: number, inserted: Uint8Array): Buffer =>
  Buffer.concat([input.subarray(0, at), inserted, input.subarray(at + removed)]);

function stretch(input: Buffer, random: Random): Buffer {
  const start = random(input.length);
  return input.subarray(start, start + 1 + random(pick(random, [4, 32, 256])));
}

/** Replaces one match of the pattern, which keeps the text around it well formed. */
function replaceOne(input: Buffer, random: Random, pattern: RegExp, replacement: string): Buffer {
  const match = pick(random, [...input.toString("latin1").matchAll(pattern)]);
  return match ? splice(input, match.index, match[0].length, Buffer.from(replacement)) : input;
}

const BINARY: Mutation[] = [
  (input, random) => splice(input, random(input.length), 1, Buffer.of(random(256))),
  (input, random) => {
    const at = random(input.length);
    return splice(input, at, 1, Buffer.of(input[at] ^ (1 << random(8))));
  },
  // Lengths and counts: an edge value, or one off, in any width and byte order.
  (input, random) => {
    const size = pick(random, [1, 2, 4]);
    if (input.length < size) return input;
    const at = random(input.length - size + 1) & (random(2) ? -size : -1);
    const order = random(4) ? "LE" : "BE";
    const value = random(2) ? pick(random, EDGES) : input[`readUInt${order}`](at, size) + pick(random, [-4, -1, 1, 4]);
    const field = Buffer.alloc(size);
    field[`writeUInt${order}`]((value >>> 0) % 2 ** (8 * size), 0, size);
    return splice(input, at, size, field);
  },
  (input, random) => input.subarray(0, random(input.length)),
  (input, random) => splice(input, random(input.length), 1 + random(16), Buffer.alloc(0)),
  (input, random, other) => splice(input, random(input.length + 1), random(2) * random(16), stretch(other, random)),
  // Repetition makes deep nesting and long lists.
  (input, random) => {
    const at = random(input.length);
    return splice(
      input,
      at,
      0,
      Buffer.concat(Array(pick(random, [1, 40, 3000])).fill(input.subarray(at, at + 1 + random(6)))),
    );
  },
];

const TEXTUAL: Mutation[] = [
  (input, random) => replaceOne(input, random, /\d+/g, pick(random, NUMBERS)),
  (input, random) => replaceOne(input, random, /\W/g, pick(random, PUNCTUATION)),
  (input, random, other) => replaceOne(input, random, /[\w.]+/g, pick(random, other.toString().split(/[^\w.]+/))),
  (input, random, _, words) => replaceOne(input, random, /[\w.]+| /g, pick(random, [...words, ...PUNCTUATION])),
];

/** A few changes to `input`. `other` is another input to borrow from; with `words`, the input is text. */
export function mutate(input: Buffer, other: Buffer, random: Random, words?: readonly string[]): Buffer {
  let result = input;
  for (let changes = 1 + random(4); changes > 0; changes--)
    result = pick(random, words && random(3) ? TEXTUAL : BINARY)(result, random, other, words ?? []);
  return result.subarray(0, LONGEST);
}
