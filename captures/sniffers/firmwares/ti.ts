// TI's Packet Sniffer 2 for the CC13x2 and CC26x2. A message is "@S", type, length, payload, checksum, "@E".
import { endsInFcs } from "../../fcs.ts";
import { LONGEST_FRAME_BYTES } from "../../frame.ts";
import { byteSum, type Dialogue, type Firmware, takeFrameWithFcs } from "../firmware.ts";
import { SnifferError } from "../intake.ts";
import { INCOMPLETE, mayBegin, NONE } from "../scanner.ts";

const START = Buffer.from("@S");
const END = Buffer.from("@E");
const Type = { ping: 0x40, start: 0x41, stop: 0x42, frequency: 0x45, phy: 0x47, reply: 0x80, frame: 0xc0, error: 0xc1 };
const PAYLOAD_AT = 5;
const FRAME_AT = PAYLOAD_AT + 7;
const AFTER_FRAME_BYTES = 4;
const FIRMWARE_ID_AT = PAYLOAD_AT + 4;
const VERSION_AT = PAYLOAD_AT + 5;
const PING_REPLY_BYTES = 7;
const OK = 0;

/**
 * The index of the 2.4 GHz PHY by firmware id. It moved after version 1.8, and a later version may accept the old one
 * as another PHY. For the CC1352P, working tools say 0x12 and TI's guide 0x11.
 */
const PHY_INDEXES: Record<number, number[]> = { 0x30: [0x0d], 0x50: [0x12, 0x11] };
const OLD_PHY_INDEXES: Record<number, number[]> = { 0x30: [0x04], 0x50: [0x08] };
const LAST_OLD_VERSION = 0x0108;

function phyIndexes(pingReply: Buffer | undefined): number[] {
  if (!pingReply || pingReply.readUInt16LE(3) < PING_REPLY_BYTES) return [0x00];
  const isOld = pingReply.readUInt16LE(VERSION_AT) <= LAST_OLD_VERSION;
  return (isOld ? OLD_PHY_INDEXES : PHY_INDEXES)[pingReply[FIRMWARE_ID_AT]] ?? [0x00];
}

async function order(stick: Dialogue, type: number, ...payload: number[]): Promise<Buffer | undefined> {
  const body = Uint8Array.of(type, payload.length, 0, ...payload);
  const command = Uint8Array.of(...START, ...body, byteSum(body), ...END);
  const ask = (): Promise<Buffer | undefined> => stick.ask(command, (reply) => reply[2] === Type.reply);
  return (await ask()) ?? ask();
}

export const ti: Firmware = {
  name: "ti",
  baudRates: [3_000_000, 921_600],
  controlLines: "asserted",
  clock: { wrapsAt: 2 ** 48 },

  measure(bytes, at) {
    if (!mayBegin(bytes, at, START)) return NONE;
    if (bytes.length < at + PAYLOAD_AT) return INCOMPLETE;
    const type = bytes[at + 2];
    const length = bytes.readUInt16LE(at + 3);
    if (type === Type.frame ? length < 11 || length > LONGEST_FRAME_BYTES + 9 : length > 16) return NONE;
    if (type !== Type.frame && type !== Type.reply && type !== Type.error) return NONE;
    // Only replies have a checksum.
    const payloadEnd = at + PAYLOAD_AT + length;
    const end = payloadEnd + (type === Type.reply ? 3 : 2);
    if (bytes.length < end) return INCOMPLETE;
    if (type === Type.reply && byteSum(bytes, at + 2, payloadEnd) !== bytes[payloadEnd]) return NONE;
    return mayBegin(bytes, end - 2, END) ? end - at : NONE;
  },

  isProven: (message) => message[2] !== Type.frame || endsInFcs(message, FRAME_AT, message.length - AFTER_FRAME_BYTES),

  read(message, frame) {
    // Its one error is that its buffer has overflowed.
    if (message[2] === Type.error) return { kind: "other", lost: true };
    if (message[2] !== Type.frame) return { kind: "reply" };
    const end = message.length - AFTER_FRAME_BYTES;
    takeFrameWithFcs(frame, message, FRAME_AT, end);
    frame.rssi = message.readInt8(end);
    return { kind: "frame", ticks: message.readUIntLE(PAYLOAD_AT, 6) };
  },

  async start(stick, channel) {
    // A stick that is already stopped refuses this, which is answer enough.
    if (!(await order(stick, Type.stop))) return false;
    const accepts = async (type: number, ...payload: number[]): Promise<boolean> =>
      (await order(stick, type, ...payload))?.[PAYLOAD_AT] === OK;
    const refusal = (what: string): SnifferError =>
      new SnifferError(`the TI sniffer refuses ${what}. Press its reset button, and check that it is a 2.4 GHz board`);

    let phySet = false;
    for (const index of phyIndexes(await order(stick, Type.ping))) phySet ||= await accepts(Type.phy, index);
    if (!phySet) throw refusal("the 802.15.4 PHY");
    const megahertz = 2405 + 5 * (channel - 11);
    if (!(await accepts(Type.frequency, megahertz & 0xff, megahertz >> 8, 0, 0))) throw refusal(`channel ${channel}`);
    stick.tuned(channel);
    // If the first reply was lost, the repeat finds it started and is refused.
    return (await order(stick, Type.start)) !== undefined;
  },

  stop: (stick) => order(stick, Type.stop),
};
