// NXP's JennicSniffer for the JN5168 and JN5169, which is also ZiGate's sniffer image.
// A message is 00 01, length, id, payload, checksum, 04. Nothing is escaped.
import { endsInFcs } from "../../fcs.ts";
import { LONGEST_FRAME_BYTES } from "../../frame.ts";
import { byteSum, type Dialogue, type Firmware, takeFrameWithFcs } from "../firmware.ts";
import { SnifferError } from "../intake.ts";
import { INCOMPLETE, mayBegin, NONE } from "../scanner.ts";

const START = Uint8Array.of(0x00, 0x01);
const END = 0x04;
const Id = { setChannel: 0x00, receiver: 0x01, frame: 0x80, reply: 0x81 };
const Status = { done: 0, alreadyOn: 3 };
const FRAME_AT = 10;
const AFTER_FRAME_BYTES = 5;
const ATTEMPTS = 5;
/** The stick's parser has no timeout. After a cut command it swallows bytes, 255 at worst, until it is fed these. */
const FILLER = Buffer.alloc(260, 0xff);

function command(id: number, value: number): Uint8Array {
  return Uint8Array.of(...START, 4, id, value, -(4 + id + value) & 0xff, END);
}

/** A reply does not name its command, so only one is outstanding at a time. */
async function order(stick: Dialogue, id: number, value: number): Promise<number | undefined> {
  return (await stick.ask(command(id, value)))?.[4];
}

export const nxp: Firmware = {
  name: "nxp",
  baudRates: [1_000_000],
  controlLines: "released",
  clock: { wrapsAt: 2 ** 40, mayCountSymbols: true },

  measure(bytes, at) {
    if (!mayBegin(bytes, at, START)) return NONE;
    if (bytes.length < at + 7) return INCOMPLETE;
    const length = bytes[at + 2] + 3;
    if (bytes[at + 3] === Id.frame) {
      const frameLength = length - FRAME_AT - AFTER_FRAME_BYTES;
      if (frameLength < 2 || frameLength > LONGEST_FRAME_BYTES) return NONE;
      if (bytes.length >= at + FRAME_AT && bytes[at + FRAME_AT - 1] !== frameLength) return NONE;
    } else if (bytes[at + 3] !== Id.reply || length !== 7) return NONE;
    const end = at + length;
    if (bytes.length < end) return INCOMPLETE;
    return bytes[end - 1] === END && byteSum(bytes, at + 2, end - 1) === 0 ? length : NONE;
  },

  isProven: (message) => message[3] === Id.reply || endsInFcs(message, FRAME_AT, message.length - AFTER_FRAME_BYTES),

  read(message, frame) {
    if (message[3] === Id.reply) return { kind: "reply" };
    const end = message.length - AFTER_FRAME_BYTES;
    takeFrameWithFcs(frame, message, FRAME_AT, end);
    // What NXP calls LQI is the radio's energy reading. Contiki-NG's JN516x driver estimates dBm from it so.
    frame.lqi = message[end + 1];
    frame.rssi = Math.round((7 * frame.lqi - 1970) / 20);
    return { kind: "frame", ticks: message.readUIntBE(4, 5) };
  },

  async start(stick, channel) {
    let refusal: number | undefined;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (attempt === 3) stick.send(FILLER);
      let status = await order(stick, Id.setChannel, channel);
      if (status === Status.done) {
        stick.tuned(channel);
        status = await order(stick, Id.receiver, 1);
        if (status === Status.done || status === Status.alreadyOn) return true;
      }
      refusal = status ?? refusal;
    }
    if (refusal === undefined) return false;
    throw new SnifferError(`the stick refuses channel ${channel} (status ${refusal}). Unplug it and try again`);
  },

  stop: async (stick) => (await order(stick, Id.receiver, 0)) ?? order(stick, Id.receiver, 0),
};
