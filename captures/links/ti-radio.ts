// The 16 bytes that TI's Packet Sniffer 2 puts before a frame, and that CatSniffer's tools copy:
// version, length (2), interface type, interface (2), protocol, PHY, MHz (2), fraction of a MHz (2), channel (2), RSSI, status.
import type { CapturedFrame } from "../frame.ts";
import { signed } from "../trailer.ts";
import { littleEndian16 } from "./unwrapper.ts";

export const TI_RADIO_HEADER_BYTES = 16;
const PROTOCOL_802_15_4 = 2;

/** Takes the channel and signal from such a header at `at`. It has no magic number, so the frequency must be a channel's. */
export function takeTiRadioHeader(frame: CapturedFrame, at: number): boolean {
  const { buffer } = frame;
  const channel = 11 + (littleEndian16(buffer, at + 8) - 2405) / 5;
  const isChannel = Number.isInteger(channel) && channel >= 11 && channel <= 26;
  if (buffer[at] !== 0 || buffer[at + 6] !== PROTOCOL_802_15_4 || !isChannel) return false;
  frame.channel = channel;
  if (signed(buffer[at + 14]) < 0) frame.rssi = signed(buffer[at + 14]);
  return true;
}
