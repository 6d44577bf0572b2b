import type { Dissection } from "../dissection.ts";
import { Depth, headerFields } from "../field.ts";
import { bytesOfHex } from "../notation.ts";
import { ABSENT, KeyId, type Security } from "../packet.ts";
import { MIC_SIZE, NONCE_SIZE, openCcm } from "./ccm.ts";
import type { Key } from "./keyring.ts";

// Both layers use these fields, so one that is wanted takes dissection as far as the APS layer.
const { protocol, decimal, hex8, ieee, bytes, text, flag } = headerFields(Depth.aps);

export const SECURITY = {
  protocol: protocol("zbee.sec", "Security"),
  control: hex8("zbee.sec.field", "Security control", {
    bits: [
      hex8("zbee.sec.key_id", "Key id", {
        mask: 0x18,
        values: { 0: "Link Key", 1: "Network Key", 2: "Key-Transport Key", 3: "Key-Load Key" },
      }),
      flag("zbee.sec.ext_nonce", "Has source address", 0x20),
    ],
  }),
  counter: decimal("zbee.sec.counter", "Frame counter"),
  source: ieee("zbee.sec.src64", "Source IEEE address"),
  keySequence: decimal("zbee.sec.key_seqno", "Key sequence number"),
  mic: bytes("zbee.sec.mic", "MIC"),
  key: bytes("zbee.sec.key", "Key", { secret: true }),
  keyOrigin: text("zbee.sec.decryption_key", "Key from"),
  encrypted: bytes("zbee_sec.encrypted_payload", "Encrypted payload"),
};

const HAS_SOURCE = 0x20;
/** Encryption with a four-byte MIC. It is left out on the air, yet counts in the nonce and the MIC. */
const LEVEL = 5;
const nonce = new Uint8Array(NONCE_SIZE);

/** Each returns whether the payload is now readable. */
export function dissectNwkSecurity(dissection: Dissection): boolean {
  const { packet, opening } = dissection;
  const { security } = packet.nwk;
  dissectHeader(dissection, security);
  security.sourceIeee ??= packet.mac.sourceIeee ?? packet.node(packet.mac.source)?.ieee;
  return finish(dissection, security, opening ? opening.nwkKey : open(dissection, security, packet.nwk.start));
}

export function dissectApsSecurity(dissection: Dissection): boolean {
  const { packet, opening } = dissection;
  const { security } = packet.aps;
  dissectHeader(dissection, security);
  security.sourceIeee ??= packet.nwk.sourceIeee ?? packet.node(packet.nwk.source)?.ieee;
  return finish(dissection, security, opening ? opening.apsKey : open(dissection, security, packet.aps.start));
}

function dissectHeader({ reader }: Dissection, security: Security): void {
  security.start = reader.offset;
  reader.layer(SECURITY.protocol);
  const control = reader.uint8(SECURITY.control);
  security.keyId = (control >> 3) & 3;
  security.counter = reader.uint32(SECURITY.counter);
  if (control & HAS_SOURCE) security.sourceIeee = reader.ieee(SECURITY.source);
  security.keySequence = security.keyId === KeyId.network ? reader.uint8(SECURITY.keySequence) : ABSENT;
  security.payloadStart = reader.take(MIC_SIZE, SECURITY.mic.label);
  reader.offset = security.payloadStart;
  security.payloadEnd = reader.end - MIC_SIZE;
  reader.addBytes(SECURITY.mic, security.payloadEnd, reader.end);
  reader.end = security.payloadEnd;
}

function finish({ reader }: Dissection, security: Security, key: Key | undefined): boolean {
  if (key === undefined) {
    security.state = security.sourceIeee === undefined ? "no-source" : "no-key";
    reader.addBytes(SECURITY.encrypted, reader.offset, reader.end);
    return false;
  }
  security.state = "opened";
  security.key = key;
  reader.add(SECURITY.key, key.hex, reader.offset, reader.offset);
  reader.add(SECURITY.keyOrigin, key.entry.origin, reader.offset, reader.offset);
  return true;
}

function open(dissection: Dissection, security: Security, layerStart: number): Key | undefined {
  if (security.sourceIeee === undefined) return undefined;
  const { bytes } = dissection.packet;
  const { start, keyId } = security;
  const control = bytes[start];
  if (control & HAS_SOURCE) for (let index = 0; index < 8; index++) nonce[index] = bytes[start + 5 + index];
  else nonce.set(bytesOfHex(security.sourceIeee).reverse());
  for (let index = 0; index < 4; index++) nonce[8 + index] = bytes[start + 1 + index];
  nonce[12] = bytes[start] = (control & ~7) | LEVEL;

  let key = dissection.knowledge.keyring.lastUsed(keyId);
  if (
    key === undefined ||
    !openCcm(key.schedule(keyId), nonce, bytes, layerStart, security.payloadStart, security.payloadEnd)
  ) {
    key = search(dissection, security, layerStart, key);
  }
  bytes[start] = control;
  return key;
}

function search(
  { packet, knowledge }: Dissection,
  security: Security,
  layerStart: number,
  tried: Key | undefined,
): Key | undefined {
  const { keyId, sourceIeee = "", payloadStart, payloadEnd } = security;
  // A network key is the same to everyone; a link key belongs to a pair.
  const sender =
    keyId === KeyId.network ? sourceIeee : `${sourceIeee} ${packet.aps.tunnelledTo ?? packet.nwk.destination}`;
  const fits = (key: Key): boolean =>
    key !== tried && openCcm(key.schedule(keyId), nonce, packet.bytes, layerStart, payloadStart, payloadEnd);
  return knowledge.keyring.search(sender, keyId, security.keySequence, !packet.sound, fits);
}
