import { encryptBlock } from "./aes.ts";

/** Zigbee's Matyas-Meyer-Oseas hash, for messages under 8 KiB. It turns an install code into a link key. */
export function mmoHash(message: Uint8Array): Uint8Array {
  const padded = new Uint8Array(16 * Math.ceil((message.length + 3) / 16));
  padded.set(message);
  padded[message.length] = 0x80;
  new DataView(padded.buffer).setUint16(padded.length - 2, 8 * message.length);

  let hash: Uint8Array = new Uint8Array(16);
  for (let at = 0; at < padded.length; at += 16) {
    const block = padded.subarray(at, at + 16);
    hash = encryptBlock(hash, block).map((byte, index) => byte ^ block[index]);
  }
  return hash;
}

/** The HMAC that derives the key-transport and key-load keys from a link key. */
export function keyedHash(key: Uint8Array, input: Iterable<number>): Uint8Array {
  const inner = mmoHash(Uint8Array.of(...key.map((byte) => byte ^ 0x36), ...input));
  return mmoHash(Uint8Array.of(...key.map((byte) => byte ^ 0x5c), ...inner));
}
