// Where a decrypted export keeps each frame's note: in a custom option of its packet block. Wireshark shows nothing of
// it, and keeps it when it cuts or merges the file. (A field in the TAP header would make it call every frame malformed.)
//
// The value is an enterprise number, "zs", a byte of flags, and the note.
import { optionsIn } from "./pcapng-options.ts";

/** Binary, and to be copied. */
export const CUSTOM_OPTION = 2989;
/** zigscope has no number of its own. This one is nobody's (RFC 5612), so the two letters tell who wrote the option. */
export const ENTERPRISE_NUMBER = 32_473;
export const NOTE_MARK = Buffer.from("zs");
/** The frame's FCS was bad, though its MIC held. It is written with no FCS, or Wireshark would not decode it. */
export const HAD_BAD_FCS = 0x01;
export const NOTE_HEADER_BYTES = 7;
const LONGEST_NOTE_BYTES = 255;

export interface FrameNote {
  note: Uint8Array;
  hadBadFcs: boolean;
}

/** Looks through the options that lie from `start` to `end`. */
export function noteIn(
  bytes: Buffer,
  view: DataView,
  start: number,
  end: number,
  little: boolean,
): FrameNote | undefined {
  for (const { code, value, length } of optionsIn(view, start, end, little)) {
    const isNote =
      code === CUSTOM_OPTION &&
      length > NOTE_HEADER_BYTES &&
      length <= NOTE_HEADER_BYTES + LONGEST_NOTE_BYTES &&
      view.getUint32(value, little) === ENTERPRISE_NUMBER &&
      NOTE_MARK.every((letter, index) => bytes[value + 4 + index] === letter);
    if (isNote) {
      const note = new Uint8Array(bytes.subarray(value + NOTE_HEADER_BYTES, value + length));
      return { note, hadBadFcs: (bytes[value + NOTE_HEADER_BYTES - 1] & HAD_BAD_FCS) !== 0 };
    }
  }
  return undefined;
}
