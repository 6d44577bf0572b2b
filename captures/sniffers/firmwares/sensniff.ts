// Contiki's sensniff. A message is a magic number, version, command, big-endian length and data, with no checksum.

import { LONGEST_FRAME_BYTES } from "../../frame.ts";
import { beginFrame } from "../../links/unwrapper.ts";
import { takeSignalTrailer } from "../../trailer.ts";
import type { Firmware } from "../firmware.ts";
import { SnifferError } from "../intake.ts";
import { INCOMPLETE, mayBegin, NONE } from "../scanner.ts";

const MAGIC = Uint8Array.of(0xc1, 0x1f, 0xfe, 0x72, 0x02);
const HEADER_BYTES = 8;
/** The first versions sent "Snif", a length byte and the frame, and took no commands. */
const OLD_MAGIC = Buffer.from("Snif");
const OLD_HEADER_BYTES = 5;
const Command = { frame: 0x00, channel: 0x01, highestChannel: 0x03, refused: 0x7f, setChannel: 0x84 };

function lengthFits(command: number, length: number): boolean {
  if (command === Command.frame) return length >= 3 && length <= LONGEST_FRAME_BYTES;
  return command === Command.refused ? length === 0 : command <= Command.highestChannel && length === 1;
}

export const sensniff: Firmware = {
  name: "sensniff",
  baudRates: [1_000_000, 460_800],
  controlLines: "released",

  measure(bytes, at) {
    const old = mayBegin(bytes, at, OLD_MAGIC);
    if (!old && !mayBegin(bytes, at, MAGIC)) return NONE;
    const data = at + (old ? OLD_HEADER_BYTES : HEADER_BYTES);
    if (bytes.length < data) return INCOMPLETE;
    const length = old ? bytes[at + 4] : bytes.readUInt16BE(at + 6);
    if (!lengthFits(old ? Command.frame : bytes[at + 5], length)) return NONE;
    return bytes.length < data + length ? INCOMPLETE : data + length - at;
  },

  isProven: () => false,

  read(message, frame) {
    const old = message[0] === OLD_MAGIC[0];
    if (!old && message[5] !== Command.frame) return { kind: "reply" };
    // Its README calls the last two bytes an FCS, but the firmware puts the signal there.
    beginFrame(frame, message, old ? OLD_HEADER_BYTES : HEADER_BYTES, message.length);
    takeSignalTrailer(frame);
    return { kind: "frame" };
  },

  async start(stick, channel) {
    const answers = (reply: Buffer): boolean => reply[5] === Command.channel || reply[5] === Command.refused;
    const ask = (): Promise<Buffer | undefined> =>
      stick.ask(Uint8Array.of(...MAGIC, Command.setChannel, 0, 1, channel), answers);
    const reply = (await ask()) ?? (await ask());
    if (!reply) return false;
    if (reply[HEADER_BYTES] !== channel)
      throw new SnifferError(`the stick refuses channel ${channel}. Its radio may not be one for 2.4 GHz`);
    stick.tuned(channel);
    return true;
  },

  // It has no command to stop.
  stop: () => {},
};
