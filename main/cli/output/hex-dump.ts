// A frame's bytes as tshark's `-x` prints them.
import { counted, hexOf } from "../../../dissectors/notation.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import { output } from "./output.ts";

const BYTES_PER_LINE = 16;

const letterOf = (byte: number): string => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".");

function printBytes(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
    const line = bytes.subarray(at, at + BYTES_PER_LINE);
    const hex = hexOf(line).replace(/../g, "$& ");
    const text = Array.from(line, letterOf).join("");
    output.line(`${at.toString(16).padStart(4, "0")}  ${hex.padEnd(3 * BYTES_PER_LINE)}  ${text}`);
  }
}

export function printHexDump({ frame, bytes, nwk, aps, reassembled }: Packet): void {
  const captured = frame.buffer.subarray(frame.start, frame.end + (frame.trailer === "none" ? 0 : 2));
  const sources: [string, Uint8Array][] = [["Frame", captured]];
  for (const { state, payloadStart, payloadEnd } of [nwk.security, aps.security])
    if (state === "opened" && payloadStart < payloadEnd)
      sources.push(["Decrypted ZigBee Payload", bytes.subarray(payloadStart, payloadEnd)]);
  if (reassembled) sources.push(["Reassembled ZigBee APS", reassembled]);
  for (const [title, source] of sources) {
    if (sources.length > 1) output.line(`${title} (${counted(source.length, "byte")}):`);
    printBytes(source);
  }
  output.line();
}
