// ZiGate, which is a JN516x with NXP's control bridge, as each of its hosts logs the serial line.
import { bytesOfStrictHex } from "../../hex.ts";
import type { LogDialect, Transcript } from "../message.ts";
import { readControlBridgeMessage } from "./control-bridge.ts";

const Framing = { start: 0x01, escape: 0x02, end: 0x03 };
const HEADER_BYTES = 5;
/** Messages from the bridge have this bit in their type, but for a device's announcement. */
const FROM_BRIDGE = 0x8000;
const ANNOUNCE = 0x004d;

function unescaped(bytes: Uint8Array): Uint8Array {
  const plain: number[] = [];
  for (let at = 0; at < bytes.length; at++) plain.push(bytes[at] === Framing.escape ? bytes[++at] ^ 0x10 : bytes[at]);
  return Uint8Array.from(plain);
}

/** Type, length, and a checksum that makes the XOR of it all 0. */
const isWhole = (frame: Uint8Array): boolean =>
  frame.length === HEADER_BYTES + frame[2] * 256 + frame[3] && frame.reduce((sum, byte) => sum ^ byte, 0) === 0;

/** Hosts print a frame with or without its delimiters, and escaped or not. The length and checksum say which. */
function readFrame(hex: string | undefined, log: Transcript): boolean {
  const bytes = bytesOfStrictHex(hex ?? "") ?? new Uint8Array(0);
  const inner = bytes[0] === Framing.start && bytes.at(-1) === Framing.end ? bytes.subarray(1, -1) : bytes;
  const frame = [bytes, inner, unescaped(inner)].find(isWhole);
  if (frame === undefined) return false;
  const type = frame[0] * 256 + frame[1];
  const hasLqi = type >= FROM_BRIDGE || type === ANNOUNCE;
  return readControlBridgeMessage(
    type,
    frame.subarray(HEADER_BYTES, hasLqi ? -1 : undefined),
    hasLqi ? frame.at(-1) : undefined,
    log,
  );
}

const readLoggedFrame = (text: string, log: Transcript): boolean => readFrame(/\b[\da-f]{10,}\b/i.exec(text)?.[0], log);

/** zigpy-zigate also prints a message's type and data apart. */
function readTypeAndData(text: string, log: Transcript): boolean {
  const [, type, hex, lqi] = /(0x[\da-f]{1,4}) b'([\da-f]*)'(?: LQI:(\d+))?/i.exec(text) ?? [];
  const data = hex === undefined ? undefined : bytesOfStrictHex(hex);
  return data !== undefined && readControlBridgeMessage(Number(type), data, Number(lqi), log);
}

export const ZIGATE: LogDialect = {
  name: "ZiGate",
  signs: {
    program: /\(Zi[Gg]ate\)|\[zigpy_zigate|ZigateRead/,
    advice: "turn on the host's debug logging of the serial line, and repeat what went wrong",
  },
  kinds: [
    // zigpy-deconz has the same words, with 0x before its bytes.
    { marker: /Frame received: [\da-f]{10}/, read: readLoggedFrame },
    { marker: /data received 0x[\da-f]{1,4} b'/, read: readTypeAndData },
    { marker: /Send: 0x[\da-f]{4} b'/, read: readTypeAndData },
    { marker: /Got "[\dA-Fa-f]{10}/, read: readLoggedFrame },
    { marker: /ZigateRead - .{0,120}?: 01[\da-f]{10}/, read: readLoggedFrame },
    { marker: /<-- (?:ZDO )?send command 01/, read: readLoggedFrame },
  ],
};
