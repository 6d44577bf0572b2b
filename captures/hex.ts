const DIGITS = Int8Array.from({ length: 128 }, (_, code) =>
  "0123456789abcdef".indexOf(String.fromCharCode(code).toLowerCase()),
);

const digitAt = (text: string, at: number): number => DIGITS[text.charCodeAt(at)] ?? -1;

/** Takes pairs of hex digits, and passes over whatever parts them, such as colons. */
export function bytesOfHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length >> 1);
  let count = 0;
  for (let at = 0; at + 1 < hex.length; at++) {
    // Negative unless both are digits.
    const byte = (digitAt(hex, at) << 4) | digitAt(hex, at + 1);
    if (byte < 0) continue;
    bytes[count++] = byte;
    at++;
  }
  return count === bytes.length ? bytes : bytes.slice(0, count);
}

/** Undefined unless the text is pairs of hex digits and nothing else. */
export function bytesOfStrictHex(hex: string): Uint8Array | undefined {
  const bytes = bytesOfHex(hex);
  return bytes.length * 2 === hex.length ? bytes : undefined;
}
