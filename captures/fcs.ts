// Each run of 256 entries advances the CRC by one byte more than the last, so four bytes need no chain of look-ups.
const TABLE = new Uint16Array(1024);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x8408 : crc >>> 1;
  TABLE[byte] = crc;
}
for (let at = 256; at < TABLE.length; at++) TABLE[at] = (TABLE[at - 256] >>> 8) ^ TABLE[TABLE[at - 256] & 0xff];

/** The frame check sequence of 802.15.4. It goes on the air low byte first. */
export function fcsOf(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let crc = 0;
  let at = start;
  for (; at + 3 < end; at += 4) {
    const low = TABLE[0x300 | ((crc ^ bytes[at]) & 0xff)];
    const high = TABLE[0x200 | ((crc >>> 8) ^ bytes[at + 1])];
    crc = low ^ high ^ TABLE[0x100 | bytes[at + 2]] ^ TABLE[bytes[at + 3]];
  }
  for (; at < end; at++) crc = (crc >>> 8) ^ TABLE[(crc ^ bytes[at]) & 0xff];
  return crc;
}

/** Whether the two bytes before `end` are the FCS of those before them. */
export function endsInFcs(bytes: Uint8Array, start = 0, end = bytes.length): boolean {
  return end - start > 2 && fcsOf(bytes, start, end) === 0;
}
