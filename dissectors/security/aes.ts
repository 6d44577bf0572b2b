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
const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
/** What a byte in each row adds to its column: the substitution and the mixing in one look-up. */
const T0 = Int32Array.from(S, (s) => double(s) | (s << 8) | (s << 16) | ((double(s) ^ s) << 24));
const [T1, T2, T3] = [8, 16, 24].map((bits) => T0.map((word) => rotated(word, bits)));

const substitute = (word: number): number =>
  S[word & 255] | (S[(word >>> 8) & 255] << 8) | (S[(word >>> 16) & 255] << 16) | (S[word >>> 24] << 24);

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
      word = substitute(word) ^ constant;
      constant = double(constant);
    }
    schedule[index] = schedule[index - 4] ^ word;
  }
  return schedule;
}

/** Encrypts four words in place. It calls nothing, as a call that is not inlined triples its time. */
export function encryptWords(schedule: Schedule, block: Int32Array): void {
  let a = block[0] ^ schedule[0];
  let b = block[1] ^ schedule[1];
  let c = block[2] ^ schedule[2];
  let d = block[3] ^ schedule[3];
  for (let at = 4; at < 40; at += 4) {
    const e = T0[a & 255] ^ T1[(b >>> 8) & 255] ^ T2[(c >>> 16) & 255] ^ T3[d >>> 24] ^ schedule[at];
    const f = T0[b & 255] ^ T1[(c >>> 8) & 255] ^ T2[(d >>> 16) & 255] ^ T3[a >>> 24] ^ schedule[at + 1];
    const g = T0[c & 255] ^ T1[(d >>> 8) & 255] ^ T2[(a >>> 16) & 255] ^ T3[b >>> 24] ^ schedule[at + 2];
    d = T0[d & 255] ^ T1[(a >>> 8) & 255] ^ T2[(b >>> 16) & 255] ^ T3[c >>> 24] ^ schedule[at + 3];
    a = e;
    b = f;
    c = g;
  }
  block[0] =
    (S[a & 255] | (S[(b >>> 8) & 255] << 8) | (S[(c >>> 16) & 255] << 16) | (S[d >>> 24] << 24)) ^ schedule[40];
  block[1] =
    (S[b & 255] | (S[(c >>> 8) & 255] << 8) | (S[(d >>> 16) & 255] << 16) | (S[a >>> 24] << 24)) ^ schedule[41];
  block[2] =
    (S[c & 255] | (S[(d >>> 8) & 255] << 8) | (S[(a >>> 16) & 255] << 16) | (S[b >>> 24] << 24)) ^ schedule[42];
  block[3] =
    (S[d & 255] | (S[(a >>> 8) & 255] << 8) | (S[(b >>> 16) & 255] << 16) | (S[c >>> 24] << 24)) ^ schedule[43];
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
