// Entries 0 to 255 advance the CRC by one byte; the next 256 by two, which halves the chain of dependent look-ups.
const TABLE = new Uint16Array(512);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 1; bit <= 16; bit++) {
    crc = crc & 1 ? (crc >>> 1) ^ 0x8408 : crc >>> 1;
    if (bit === 8) TABLE[byte] = crc;
  }
  TABLE[256 + byte] = crc;
}

/** The frame check sequence of 802.15.4. It goes on the air low byte first. */
export function fcsOf(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let crc = 0;
  let at = start;
  for (; at + 1 < end; at += 2) crc = TABLE[256 + ((crc ^ bytes[at]) & 0xff)] ^ TABLE[(crc >>> 8) ^ bytes[at + 1]];
  return at < end ? (crc >>> 8) ^ TABLE[(crc ^ bytes[at]) & 0xff] : crc;
}

/** Whether the two bytes before `end` are the FCS of those before them. */
export function endsInFcs(bytes: Uint8Array, start = 0, end = bytes.length): boolean {
  return end - start > 2 && fcsOf(bytes, start, end) === 0;
}
