import { SecurityControl } from "../frame-control.ts";
import { wordAt } from "../words.ts";
import { encryptWords, type Schedule } from "./aes.ts";

export const MIC_SIZE = 4;
export const NONCE_SIZE = 13;

const LONGEST_PAYLOAD_BYTES = 2048;
/** Flags of the first block: there is a header, the MIC has four bytes, lengths have two. A counter block has only the last. */
export const FIRST_BLOCK = 0x49;
export const COUNTER_BLOCK = 0x01;

/** Level 5 is encryption with a four-byte MIC. It is left out on the air, yet counts in the nonce and the MIC. */
export const withLevel = (securityControl: number): number => (securityControl & ~SecurityControl.level) | 5;

const plain = new Int32Array(LONGEST_PAYLOAD_BYTES / 4);
const nonceBlock = new Int32Array(4);
const stream = new Int32Array(4);
const digest = new Int32Array(4);

export const bigEndian = (value: number): number => (value >> 8) | ((value & 0xff) << 8);

/** Encrypts the block that holds the flags, the nonce and a length or a counter. */
function encryptNonce(schedule: Schedule, block: Int32Array, flags: number, last: number): void {
  block[0] = nonceBlock[0] | flags;
  block[1] = nonceBlock[1];
  block[2] = nonceBlock[2];
  block[3] = nonceBlock[3] | (bigEndian(last) << 16);
  encryptWords(schedule, block);
}

/** Digests the header's length, and then the header. */
function digestHeader(schedule: Schedule, bytes: Uint8Array, start: number, end: number): void {
  digest[0] ^= bigEndian(end - start) | (wordAt(bytes, start, end) << 16);
  let word = 1;
  for (let at = start + 2; at < end; at += 4) {
    if (word === 4) {
      encryptWords(schedule, digest);
      word = 0;
    }
    digest[word++] ^= wordAt(bytes, at, end);
  }
  encryptWords(schedule, digest);
}

/** Decrypts into `plain`, and digests that. */
function digestPayload(schedule: Schedule, bytes: Uint8Array, start: number, end: number): void {
  for (let at = start, index = 0; at < end; ) {
    encryptNonce(schedule, stream, COUNTER_BLOCK, 1 + (index >> 2));
    for (let word = 0; word < 4 && at < end; word++, at += 4) {
      const mask = end - at >= 4 ? -1 : (1 << (8 * (end - at))) - 1;
      const decrypted = (wordAt(bytes, at, end) ^ stream[word]) & mask;
      plain[index++] = decrypted;
      digest[word] ^= decrypted;
    }
    encryptWords(schedule, digest);
  }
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
  const size = payloadEnd - payloadStart;
  if (size > LONGEST_PAYLOAD_BYTES) return false;
  nonceBlock[0] = wordAt(nonce, 0, NONCE_SIZE) << 8;
  nonceBlock[1] = wordAt(nonce, 3, NONCE_SIZE);
  nonceBlock[2] = wordAt(nonce, 7, NONCE_SIZE);
  nonceBlock[3] = nonce[11] | (nonce[12] << 8);

  encryptNonce(schedule, digest, FIRST_BLOCK, size);
  digestHeader(schedule, bytes, start, payloadStart);
  digestPayload(schedule, bytes, payloadStart, payloadEnd);
  encryptNonce(schedule, stream, COUNTER_BLOCK, 0);
  if ((digest[0] ^ stream[0]) !== wordAt(bytes, payloadEnd, payloadEnd + MIC_SIZE)) return false;

  for (let index = 0; index < size; index++) bytes[payloadStart + index] = plain[index >> 2] >> (8 * (index & 3));
  return true;
}
