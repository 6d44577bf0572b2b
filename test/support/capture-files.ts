// Capture files put together byte by byte from the formats' specifications, apart from our own writer.
import { readFileSync } from "node:fs";
import { packTar } from "modern-tar";
import initSqlJs from "sql.js";
import { readCapture } from "../../captures/read.ts";

export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
export const fixture = (name) => readFileSync(new URL(`../fixtures/captures/${name}`, import.meta.url));

export const BEACON_REQUEST = "030809ffffffff07";
export const ACK = "02000b";

export function withFcs(frame) {
  let crc = 0;
  for (const byte of hex(frame)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  }
  return frame + Buffer.of(crc & 0xff, crc >> 8).toString("hex");
}

/** Data frames that differ in their sequence number and payload. */
export const dataFrames = (count) =>
  Array.from(
    { length: count },
    (_, n) => `6188${Buffer.of(n).toString("hex")}621a00002b1a${words([n * 2654435761]).toString("hex")}`,
  );

export function words(values, big = false) {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes[big ? "writeUInt32BE" : "writeUInt32LE"](value >>> 0, 4 * index);
  return bytes;
}

/** A record is hex, or `{ data, seconds, fraction, original }`. */
export function pcap(records, { linkType = 195, big = false, magic = 0xa1b2c3d4 } = {}) {
  const parts = records.flatMap((record, index) => {
    const { data = record, seconds = 1_700_000_000 + index, fraction = 0, original = hex(data).length } = record;
    return [words([seconds, fraction, hex(data).length, original], big), hex(data)];
  });
  return Buffer.concat([words([magic, big ? 0x00020004 : 0x00040002, 0, 0, 65535, linkType], big), ...parts]);
}

export function block(type, body, big = false) {
  const padded = Buffer.concat([body, Buffer.alloc(-body.length & 3)]);
  return Buffer.concat([words([type, padded.length + 12], big), padded, words([padded.length + 12], big)]);
}

export const section = (big = false) => block(0x0a0d0d0a, words([0x1a2b3c4d, big ? 0x10000 : 1, -1, -1], big), big);

export const describeInterface = (linkType, { big = false, options = "" } = {}) =>
  block(1, Buffer.concat([words([big ? linkType << 16 : linkType, 0], big), hex(options)]), big);

export function packet(data, { id = 0, ticks = 1_000_000, big = false } = {}) {
  const { length } = hex(data);
  return block(
    6,
    Buffer.concat([words([id, Math.floor(ticks / 2 ** 32), ticks % 2 ** 32, length, length], big), hex(data)]),
    big,
  );
}

export const pcapng = (frames, linkType = 195) =>
  Buffer.concat([
    section(),
    describeInterface(linkType),
    ...frames.map((frame, n) => packet(frame, { ticks: n * 1e6 })),
  ]);

const be16 = (value) => value.toString(16).padStart(4, "0");
export const udp = (port, payload) => `c000${be16(port)}${be16(8 + hex(payload).length)}0000${payload}`;
export const ipv4 = (datagram) => `4500${be16(20 + hex(datagram).length)}00004000401100007f0000017f000001${datagram}`;
export const ipv6 = (datagram) => `60000000${be16(hex(datagram).length)}1140${"00".repeat(32)}${datagram}`;
export const ethernet = (payload, type = "0800") => `ffffffffffff020000000001${type}${payload}`;

/** Fixed-size records, each padded with zeros. */
export const records = (size, contents) =>
  Buffer.concat(contents.map((content) => Buffer.concat([hex(content)], size)));

export async function sqlite(statements) {
  const database = new (await initSqlJs()).Database();
  database.run(statements);
  const bytes = Buffer.from(database.export());
  database.close();
  return bytes;
}

export const CUBX = `
  CREATE TABLE Metadata (Key TEXT, Value TEXT);
  INSERT INTO Metadata VALUES ('FileFormat', '1');
  CREATE TABLE Keys (Id INTEGER PRIMARY KEY, Key BLOB, Type TEXT);
  INSERT INTO Keys VALUES (1, x'000102030405060708090a0b0c0d0e0f', 'NetworkKey'), (2, x'${"aa".repeat(16)}', 'LinkKey');
  CREATE TABLE Packets (Id INTEGER PRIMARY KEY, Raw BLOB, Stack INTEGER, Channel INTEGER, Timestamp REAL,
    TimeDelta REAL, LQI INTEGER, RSSI INTEGER, Comment TEXT);
  INSERT INTO Packets VALUES (1, x'${BEACON_REQUEST}ffff', 0, 15, 1700000000.25, 0, 110, -60, NULL),
    (2, x'${ACK}ffff', 0, 15, 1700000000.5, 0.25, 255, 127, NULL);`;

export async function* inPieces(bytes, size = bytes.length) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Reads bytes, a path or a stream, and keeps all that the reader gave. A frame's `data` is hex, without its trailer. */
export async function read(input, pieceSize) {
  const found = { frames: [], keys: [], addresses: [], warnings: [] };
  const stream = input instanceof Uint8Array ? inPieces(input, pieceSize) : input;
  const info = await readCapture(typeof input === "string" ? input : { name: "input", stream }, {
    frame: ({ buffer, start, end, ...rest }, sniffer) =>
      found.frames.push({ ...rest, sniffer, data: Buffer.from(buffer.subarray(start, end)).toString("hex") }),
    key: (key) => found.keys.push(`${key.kind} ${Buffer.from(key.bytes).toString("hex")}`),
    address: (entry) => found.addresses.push(entry),
    warning: (message) => found.warnings.push(message),
  });
  return { ...found, info, data: found.frames.map((frame) => frame.data) };
}

export const tar = async (contents: Record<string, Uint8Array>) =>
  Buffer.from(
    await packTar(
      Object.entries(contents).map(([name, body]) => ({
        header: { name, size: body.length, mtime: new Date(0) },
        body,
      })),
    ),
  );
