// The summary cache, a fast path. Half of all frames are acks and polls, and most others are heard once for each hop and
// retry. This tells when a frame says just what a recent one did, and main/cli/output/summary-lines.ts then copies the
// line that it printed for that one.

import type { CapturedFrame } from "../../captures/frame.ts";
import { MacControl } from "../frame-control.ts";
import { ABSENT, ApsType, MacType, type Packet } from "../packet.ts";
import { wordAt } from "../words.ts";

const SLOT_BITS = 12;
export const SLOTS = 1 << SLOT_BITS;
/** What `slotOf` gives for a frame that is not to be compared. */
export const NO_SLOT = -1;

const HEAD_WORDS = 9;
const LONGEST_BODY_BYTES = 88;
const WORDS = HEAD_WORDS + LONGEST_BODY_BYTES / 4;
const LONGEST_SHORT_FRAME_BYTES = 10;
const LAYERS: readonly string[] = ["wpan", "zcl", "nwk", "aps", "zdp"];

/** A number of up to 16 bits and one of up to 8, either of which may be `ABSENT`, and six flags, in one word. */
const packed = (wide: number, narrow: number, flags = 0): number => (wide + 1) | ((narrow + 1) << 17) | (flags << 26);

/**
 * Remembers recent frames by all that their ends, subject and summary depend on: no sequence number, counter or hop.
 * Whatever makes `summary.ts` or a body read differently must be in `#keyOf`.
 */
export class SummaryCache {
  /** After `slotOf`: whether the slot already held a frame like this one. */
  isRepeat = false;
  readonly #known = new Int32Array(SLOTS * WORDS);
  readonly #words = new Int32Array(WORDS);

  /** For when the keys, the devices or the definitions have changed. */
  forget(): void {
    this.#known.fill(0);
  }

  /** The slot that now stands for this frame, below `SLOTS`. Ask before its body is decoded. */
  slotOf(packet: Packet): number {
    return this.#slot(this.#keyOf(packet));
  }

  /** The same for an ack or a poll, which need not be dissected for it. `NO_SLOT` for any other frame. */
  slotOfShortFrame(frame: CapturedFrame): number {
    return this.#slot(this.#keyOfShortFrame(frame));
  }

  #slot(count: number): number {
    this.isRepeat = false;
    if (count === 0) return NO_SLOT;
    const words = this.#words;
    const known = this.#known;
    let hash = 0;
    for (let at = 0; at < count; at++) hash = Math.imul(hash ^ words[at] ^ (hash >>> 15), 0x9e3779b1);
    const slot = hash >>> (32 - SLOT_BITS);
    const start = slot * WORDS;
    let at = 0;
    while (at < count && known[start + at] === words[at]) at++;
    this.isRepeat = at === count;
    for (; at < count; at++) known[start + at] = words[at];
    return slot;
  }

  /** By all its bytes but the sequence number, since nothing else in the capture bears on how it reads. */
  #keyOfShortFrame({ buffer, start, end, kind, fcs }: CapturedFrame): number {
    const length = end - start;
    if (length < 3 || length > LONGEST_SHORT_FRAME_BYTES || kind !== "air" || fcs === "bad") return 0;
    const control = buffer[start] | (buffer[start + 1] << 8);
    // Since the 2015 revision, a frame may lack its sequence number.
    if ((control & MacControl.frameType) === MacType.data || control & MacControl.since2015) return 0;
    const words = this.#words;
    // No layer has the number 0, so this is unlike the first word of any other key.
    words[0] = packed(control, length);
    return addBytes(words, 1, buffer, start + 3, end);
  }

  /** Fills `#words`, and returns how many it took: 0 for a frame that is damaged, undecrypted or rare. */
  #keyOf(packet: Packet): number {
    const { mac, nwk, aps, zcl, protocol, bytes, bodyStart, bodyEnd } = packet;
    const size = bodyEnd - bodyStart;
    let layer = 0;
    while (layer < LAYERS.length && LAYERS[layer] !== protocol) layer++;
    const isPlain =
      packet.problems.length === 0 && packet.frame.kind === "air" && bodyEnd > 0 && size <= LONGEST_BODY_BYTES;
    if (!isPlain || layer === LAYERS.length || aps.fragment !== 0) return 0;

    const words = this.#words;
    const source = nwk.source === ABSENT ? mac.source : nwk.source;
    const destination = nwk.destination === ABSENT ? mac.destination : nwk.destination;
    if ((source === ABSENT && mac.sourceIeee) || (destination === ABSENT && mac.destinationIeee)) return 0;
    words[0] = packed(packet.pan, size, (1 + layer) | (packet.command ? 8 : 0));
    words[1] = packed(source, mac.command, mac.type);
    words[2] = packed(destination, nwk.command, !nwk.present && mac.pending ? 1 : aps.present ? 2 : 0);
    let count = 3;
    if (aps.present) {
      const direction = (zcl.toClient ? 1 : 0) | (zcl.clusterSpecific ? 2 : 0);
      words[count++] = packed(aps.group, aps.type === ApsType.ack ? aps.counter : aps.command, aps.type);
      words[count++] = packed(aps.cluster, aps.sourceEndpoint);
      words[count++] = packed(aps.profile, aps.destinationEndpoint);
      words[count++] = protocol === "zcl" ? packed(zcl.manufacturer, zcl.command, direction) : 0;
      // An address may pass to another device, with another model and other multipliers.
      words[count++] = packet.node(nwk.source)?.id ?? ABSENT;
      words[count++] = packet.node(nwk.destination)?.id ?? ABSENT;
    }
    return addBytes(words, count, bytes, bodyStart, bodyEnd);
  }
}

/** Appends bytes to the first `count` words, and returns how many there are then. */
function addBytes(words: Int32Array, count: number, bytes: Uint8Array, start: number, end: number): number {
  let next = count;
  for (let at = start; at < end; at += 4) words[next++] = wordAt(bytes, at, end);
  return next;
}
