// The texts in which people pass frames on: Wireshark's hex dump and JSON, Ubiqua's export, and plain lines of hex.
import { endsInFcs } from "../fcs.ts";
import { bytesOfHex } from "../hex.ts";
import { LIMITS } from "../limits.ts";
import { findStamp, LogClock } from "../logs/times.ts";
import type { LineReader, TextFormat } from "./line-reader.ts";
import { mayBeFrame, type Reception, TextFrames } from "./text-frames.ts";

/** An offset and up to 16 bytes, singly or in twos as xxd has them. The column of characters stands further off. */
const DUMP_LINE =
  /^(?:0x)?([\da-f]{4,8}):?\s{1,4}([\da-f]{2}(?: {1,2}[\da-f]{2}){0,15}(?=$| {2}|\t| \|)|[\da-f]{4}(?: [\da-f]{4}){0,7}(?: [\da-f]{2})?(?=$| {2}))/i;
/** What Wireshark calls the bytes that follow, when a packet has several sets of them. */
const SOURCE_TITLE = /^(.{1,80}) \(\d+ bytes?\):$/;
const TIME_IN_TREE = /^Epoch (?:Arrival )?Time: (\d+\.\d+)/;
const TIME_IN_SUMMARY = /^\d+\s{1,20}(\d+\.\d{3,9})\s/;

export const HEX_DUMP: TextFormat = {
  recognises(line) {
    const match = DUMP_LINE.exec(line);
    return match !== null && Number(`0x${match[1]}`) === 0 && match[2].length >= 8;
  },
  open(output, earlier): LineReader {
    const frames = new TextFrames(output);
    let pieces: Uint8Array[] = [];
    let length = 0;
    let [time, nextTime] = [Number.NaN, Number.NaN];
    let [isFrame, nextIsFrame] = [true, true];
    const close = (): void => {
      if (length > 0 && isFrame) frames.add(Buffer.concat(pieces), { time });
      [pieces, length] = [[], 0];
    };
    const read = (line: string): boolean => {
      const [, offset, hex] = DUMP_LINE.exec(line) ?? [];
      if (hex === undefined) {
        nextTime = Number((TIME_IN_TREE.exec(line) ?? TIME_IN_SUMMARY.exec(line))?.[1] ?? nextTime);
        const title = SOURCE_TITLE.exec(line)?.[1];
        if (title !== undefined) nextIsFrame = title === "Frame" || title === "Packet";
        return true;
      }
      if (Number(`0x${offset}`) === 0) {
        close();
        [time, isFrame, nextIsFrame] = [nextTime, nextIsFrame, true];
      } else if (Number(`0x${offset}`) !== length || length > LIMITS.recordBytes) return false;
      pieces.push(bytesOfHex(hex));
      length += pieces[pieces.length - 1].length;
      return true;
    };
    for (const line of earlier) if (!DUMP_LINE.test(line)) read(line);
    return {
      read,
      finish() {
        close();
        return frames.finish("a hex dump");
      },
    };
  },
};

/** `tshark -T json -x` and `-T jsonraw` give the bytes on the next line, `-T ek -x` on the same. */
const RAW_OR_TIME = /"frame_raw": ?\[? ?(?:"([\da-f]*)")?|"frame[._](?:frame_)?time_epoch": ?"([^"]{1,40})"/g;

export const WIRESHARK_JSON: TextFormat = {
  recognises: (line) => line.includes('"frame_raw":'),
  open(output): LineReader {
    const frames = new TextFrames(output);
    let open: (Reception & { hex: string | undefined }) | undefined;
    const close = (): void => {
      if (open?.hex) frames.add(bytesOfHex(open.hex), open);
    };
    return {
      read(line) {
        if (open && open.hex === undefined) open.hex = /^"([\da-f]*)"/.exec(line)?.[1] ?? "";
        for (const [, hex, time] of line.matchAll(RAW_OR_TIME)) {
          if (time === undefined) {
            close();
            open = { hex, time: Number.NaN };
          } else if (open) open.time = time.includes("T") ? isoSeconds(time) : Number(time);
        }
        return true;
      },
      finish() {
        close();
        return frames.finish("Wireshark's JSON");
      },
    };
  },
};

/** `Date` keeps only milliseconds. */
const isoSeconds = (text: string): number =>
  Date.parse(text.replace(/\.\d+/, "")) / 1000 + Number(/\.\d+/.exec(text)?.[0] ?? 0);

const UBIQUA_HEADING = /^\[[^\]]{0,30}\d:\d\d:\d\d[^\]]{0,14}\] /;
const UBIQUA_BYTES = /^[\dA-F]{2}(?:-[\dA-F]{2}){2,2048}$/i;

/** A heading with the time, the bytes, and then the tree. */
export const UBIQUA_EXPORT: TextFormat = {
  recognises: (line, earlier) => UBIQUA_BYTES.test(line) && UBIQUA_HEADING.test(earlier.at(-1) ?? ""),
  open(output, earlier): LineReader {
    const frames = new TextFrames(output);
    const clock = new LogClock();
    let open: (Reception & { bytes: Uint8Array }) | undefined;
    let isAfterHeading = false;
    const read = (line: string): boolean => {
      const followsHeading = isAfterHeading;
      isAfterHeading = UBIQUA_HEADING.test(line);
      if (isAfterHeading) {
        if (open) frames.add(open.bytes, open);
        open = undefined;
        const stamp = findStamp(line);
        if (stamp) clock.advance(stamp);
      } else if (followsHeading) {
        if (!UBIQUA_BYTES.test(line)) return false;
        open = { bytes: bytesOfHex(line), time: clock.time };
      } else if (open && /^Channel: \d\d?$/.test(line)) open.channel ??= Number(line.slice(9));
      return true;
    };
    read(earlier[earlier.length - 1]);
    return {
      read,
      finish() {
        if (open) frames.add(open.bytes, open);
        for (const message of clock.warnings()) output.warning(message);
        return frames.finish("Ubiqua's text export");
      },
    };
  },
};

const isComment = (line: string): boolean => line.startsWith("#") || line.startsWith("//");
const KEY_BYTES = 16;
/** A line of one of these lengths may be a row of a longer frame. */
const ROW_BYTES = [8, 16, 32];

/** Bytes in pairs, with any one separator or none, or as a C array. */
function hexLine(line: string): Uint8Array | undefined {
  const digits = line.replace(/^[[{"']|[\]}"',;]{1,3}$/g, "").replace(/0x|\\x/gi, "");
  return /^(?:[\da-f]{2}(?:[ :,\t-] {0,3})?){1,4096}$/i.test(digits.trim()) ? bytesOfHex(digits) : undefined;
}

/** A frame to a line, from the file's first line on. */
export const HEX_LINES: TextFormat = {
  recognises(line, earlier) {
    const bytes = earlier.every(isComment) ? hexLine(line) : undefined;
    if (bytes === undefined || bytes.length < 3 || !mayBeFrame(bytes)) return false;
    // A key is as likely to begin like some frame, but hardly like Zigbee's.
    return bytes.length !== KEY_BYTES || endsInFcs(bytes) || ((bytes[0] & 0x9f) === 0x01 && bytes[1] === 0x88);
  },
  open(output): LineReader {
    const frames = new TextFrames(output);
    let rows: Uint8Array[] = [];
    const close = (): void => {
      if (rows.length > 0) frames.add(Buffer.concat(rows), { time: Number.NaN });
      rows = [];
    };
    return {
      read(line) {
        if (isComment(line)) return true;
        const bytes = hexLine(line);
        if (bytes === undefined) return false;
        const width = rows[0]?.length;
        const isRow =
          ROW_BYTES.includes(width) &&
          bytes.length <= width &&
          rows.length * width < 128 &&
          rows.at(-1)?.length === width;
        const isWhole = rows.length === 1 && (endsInFcs(rows[0]) || (width === 8 && rows[0][7] === 7));
        if (!isRow || isWhole) close();
        rows.push(bytes);
        return true;
      },
      finish() {
        close();
        return frames.finish("hex");
      },
    };
  },
};
