/** Four bytes as a little-endian word, with zeros from `end` on. */
export function wordAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 4 <= end) return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  let word = 0;
  for (let index = end - 1; index >= at; index--) word = (word << 8) | bytes[index];
  return word;
}
