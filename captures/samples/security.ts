// Zigbee security on node:crypto alone, so that the dissectors' own cipher is tested against another.
import { createCipheriv } from "node:crypto";
import { type Bytes, bytes, u32 } from "./bytes.ts";

export const WELL_KNOWN_LINK_KEY = Buffer.from("ZigBeeAlliance09");

const KEY_IDS = { link: 0, network: 1, transport: 2, load: 3 };
const ENCRYPT_WITH_MIC_32 = 5;

export interface Protection {
  kind: keyof typeof KEY_IDS;
  /** The network key, or the link key from which the transport and load keys are derived. */
  key: Uint8Array;
  keySequence?: number;
  /** The sender's IEEE address in air order. */
  sender: Uint8Array;
  /** Leaves the sender's address out of the header, so that a receiver must know it already. */
  omitSender?: boolean;
  counter: number;
}

/** The header, an auxiliary security header, the encrypted payload and its MIC. */
export function protect(header: Buffer, payload: Buffer, protection: Protection): Buffer {
  const { kind, sender, omitSender } = protection;
  const control = (KEY_IDS[kind] << 3) | (omitSender ? 0 : 0x20);
  const counter = u32(protection.counter);
  const rest = bytes(counter, omitSender ? "" : sender, kind === "network" ? (protection.keySequence ?? 0) : "");
  // The level counts in the nonce and the MIC, but is zero on the air.
  const nonce = bytes(sender, counter, control | ENCRYPT_WITH_MIC_32);
  const cipher = createCipheriv("aes-128-ccm", derivedKey(protection), nonce, { authTagLength: 4 });
  cipher.setAAD(bytes(header, control | ENCRYPT_WITH_MIC_32, rest), { plaintextLength: payload.length });
  return bytes(header, control, rest, cipher.update(payload), cipher.final(), cipher.getAuthTag());
}

function derivedKey({ kind, key }: Protection): Uint8Array {
  if (kind === "transport") return keyedHash(key, 0x00);
  return kind === "load" ? keyedHash(key, 0x02) : key;
}

export function keyedHash(key: Uint8Array, input: Bytes): Buffer {
  const padded = (pad: number): Uint8Array => Uint8Array.from(key, (byte) => byte ^ pad);
  return mmoHash(bytes(padded(0x5c), mmoHash(bytes(padded(0x36), input))));
}

/** The Matyas-Meyer-Oseas hash; of an install code with its CRC, it is the link key. */
export function mmoHash(message: Uint8Array): Buffer {
  const padded = Buffer.alloc(Math.ceil((message.length + 3) / 16) * 16);
  padded.set(message);
  padded[message.length] = 0x80;
  padded.writeUInt16BE(message.length * 8, padded.length - 2);
  let hash = Buffer.alloc(16);
  for (let at = 0; at < padded.length; at += 16) {
    const block = padded.subarray(at, at + 16);
    const encrypted = createCipheriv("aes-128-ecb", hash, null).update(block);
    hash = Buffer.from(encrypted.map((byte, index) => byte ^ block[index]));
  }
  return hash;
}
