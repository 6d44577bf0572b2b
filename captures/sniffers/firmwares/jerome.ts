// Jerome-PS's JN516xSniffer: text commands in, bare pcap records out, with no sync word or checksum.
import { endsInFcs } from "../../fcs.ts";
import { LONGEST_FRAME_BYTES } from "../../frame.ts";
import { type Firmware, takeFrameWithFcs } from "../firmware.ts";
import { INCOMPLETE, NONE } from "../scanner.ts";

const HEADER_BYTES = 16;
const CHANNEL_NOTICE = 0x00;

/** A record that starts 07 00 is the firmware's own notice, and has no FCS. */
const isNotice = (record: Buffer): boolean =>
  record[HEADER_BYTES] === 0x07 &&
  record[HEADER_BYTES + 1] === 0x00 &&
  record[HEADER_BYTES + 2] <= 1 &&
  !endsInFcs(record, HEADER_BYTES);

export const jerome: Firmware = {
  name: "jerome",
  // Builds before February 2018 use 38,400, and its BRD command may have left it at 1,000,000.
  baudRates: [115_200, 38_400, 1_000_000],
  controlLines: "released",
  clock: {},

  measure(bytes, at) {
    if (bytes.length < at + HEADER_BYTES) return INCOMPLETE;
    const length = bytes.readUInt32LE(at + 8);
    if (length < 3 || length > LONGEST_FRAME_BYTES || length !== bytes.readUInt32LE(at + 12)) return NONE;
    if (bytes.readUInt32LE(at + 4) > 1_000_000) return NONE;
    return bytes.length < at + HEADER_BYTES + length ? INCOMPLETE : HEADER_BYTES + length;
  },

  isProven: (record) => endsInFcs(record, HEADER_BYTES),

  read(record, frame) {
    if (isNotice(record)) return { kind: "reply" };
    takeFrameWithFcs(frame, record, HEADER_BYTES, record.length);
    return { kind: "frame", ticks: record.readUInt32LE(0) * 1e6 + record.readUInt32LE(4) };
  },

  async start(stick, channel) {
    const confirms = (notice: Buffer): boolean =>
      notice[HEADER_BYTES + 2] === CHANNEL_NOTICE && notice[HEADER_BYTES + 3] === channel;
    // The second try starts on a fresh line, whatever the first found in the stick's buffer.
    const ask = (): Promise<Buffer | undefined> => stick.ask(`STA:${channel}\n`, confirms);
    if (!((await ask()) ?? (await ask()))) return false;
    stick.tuned(channel);
    return true;
  },

  stop: (stick) => stick.send("STO\n"),
};
