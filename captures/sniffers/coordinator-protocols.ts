// Tells from a stick's own bytes that it runs a coordinator's firmware. Each test rests on a length or a checksum.
import { byteSum } from "./firmware.ts";
import { ashFrameOf } from "./firmwares/ash.ts";
import { spinelMessageOf } from "./firmwares/rcp.ts";
import { FLAG } from "./firmwares/stuffing.ts";
import type { FirmwareName } from "./settings.ts";

export interface CoordinatorProtocol {
  title: string;
  /** The driver that sniffs with this very firmware. */
  firmware?: FirmwareName;
  /** Otherwise, what it takes to sniff with such a stick. */
  cure?: string;
  isIn(bytes: Buffer): boolean;
}

/** The runs of bytes that end in `end`, which is kept. */
function pieces(bytes: Buffer, end: number): Buffer[] {
  const found: Buffer[] = [];
  for (let from = 0, to = bytes.indexOf(end); to >= 0; from = to + 1, to = bytes.indexOf(end, from))
    found.push(bytes.subarray(from, to + 1));
  return found;
}

const xorOf = (bytes: Uint8Array): number => bytes.reduce((result, byte) => result ^ byte, 0);

/** FE, length, two bytes of command, data, and the XOR of all but the FE. What follows is another, or nothing. */
function holdsZnp(bytes: Buffer): boolean {
  for (let at = bytes.indexOf(0xfe); at >= 0; at = bytes.indexOf(0xfe, at + 1)) {
    const end = at + bytes[at + 1] + 5;
    const isEventOrAnswer = (bytes[at + 2] & 0xc0) === 0x40;
    const isFollowed = end === bytes.length || bytes[end] === 0xfe;
    if (isEventOrAnswer && isFollowed && xorOf(bytes.subarray(at + 1, end)) === 0) return true;
  }
  return false;
}

/** 01, type, length, the XOR of the rest, data, 03. A byte under 10 is sent as 02 and the byte XOR 10. */
function isZigate(piece: Buffer): boolean {
  const start = piece.lastIndexOf(0x01);
  const body: number[] = [];
  for (let at = start + 1; at < piece.length - 1; at++) body.push(piece[at] === 0x02 ? piece[++at] ^ 0x10 : piece[at]);
  const length = (body[2] << 8) | body[3];
  return start >= 0 && length > 0 && length === body.length - 5 && xorOf(Uint8Array.from(body)) === 0;
}

/** SLIP around: command, sequence, status, length, data, and the negated 16-bit sum. */
function isDeconz(piece: Buffer): boolean {
  const body: number[] = [];
  for (let at = 0; at < piece.length - 1; at++) {
    if (piece[at] === 0xdb) body.push(piece[++at] === 0xdc ? 0xc0 : 0xdb);
    else body.push(piece[at]);
  }
  const frame = Buffer.from(body);
  const end = frame.length - 2;
  return end >= 5 && frame.readUInt16LE(3) === end && ((byteSum(frame, 0, end) + frame[end]) & 0xff) === 0;
}

export const ZIGATE: CoordinatorProtocol = {
  title: "ZiGate's coordinator protocol",
  cure: "Flash the sniffer image (JennicSniffer)",
  isIn: (bytes) => pieces(bytes, 0x03).some(isZigate),
};

const PROTOCOLS: CoordinatorProtocol[] = [
  ZIGATE,
  {
    title: "EmberZNet's protocol",
    firmware: "ember",
    isIn: (bytes) => pieces(bytes, FLAG).some((piece) => ashFrameOf(piece) !== undefined),
  },
  {
    title: "OpenThread's protocol",
    firmware: "rcp",
    isIn: (bytes) => pieces(bytes, FLAG).some((piece) => spinelMessageOf(piece) !== undefined),
  },
  { title: "Z-Stack's coordinator protocol", cure: "Flash TI's Packet Sniffer 2", isIn: holdsZnp },
  {
    title: "deCONZ's coordinator protocol",
    cure: "Run ZShark, and take its frames with --udp 17754",
    isIn: (bytes) => pieces(bytes, 0xc0).some(isDeconz),
  },
];

export function coordinatorProtocol(bytes: Buffer): CoordinatorProtocol | undefined {
  return PROTOCOLS.find(({ isIn }) => isIn(bytes));
}
