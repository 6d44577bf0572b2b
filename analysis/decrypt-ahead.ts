// Decrypts a page's frames in bulk before they are dissected. This decodes nothing. It guesses where the commonest kind
// of frame has its payload, and the dissector takes the result only if it finds the payload there and asks for that key.
import { MIC_SIZE } from "../dissectors/security/ccm.ts";
import { CcmBatch, type EncryptBlocks, SECURITY_HEADER_SIZE } from "../dissectors/security/ccm-batch.ts";
import { type FramePage, PAGE_FRAMES } from "./frame-page.ts";

/** For each row of a page: the id of the key that its copy was decrypted with, or 0, and where the payload begins. */
export interface DecryptedRows {
  keyIds: Uint16Array;
  payloadStarts: Uint16Array;
}

export interface BulkKey {
  id: number;
  encrypt: EncryptBlocks;
}

/** A data frame from one short address to another on the same PAN has this frame control, and this much header. */
const MAC_MASK = 0xec4f;
const MAC_CONTROL = 0x8841;
const PAN_AT = 3;
const NWK_AT = 9;
/** The network key, with the sender's address. */
const SECURITY_MASK = 0x38;
const SECURITY_CONTROL = 0x28;
const SHORTEST = NWK_AT + 8 + SECURITY_HEADER_SIZE + MIC_SIZE;

/** How far into the frame its NWK security header lies, or 0 if it is of any other kind. */
function securityHeaderIn(bytes: Uint8Array, start: number, length: number): number {
  if (length < SHORTEST || ((bytes[start] | (bytes[start + 1] << 8)) & MAC_MASK) !== MAC_CONTROL) return 0;
  const flags = bytes[start + NWK_AT + 1];
  if (!(flags & 0x02)) return 0;
  // Two IEEE addresses, the multicast control and the source route may each come first.
  let at = NWK_AT + 8 + (flags & 0x08 ? 8 : 0) + (flags & 0x10 ? 8 : 0) + (flags & 0x01);
  if (flags & 0x04) at += 2 + 2 * bytes[start + at];
  const fits = at + SECURITY_HEADER_SIZE + MIC_SIZE <= length;
  return fits && (bytes[start + at] & SECURITY_MASK) === SECURITY_CONTROL ? at : 0;
}

export class DecryptAhead {
  readonly #batch = new CcmBatch(PAGE_FRAMES);
  readonly #rows = new Uint16Array(PAGE_FRAMES);

  decrypt(page: FramePage, keysByPan: ReadonlyMap<number, BulkKey>): DecryptedRows {
    const decrypted = { keyIds: new Uint16Array(page.count), payloadStarts: new Uint16Array(page.count) };
    for (const key of guess(page, keysByPan, decrypted)) this.#tryKey(page, key, decrypted);
    return decrypted;
  }

  #tryKey(page: FramePage, key: BulkKey, { keyIds, payloadStarts }: DecryptedRows): void {
    const batch = this.#batch;
    const rows = this.#rows;
    for (let row = 0; row < keyIds.length; row++) {
      if (keyIds[row] !== key.id) continue;
      const copy = page.duplicate(row);
      rows[batch.count] = row;
      batch.add(copy + NWK_AT, copy + payloadStarts[row] - SECURITY_HEADER_SIZE, copy + page.length[row]);
    }
    const verdicts = batch.open(page.bytes, key.encrypt);
    for (let at = verdicts.indexOf(0); at >= 0; at = verdicts.indexOf(0, at + 1)) keyIds[rows[at]] = 0;
  }
}

/** Fills in what each row is to be tried with, and returns those keys. */
function guess(page: FramePage, keysByPan: ReadonlyMap<number, BulkKey>, guesses: DecryptedRows): Set<BulkKey> {
  const { bytes } = page;
  const keys = new Set<BulkKey>();
  let lastPan = -1;
  let keyId = 0;
  for (let row = 0; row < page.count; row++) {
    const start = page.start[row];
    const header = securityHeaderIn(bytes, start, page.length[row]);
    if (header === 0) continue;
    const pan = bytes[start + PAN_AT] | (bytes[start + PAN_AT + 1] << 8);
    if (pan !== lastPan) {
      const key = keysByPan.get(pan);
      if (key) keys.add(key);
      keyId = key?.id ?? 0;
      lastPan = pan;
    }
    guesses.keyIds[row] = keyId;
    guesses.payloadStarts[row] = header + SECURITY_HEADER_SIZE;
  }
  return keys;
}
