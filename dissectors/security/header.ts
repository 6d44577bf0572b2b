import { Copier } from "../copier.ts";
import type { Dissection } from "../dissection.ts";
import { bitsOf, Depth, headerFields } from "../field.ts";
import { SecurityControl } from "../frame-control.ts";
import { bytesOfHex } from "../notation.ts";
import { ABSENT, KeyId, type Security } from "../packet.ts";
import { MIC_SIZE, NONCE_SIZE, openCcm, withLevel } from "./ccm.ts";
import { readNotedSecurity } from "./export-note.ts";
import type { Key } from "./keyring.ts";

// Both layers use these fields, so one that is wanted takes dissection as far as the APS layer.
const { protocol, decimal, hex8, ieee, bytes, text, flag } = headerFields(Depth.aps);

export const SECURITY = {
  protocol: protocol("zbee.sec", "Security"),
  control: hex8("zbee.sec.field", "Security control", {
    bits: [
      hex8("zbee.sec.key_id", "Key id", {
        mask: SecurityControl.keyId,
        values: { 0: "Link Key", 1: "Network Key", 2: "Key-Transport Key", 3: "Key-Load Key" },
      }),
      flag("zbee.sec.ext_nonce", "Has source address", SecurityControl.extendedNonce),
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

export const SECURITY_FIELDS = Object.values(SECURITY).flatMap((field) => [field, ...field.bits]);

const MASKED_KEY = "00".repeat(16);

const nonce = new Uint8Array(NONCE_SIZE);
/** The address that `nonce` begins with. */
let nonceSource = "";
const copier = new Copier();

/** Each returns whether the payload is now readable. */
export function dissectNwkSecurity(dissection: Dissection): boolean {
  const { packet, decrypted } = dissection;
  const { security } = packet.nwk;
  dissectHeader(dissection, security);
  security.sourceIeee ??= packet.mac.sourceIeee ?? packet.node(packet.mac.source)?.ieee;
  return finish(dissection, security, decrypted ? decrypted.nwkKey : open(dissection, security, packet.nwk.start));
}

export function dissectApsSecurity(dissection: Dissection): boolean {
  const { packet, decrypted } = dissection;
  const { security } = packet.aps;
  dissectHeader(dissection, security);
  security.sourceIeee ??= packet.nwk.sourceIeee ?? packet.node(packet.nwk.source)?.ieee;
  return finish(dissection, security, decrypted ? decrypted.apsKey : open(dissection, security, packet.aps.start));
}

/** For a layer with no security header: takes in the one that an export's note says it had. */
export function dissectNotedSecurity({ reader, packet }: Dissection, security: Security, tag: number): void {
  const { exportNote } = packet.frame;
  if (exportNote === undefined || !readNotedSecurity(exportNote, tag, security)) return;
  const at = reader.offset;
  security.start = security.payloadStart = at;
  security.payloadEnd = reader.end;
  reader.add(SECURITY.protocol, 1, at, at);
  reader.add(SECURITY.counter, security.counter, at, at);
  if (security.sourceIeee !== undefined) reader.add(SECURITY.source, security.sourceIeee, at, at);
  if (security.keySequence !== ABSENT) reader.add(SECURITY.keySequence, security.keySequence, at, at);
  reader.add(SECURITY.keyOrigin, "none is needed: the frame was exported decrypted", at, at);
}

function dissectHeader({ reader }: Dissection, security: Security): void {
  security.start = reader.offset;
  reader.layer(SECURITY.protocol);
  const control = reader.uint8(SECURITY.control);
  security.keyId = bitsOf(control, SecurityControl.keyId);
  security.counter = reader.uint32(SECURITY.counter);
  if (control & SecurityControl.extendedNonce) security.sourceIeee = reader.ieee(SECURITY.source);
  security.keySequence = security.keyId === KeyId.network ? reader.uint8(SECURITY.keySequence) : ABSENT;
  security.payloadStart = reader.take(MIC_SIZE, SECURITY.mic.label);
  reader.offset = security.payloadStart;
  security.payloadEnd = reader.end - MIC_SIZE;
  reader.addBytes(SECURITY.mic, security.payloadEnd, reader.end);
  reader.end = security.payloadEnd;
}

function finish({ reader, knowledge }: Dissection, security: Security, key: Key | undefined): boolean {
  if (key === undefined) {
    security.state = security.sourceIeee === undefined ? "no-source" : "no-key";
    reader.addBytes(SECURITY.encrypted, reader.offset, reader.end);
    return false;
  }
  security.state = "opened";
  security.key = key;
  security.keyNumber = key.id;
  reader.add(SECURITY.key, knowledge.keyring.masksKeys ? MASKED_KEY : key.hex, reader.offset, reader.offset);
  reader.add(SECURITY.keyOrigin, key.entry.origin, reader.offset, reader.offset);
  return true;
}

function open(dissection: Dissection, security: Security, layerStart: number): Key | undefined {
  if (security.sourceIeee === undefined) return undefined;
  const key = dissection.knowledge.keyring.lastUsed(security.keyId);
  if (key !== undefined && opens(key, dissection, security, layerStart)) return key;
  return search(dissection, security, layerStart, key);
}

function search(
  dissection: Dissection,
  security: Security,
  layerStart: number,
  tried: Key | undefined,
): Key | undefined {
  const { packet, knowledge } = dissection;
  const { keyId, sourceIeee = "" } = security;
  // A network key is the same to everyone; a link key belongs to a pair.
  const sender =
    keyId === KeyId.network ? sourceIeee : `${sourceIeee} ${packet.aps.tunnelledTo ?? packet.nwk.destination}`;
  const fits = (key: Key): boolean => key !== tried && opens(key, dissection, security, layerStart);
  const ends =
    keyId === KeyId.network
      ? []
      : [sourceIeee, packet.aps.tunnelledTo ?? packet.nwk.destinationIeee ?? packet.node(packet.nwk.destination)?.ieee];
  return knowledge.keyring.search(sender, keyId, security.keySequence, !packet.sound, fits, ends);
}

/** If the key fits, the payload is decrypted in the packet's bytes. */
function opens(key: Key, { packet, ahead }: Dissection, security: Security, layerStart: number): boolean {
  const { payloadStart, payloadEnd } = security;
  if (ahead.keyId === 0 || ahead.payloadStart !== payloadStart) return decrypt(key, packet.bytes, security, layerStart);
  if (ahead.keyId !== key.id) return false;
  copier.copy(packet.frame.buffer, ahead.start + payloadStart, packet.bytes, payloadStart, payloadEnd - payloadStart);
  return true;
}

function decrypt(key: Key, bytes: Uint8Array, security: Security, layerStart: number): boolean {
  const { start, keyId, sourceIeee = "", payloadStart, payloadEnd } = security;
  const control = bytes[start];
  if (control & SecurityControl.extendedNonce)
    for (let index = 0; index < 8; index++) nonce[index] = bytes[start + 5 + index];
  else if (sourceIeee !== nonceSource) nonce.set(bytesOfHex(sourceIeee).reverse());
  nonceSource = sourceIeee;
  for (let index = 0; index < 4; index++) nonce[8 + index] = bytes[start + 1 + index];
  nonce[12] = bytes[start] = withLevel(control);
  const fits = openCcm(key.schedule(keyId), nonce, bytes, layerStart, payloadStart, payloadEnd);
  bytes[start] = control;
  return fits;
}
