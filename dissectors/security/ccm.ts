import { encryptWords, type Schedule } from "./aes.ts";

export const MIC_SIZE = 4;
export const NONCE_SIZE = 13;

const work = new Uint8Array(2 * 2048 + 64);
const workView = new DataView(work.buffer);
const stream = new Int32Array(4);
const digest = new Int32Array(4);

/** Copies bytes to `at`, pads them to a whole block with zeros, and returns the end. */
function place(bytes: Uint8Array, start: number, end: number, at: number): number {
  let to = at;
  for (let from = start; from < end; from++) work[to++] = bytes[from];
  while (to & 15) work[to++] = 0;
  return to;
}

/**
 * CCM* at Zigbee's level 5. `bytes` holds what is only authenticated from `start`, the ciphertext from `payloadStart`,
 * and the MIC from `payloadEnd`. When the MIC is right, the payload is decrypted in place; otherwise nothing changes.
 */
export function openCcm(
  schedule: Schedule,
  nonce: Uint8Array,
  bytes: Uint8Array,
  start: number,
  payloadStart: number,
  payloadEnd: number,
): boolean {
  const headerSize = payloadStart - start;
  const payloadSize = payloadEnd - payloadStart;
  if (headerSize + payloadSize + 64 > work.length) return false;

  // Flags: there is a header, the MIC has four bytes, lengths have two.
  work[0] = 0x49;
  for (let index = 0; index < NONCE_SIZE; index++) work[1 + index] = nonce[index];
  workView.setUint16(14, payloadSize);
  workView.setUint16(16, headerSize);
  const payloadAt = place(bytes, start, payloadStart, 18);
  const end = place(bytes, payloadStart, payloadEnd, payloadAt);

  for (let at = payloadAt, counter = 1; at < end; at += 16, counter++) {
    makeKeystream(schedule, counter);
    for (let word = 0; word < 4; word++) {
      workView.setInt32(at + 4 * word, workView.getInt32(at + 4 * word, true) ^ stream[word], true);
    }
  }
  for (let at = payloadAt + payloadSize; at < end; at++) work[at] = 0;

  digest[0] = digest[1] = digest[2] = digest[3] = 0;
  for (let at = 0; at < end; at += 16) {
    for (let word = 0; word < 4; word++) digest[word] ^= workView.getInt32(at + 4 * word, true);
    encryptWords(schedule, digest);
  }
  makeKeystream(schedule, 0);
  const mic =
    bytes[payloadEnd] | (bytes[payloadEnd + 1] << 8) | (bytes[payloadEnd + 2] << 16) | (bytes[payloadEnd + 3] << 24);
  if ((digest[0] ^ stream[0]) !== mic) return false;

  for (let index = 0; index < payloadSize; index++) bytes[payloadStart + index] = work[payloadAt + index];
  return true;
}

/** A counter block is the first block with other flags, and the counter where the length was. */
function makeKeystream(schedule: Schedule, counter: number): void {
  stream[0] = (workView.getInt32(0, true) & ~0xff) | 0x01;
  stream[1] = workView.getInt32(4, true);
  stream[2] = workView.getInt32(8, true);
  stream[3] = workView.getUint16(12, true) | ((counter >> 8) << 16) | (counter << 24);
  encryptWords(schedule, stream);
}
