// Link types 147 to 162 mean whatever their writer likes. This finds where the 802.15.4 frame lies in such records: each
// record votes for the header lengths at which it looks like a frame, and more so where an FCS then fits.

import { fcsOf } from "../fcs.ts";
import type { CapturedFrame } from "../frame.ts";
import { LONGEST_FRAME_BYTES } from "../frame.ts";
import { TI_RADIO_HEADER_BYTES, takeTiRadioHeader } from "./ti-radio.ts";

const LONGEST_HEADER_BYTES = 128;
const LONGEST_TRAILER_BYTES = 16;
const MOST_RECORDS_WEIGHED = 1024;

/** Roughly the bits of evidence in each sign, less the seven that trying every header length uses up. */
const Vote = { fcs: 12, zigbee: 10, evidentLength: 1 };
const ENOUGH_VOTES = 10;
const SURE_VOTES = 100;

/** By addressing mode: none, reserved, short, extended. */
const ADDRESS_BYTES = [0, Number.NaN, 2, 8];
const FrameType = { beacon: 0, data: 1, ack: 2, command: 3 };
/** With its id, by id: association request and response, data request, orphan notification, beacon request. */
const COMMAND_BYTES: Record<number, number> = { 1: 2, 2: 4, 4: 1, 6: 1, 7: 1 };

/** Where the payload begins, if the bytes at `at` can be a MAC header. NaN if not. */
export function payloadAfter(bytes: Uint8Array, at: number): number {
  const type = bytes[at] & 7;
  const destination = ADDRESS_BYTES[(bytes[at + 1] >> 2) & 3];
  const source = ADDRESS_BYTES[bytes[at + 1] >> 6];
  const hasAddress = destination + source > 0;
  const isReserved = type > FrameType.command || bytes[at] & 0x80 || (bytes[at + 1] & 0x30) === 0x30;
  if (isReserved || (!hasAddress && type !== FrameType.ack)) return Number.NaN;
  return at + 3 + (destination && 2) + destination + (source && !(bytes[at] & 0x40) ? 2 : 0) + source;
}

/** Where an ack or a MAC command ends, before any FCS. NaN for the rest, whose length their bytes do not give. */
function evidentEnd(bytes: Uint8Array, at: number, payload: number): number {
  if ((bytes[at] & 0xef) === FrameType.ack && bytes[at + 1] === 0) return payload;
  return (bytes[at] & 0x0f) === FrameType.command ? payload + COMMAND_BYTES[bytes[payload]] : Number.NaN;
}

/** A NWK frame of Zigbee PRO between short addresses, a beacon request, or a Zigbee beacon. */
function isZigbee(bytes: Uint8Array, at: number, payload: number): boolean {
  const control = bytes[at] | (bytes[at + 1] << 8);
  if ((control & 0xffcf) === 0x8841) return (bytes[payload] & 0x3e) === 0x08;
  if (control === 0x0803) return bytes[at + 3] === 0xff && bytes[at + 6] === 0xff && bytes[payload] === 7;
  return control === 0x8000 && bytes[payload + 4] === 0 && bytes[payload + 5] >> 4 === 2;
}

const mostVoted = (votes: Uint32Array): number => votes.indexOf(Math.max(...votes));

export class UserLinkLayout {
  /** -1 until it is known. */
  #headerBytes = -1;
  /** What follows the frame and the two bytes that may be its FCS. */
  #trailerBytes = 0;
  #weighed = 0;
  #mayEndInFcs = true;
  readonly #votes = new Uint32Array(LONGEST_HEADER_BYTES + 1);
  /** For each header length, the votes on how many bytes follow the MAC payload. */
  readonly #tails = Array.from(this.#votes, () => new Uint32Array(LONGEST_TRAILER_BYTES + 3));

  /** More records would not change it. */
  get settled(): boolean {
    return this.#votes[this.#headerBytes] >= SURE_VOTES || this.#weighed >= MOST_RECORDS_WEIGHED;
  }

  weigh(bytes: Uint8Array, start: number, end: number): void {
    this.#weighed++;
    for (let at = start; at <= start + LONGEST_HEADER_BYTES && at + 3 <= end; at++) {
      const payload = payloadAfter(bytes, at);
      if (!(payload <= end) || end - at > LONGEST_FRAME_BYTES + LONGEST_TRAILER_BYTES) continue;
      const tails = this.#tails[at - start];
      if (payload < end && isZigbee(bytes, at, payload)) this.#votes[at - start] += Vote.zigbee;
      const tail = end - evidentEnd(bytes, at, payload);
      if (tail >= 0 && tail < tails.length) tails[tail] += Vote.evidentLength;
      // The shortest fit is the true one: zeros after an FCS leave it fitting.
      for (let fcsAt = Math.max(payload, end + 1 - tails.length); fcsAt + 2 <= end; fcsAt++) {
        if (fcsOf(bytes, at, fcsAt + 2) !== 0) continue;
        this.#votes[at - start] += Vote.fcs;
        tails[end - fcsAt] += Vote.fcs;
        break;
      }
    }
    const best = mostVoted(this.#votes);
    // Among many records of another protocol, a few fit by chance.
    this.#headerBytes = this.#votes[best] >= Math.max(ENOUGH_VOTES, 2 * this.#weighed) ? best : -1;
    const tail = mostVoted(this.#tails[best]);
    this.#mayEndInFcs = tail !== 1;
    this.#trailerBytes = tail < 2 ? tail : tail - 2;
  }

  unwrap(frame: CapturedFrame): boolean {
    if (this.#headerBytes < 0) return false;
    if (this.#headerBytes >= TI_RADIO_HEADER_BYTES) takeTiRadioHeader(frame, frame.start);
    frame.start += this.#headerBytes;
    // A record that the snapshot length cut has lost its trailer already.
    if (frame.wireLength === frame.end - frame.start + this.#headerBytes) frame.end -= this.#trailerBytes;
    if (!this.#mayEndInFcs) frame.trailer = "none";
    return frame.start < frame.end;
  }
}
