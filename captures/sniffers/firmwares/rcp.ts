// OpenThread's radio co-processor, which speaks Spinel: a header, a command, a property and its value, in HDLC frames.
import type { CapturedFrame } from "../../frame.ts";
import { LONGEST_FRAME_BYTES } from "../../frame.ts";
import { type Dialogue, type Firmware, type Message, takeFrameWithPlaceholder } from "../firmware.ts";
import { SnifferError } from "../intake.ts";
import { FLAG, measureToFlag, stuffed, unstuffed, XOFF, XON } from "./stuffing.ts";

/** The header is this and a transaction number, which is 0 in what the stick sends unasked. */
const HEADER = 0x80;
const Command = { get: 0x02, set: 0x03, valueIs: 0x06 };
/** All that is ever read or set. Setting `RAW_FRAME` would transmit. */
const Property = {
  version: 0x02,
  radioOn: 0x20,
  channel: 0x21,
  rawStream: 0x37,
  promiscuous: 0x38,
  receiveWhenIdle: 0x3b,
} as const;
type PropertyId = (typeof Property)[keyof typeof Property];
const LAST_STATUS = 0x00;
const RAW_FRAME = 0x71;
const Status = { ok: 0, noMemory: 11, dropped: 14, firstResetReason: 112, lastResetReason: 127 };
/** Every frame is passed up, and none is acked. */
const FULLY_PROMISCUOUS = 2;
const FRAME_AT = 5;
/** Newer firmware appends more to a frame, and any may send a line of its log. */
const LONGEST_HDLC_BYTES = 1024;

/** CRC-16/X-25. */
function checkSequence(bytes: Iterable<number>): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0x8408);
  }
  return crc ^ 0xffff;
}

/** The message in the bytes up to a flag; undefined unless they are sound. */
export function spinelMessageOf(bytes: Buffer): Buffer | undefined {
  const frame = unstuffed(bytes, false);
  const message = frame.subarray(0, -2);
  const isSound = frame.length >= 5 && checkSequence(message) === frame.readUInt16LE(message.length);
  return isSound && message[0] >> 6 === HEADER >> 6 ? message : undefined;
}

/** A refusal does not name its property, so each has a transaction number of its own. */
async function order(stick: Dialogue, property: PropertyId, value?: number): Promise<Buffer | undefined> {
  const header = HEADER + 1 + Object.values(Property).indexOf(property);
  const message = value === undefined ? [header, Command.get, property] : [header, Command.set, property, value];
  const check = checkSequence(message);
  const command = Buffer.concat([Buffer.of(FLAG), stuffed([...message, check & 0xff, check >> 8], [XON, XOFF])]);
  const ask = (): Promise<Buffer | undefined> =>
    stick.ask(command, (reply) => reply[0] === header && reply[1] === Command.valueIs);
  return (await ask()) ?? ask();
}

/** After the frame: dBm, noise floor, flags (2), a length (2), channel, LQI and time. */
function readFrame(message: Buffer, frame: CapturedFrame): Message {
  const length = message[3] | (message[4] << 8);
  const end = FRAME_AT + length;
  // A frame that was received in error comes with no bytes.
  if (length === 0) return { kind: "other" };
  if (length < 3 || length > LONGEST_FRAME_BYTES || end > message.length) return { kind: "noise" };
  takeFrameWithPlaceholder(frame, message, FRAME_AT, end);
  if (message.length > end) frame.rssi = message.readInt8(end);
  const radioLength = message[end + 4] | (message[end + 5] << 8);
  const radio = message.subarray(end + 6, end + 6 + radioLength);
  if (radio.length < 8) return { kind: "frame" };
  frame.lqi = radio[1];
  // Older firmware gives milliseconds and microseconds apart.
  if (radio.length < 10) return { kind: "frame", ticks: radio.readUInt32LE(2) * 1000 + radio.readUInt16LE(6) };
  return { kind: "frame", ticks: radio.readUIntLE(2, 6) };
}

export const rcp: Firmware = {
  name: "rcp",
  baudRates: [460_800, 115_200, 921_600, 1_000_000],
  controlLines: "asserted",
  // Some radios count in 32 bits. A longer count that is read the same way loses nothing.
  clock: { wrapsAt: 2 ** 32 },

  measure: (bytes, at) => measureToFlag(bytes, at, LONGEST_HDLC_BYTES),

  isProven: () => true,

  read(bytes, frame) {
    const message = spinelMessageOf(bytes);
    if (!message) return { kind: bytes.length === 1 ? "other" : "noise" };
    const [header, command, property, status] = message;
    if (header !== HEADER || command !== Command.valueIs) return { kind: "reply", body: message };
    if (property === RAW_FRAME) return readFrame(message, frame);
    if (property !== LAST_STATUS) return { kind: "other" };
    if (status >= Status.firstResetReason && status <= Status.lastResetReason) return { kind: "restarted" };
    return { kind: "other", lost: status === Status.noMemory || status === Status.dropped };
  },

  async start(stick, channel) {
    const set = async (what: string, property: PropertyId, value: number): Promise<boolean> => {
      const reply = await order(stick, property, value);
      if (reply?.[2] === LAST_STATUS && reply[3] !== Status.ok)
        throw new SnifferError(`the OpenThread stick refuses ${what} (status ${reply[3]}). It needs the RCP image`);
      return reply !== undefined;
    };
    // This harms nothing that is not a sniffer. No reset follows, as that would drop a USB port that is the chip's own.
    if (!(await order(stick, Property.version))) return false;
    // A radio that is on already may refuse.
    await order(stick, Property.radioOn, 1);
    if (!(await set("to hear all frames", Property.promiscuous, FULLY_PROMISCUOUS))) return false;
    if (!(await set(`channel ${channel}`, Property.channel, channel))) return false;
    stick.tuned(channel);
    // Older firmware lacks this.
    await order(stick, Property.receiveWhenIdle, 1);
    return set("to pass frames on", Property.rawStream, 1);
  },

  /** The radio goes off before it leaves promiscuous mode, in which alone it is sure to ack nothing. */
  async stop(stick) {
    for (const property of [Property.rawStream, Property.radioOn, Property.promiscuous])
      if (!(await order(stick, property, 0))) return;
  },
};
