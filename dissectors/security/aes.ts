// AES-128, written here because Electron's crypto has no CCM and a call into Node's costs more than a whole frame.
// Words are little-endian. It is not constant-time: it only reads what is already on the air.

const double = (byte: number): number => ((byte << 1) ^ (byte & 0x80 ? 0x1b : 0)) & 0xff;

function makeSubstitution(): Uint8Array {
  const powers = new Uint8Array(255);
  for (let index = 0, power = 1; index < 255; index++, power ^= double(power)) powers[index] = power;
  const box = new Uint8Array(256).fill(0x63);
  for (let index = 0; index < 255; index++) {
    const inverse = powers[(255 - index) % 255];
    const spread = inverse ^ (inverse << 1) ^ (inverse << 2) ^ (inverse << 3) ^ (inverse << 4);
    box[powers[index]] = spread ^ (spread >> 8) ^ 0x63;
  }
  return box;
}

const S = makeSubstitution();
const T = Int32Array.from(S, (s) => double(s) | (s << 8) | (s << 16) | ((double(s) ^ s) << 24));
const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** One column of a round. V8 makes quicker code of one table and rotations than of the usual four tables. */
const mixed = (a: number, b: number, c: number, d: number): number =>
  T[a & 255] ^ rotated(T[(b >>> 8) & 255], 8) ^ rotated(T[(c >>> 16) & 255], 16) ^ rotated(T[d >>> 24], 24);

const substitute = (a: number, b: number, c: number, d: number): number =>
  S[a & 255] | (S[(b >>> 8) & 255] << 8) | (S[(c >>> 16) & 255] << 16) | (S[d >>> 24] << 24);

const wordsOf = (block: Uint8Array): Int32Array =>
  Int32Array.from(
    [0, 4, 8, 12],
    (at) => block[at] | (block[at + 1] << 8) | (block[at + 2] << 16) | (block[at + 3] << 24),
  );
const bytesOf = (words: Int32Array): Uint8Array =>
  Uint8Array.from({ length: 16 }, (_, at) => words[at >> 2] >> (8 * (at & 3)));

export type Schedule = Int32Array;

export function expandKey(key: Uint8Array): Schedule {
  const schedule = new Int32Array(44);
  schedule.set(wordsOf(key));
  for (let index = 4, constant = 1; index < 44; index++) {
    let word = schedule[index - 1];
    if (index % 4 === 0) {
      word = (word >>> 8) | (word << 24);
      word = substitute(word, word, word, word) ^ constant;
      constant = double(constant);
    }
    schedule[index] = schedule[index - 4] ^ word;
  }
  return schedule;
}

/** Encrypts four words in place. */
export function encryptWords(schedule: Schedule, block: Int32Array): void {
  let a = block[0] ^ schedule[0];
  let b = block[1] ^ schedule[1];
  let c = block[2] ^ schedule[2];
  let d = block[3] ^ schedule[3];
  for (let at = 4; at < 40; at += 4) {
    const e = mixed(a, b, c, d) ^ schedule[at];
    const f = mixed(b, c, d, a) ^ schedule[at + 1];
    const g = mixed(c, d, a, b) ^ schedule[at + 2];
    d = mixed(d, a, b, c) ^ schedule[at + 3];
    a = e;
    b = f;
    c = g;
  }
  block[0] = substitute(a, b, c, d) ^ schedule[40];
  block[1] = substitute(b, c, d, a) ^ schedule[41];
  block[2] = substitute(c, d, a, b) ^ schedule[42];
  block[3] = substitute(d, a, b, c) ^ schedule[43];
}

export function encryptBlock(key: Uint8Array, block: Uint8Array): Uint8Array {
  const words = wordsOf(block);
  encryptWords(expandKey(key), words);
  return bytesOf(words);
}

const times = (byte: number, factor: number): number =>
  factor === 0 ? 0 : (factor & 1 ? byte : 0) ^ times(double(byte), factor >> 1);

/** The inverse cipher, plainly: only touchlink needs it, once for each key. */
export function decryptBlock(key: Uint8Array, block: Uint8Array): Uint8Array {
  const schedule = expandKey(key);
  const addRoundKey = (state: Uint8Array, round: number): Uint8Array =>
    bytesOf(schedule.subarray(4 * round)).map((byte, at) => byte ^ state[at]);
  const unshiftAndUnsubstitute = (state: Uint8Array): Uint8Array =>
    state.map((_, at) => S.indexOf(state[(at + 16 - 4 * (at & 3)) & 15]));
  const unmix = (state: Uint8Array): Uint8Array =>
    state.map((_, at) =>
      [14, 11, 13, 9].reduce((sum, factor, row) => sum ^ times(state[(at & 12) | ((at + row) & 3)], factor), 0),
    );

  let state = addRoundKey(block, 10);
  for (let round = 9; round > 0; round--) state = unmix(addRoundKey(unshiftAndUnsubstitute(state), round));
  return addRoundKey(unshiftAndUnsubstitute(state), 0);
}
