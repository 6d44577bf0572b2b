// Part of the reading thread, a fast path: decrypts a page's frames in bulk before they are dissected. It guesses where
// the commonest kind of frame has its payload, and the dissector takes the result only if it finds the payload there and
// asks for that key.

import { inBits } from "../../dissectors/field.ts";
import { AddressMode, MacControl, NwkControl, SecurityControl } from "../../dissectors/frame-control.ts";
import { KeyId, MacType } from "../../dissectors/packet.ts";
import { MIC_SIZE } from "../../dissectors/security/ccm.ts";
import { CcmBatch, type EncryptBlocks, SECURITY_HEADER_SIZE } from "../../dissectors/security/ccm-batch.ts";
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
const MAC_MASK =
  MacControl.frameType |
  MacControl.security |
  MacControl.panIdCompression |
  MacControl.destinationMode |
  MacControl.since2015 |
  MacControl.sourceMode;
const MAC_CONTROL =
  MacType.data |
  MacControl.panIdCompression |
  inBits(AddressMode.short, MacControl.destinationMode) |
  inBits(AddressMode.short, MacControl.sourceMode);
const PAN_AT = 3;
const NWK_AT = 9;
/** The network key, with the sender's address. */
const SECURITY_MASK = SecurityControl.keyId | SecurityControl.extendedNonce;
const SECURITY_CONTROL = inBits(KeyId.network, SecurityControl.keyId) | SecurityControl.extendedNonce;
const NWK_HEADER_BYTES = 8;
const IEEE_BYTES = 8;
const SHORTEST_FRAME_BYTES = NWK_AT + NWK_HEADER_BYTES + SECURITY_HEADER_SIZE + MIC_SIZE;

/** How far into the frame its NWK security header lies, or 0 if it is of any other kind. */
function securityHeaderIn(bytes: Uint8Array, start: number, length: number): number {
  if (length < SHORTEST_FRAME_BYTES || ((bytes[start] | (bytes[start + 1] << 8)) & MAC_MASK) !== MAC_CONTROL) return 0;
  const control = bytes[start + NWK_AT] | (bytes[start + NWK_AT + 1] << 8);
  if (!(control & NwkControl.security)) return 0;
  let at = NWK_AT + NWK_HEADER_BYTES;
  if (control & NwkControl.destinationIeee) at += IEEE_BYTES;
  if (control & NwkControl.sourceIeee) at += IEEE_BYTES;
  if (control & NwkControl.multicast) at += 1;
  // A count, an index, and the relays.
  if (control & NwkControl.sourceRoute) at += 2 + 2 * bytes[start + at];
  const fits = at + SECURITY_HEADER_SIZE + MIC_SIZE <= length;
  return fits && (bytes[start + at] & SECURITY_MASK) === SECURITY_CONTROL ? at : 0;
}

/** A key is tried on this many of a PAN's frames, and on the rest if it opens any. So few are not worth a batch. */
const SAMPLE_FRAMES = 8;

/** Notes where each payload seems to begin, and groups those rows by their PAN. */
function securedRows(page: FramePage, payloadStarts: Uint16Array): Iterable<number[]> {
  const { bytes, count } = page;
  const byPan = new Map<number, number[]>();
  for (let row = 0; row < count; row++) {
    const start = page.start[row];
    const header = securityHeaderIn(bytes, start, page.length[row]);
    if (header === 0) continue;
    payloadStarts[row] = header + SECURITY_HEADER_SIZE;
    const pan = bytes[start + PAN_AT] | (bytes[start + PAN_AT + 1] << 8);
    if (byPan.get(pan)?.push(row) === undefined) byPan.set(pan, [row]);
  }
  return byPan.values();
}

const sampleOf = (rows: number[]): number[] =>
  Array.from({ length: SAMPLE_FRAMES }, (_, index) => rows[Math.floor((index * rows.length) / SAMPLE_FRAMES)]);

const batch = new CcmBatch(PAGE_FRAMES);

function enqueue(page: FramePage, rows: number[], payloadStarts: Uint16Array): void {
  for (const row of rows) {
    const copy = page.duplicate(row);
    batch.add(copy + NWK_AT, copy + payloadStarts[row] - SECURITY_HEADER_SIZE, copy + page.length[row]);
  }
}

/** What it leaves undecrypted is tried frame by frame when it is dissected. */
export function decryptAhead(page: FramePage, keys: readonly BulkKey[]): DecryptedRows {
  const keyIds = new Uint16Array(page.count);
  const payloadStarts = new Uint16Array(page.count);
  const open = (rows: number[], key: BulkKey): Uint8Array => {
    enqueue(page, rows, payloadStarts);
    return batch.open(page.bytes, key.encrypt);
  };
  for (let undecrypted of securedRows(page, payloadStarts)) {
    for (const key of keys) {
      if (undecrypted.length <= SAMPLE_FRAMES) break;
      if (open(sampleOf(undecrypted), key).includes(1))
        undecrypted = stillEncrypted(undecrypted, open(undecrypted, key), key, keyIds);
    }
  }
  return { keyIds, payloadStarts };
}

function stillEncrypted(rows: number[], verdicts: Uint8Array, { id }: BulkKey, keyIds: Uint16Array): number[] {
  const undecrypted: number[] = [];
  for (let index = 0; index < rows.length; index++) {
    if (verdicts[index] === 1) keyIds[rows[index]] = id;
    else undecrypted.push(rows[index]);
  }
  return undecrypted;
}
