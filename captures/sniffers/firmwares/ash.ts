// ASH version 2, the link under EZSP. A frame is a control byte, data, a CRC and a flag. Data frames are numbered
// modulo 8, and the stick repeats each until it is acked; after a few repeats it gives up until it is reset.
import { stuffed, unstuffed, XOFF, XON } from "./stuffing.ts";

/** Discards the frame so far. */
const CANCEL = 0x1a;
/** Stands for a byte that was received in error. */
const SUBSTITUTE = 0x18;
const RESERVED = [XON, XOFF, CANCEL, SUBSTITUTE];
const Control = { ack: 0x80, nak: 0xa0, reset: 0xc0, resetDone: 0xc1, error: 0xc2 };
const REPEAT = 0x08;
/** 223 bytes, every one of them escaped, and room for flow control. */
export const LONGEST_ASH_BYTES = 512;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  return crc;
});

function crcOf(bytes: Buffer): number {
  let crc = 0xffff;
  for (let at = 0; at < bytes.length; at++) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ bytes[at]];
  return crc;
}

/** Data is XORed with a fixed sequence, so that runs of a reserved byte do not double its length. It undoes itself. */
function whiten(data: Buffer): Buffer {
  for (let at = 0, mask = 0x42; at < data.length; at++, mask = mask & 1 ? (mask >> 1) ^ 0xb8 : mask >> 1)
    data[at] ^= mask;
  return data;
}

function framed(...body: number[]): Buffer {
  const crc = crcOf(Buffer.from(body));
  return stuffed([...body, crc >> 8, crc & 0xff], RESERVED);
}

/** The control byte and data of the bytes up to a flag; undefined unless they are sound. */
export function ashFrameOf(bytes: Buffer): Buffer | undefined {
  const cancelledTo = bytes.lastIndexOf(CANCEL) + 1;
  const uncancelled = cancelledTo === 0 ? bytes : bytes.subarray(cancelledTo);
  const frame = unstuffed(uncancelled, true);
  return frame.length >= 3 && !uncancelled.includes(SUBSTITUTE) && crcOf(frame) === 0
    ? frame.subarray(0, -2)
    : undefined;
}

const ACKS = Array.from({ length: 8 }, (_, number) => framed(Control.ack | number));

/** `respond` must be sent at once. */
export type AshEvent =
  | { kind: "data"; data: Buffer; respond: Buffer }
  | { kind: "resetDone" | "failed" | "damaged" | "nothing"; respond?: Buffer };

/** The host's end of the link. It has one data frame out at a time. */
export class AshLink {
  #isUp = false;
  #expected = 0;
  #next = 0;
  /** One nak asks for all that follows it, so no other is sent until the gap is filled. */
  #rejecting = false;

  /** It restarts the chip. */
  reset(): Buffer {
    this.#isUp = false;
    return Buffer.concat([Buffer.of(CANCEL), framed(Control.reset)]);
  }

  /** Numbers `data`. Each call of the result gives the frame to send now: the first, and then repeats. */
  outgoing(data: number[]): () => Buffer {
    const number = this.#next;
    this.#next = (number + 1) & 7;
    let repeat = 0;
    return () => {
      const frame = framed((number << 4) | repeat | this.#expected, ...whiten(Buffer.from(data)));
      repeat = REPEAT;
      return frame;
    };
  }

  receive(bytes: Buffer): AshEvent {
    const frame = ashFrameOf(bytes);
    if (!frame) return bytes.length === 1 ? { kind: "nothing" } : { kind: "damaged", respond: this.#reject() };
    const [control] = frame;
    if (control === Control.resetDone) {
      this.#isUp = true;
      this.#rejecting = false;
      this.#expected = this.#next = 0;
      return { kind: "resetDone" };
    }
    // Until the reset is done, what comes belongs to the stick's last user.
    if (!this.#isUp) return { kind: "nothing" };
    if (control === Control.error) {
      this.#isUp = false;
      return { kind: "failed" };
    }
    // Our command needs neither the ack nor the nak: it is repeated until it is answered.
    if (control & 0x80) return { kind: "nothing" };
    if (control >> 4 !== this.#expected)
      return { kind: "nothing", respond: control & REPEAT ? ACKS[this.#expected] : this.#reject() };
    this.#rejecting = false;
    this.#expected = (this.#expected + 1) & 7;
    return { kind: "data", data: whiten(frame.subarray(1)), respond: ACKS[this.#expected] };
  }

  #reject(): Buffer | undefined {
    if (!this.#isUp || this.#rejecting) return undefined;
    this.#rejecting = true;
    return framed(Control.nak | this.#expected);
  }
}
