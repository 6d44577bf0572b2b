/** Bytes as hex text (spaces and colons allowed), one byte as a number, or bytes as they are. */
export type Bytes = string | number | Uint8Array;

export function bytes(...parts: Bytes[]): Buffer {
  const pieces = parts.map((part) => (typeof part === "string" ? fromHex(part) : part));
  const whole = Buffer.allocUnsafe(pieces.reduce<number>((sum, p) => sum + (typeof p === "number" ? 1 : p.length), 0));
  let at = 0;
  for (const piece of pieces) {
    if (typeof piece === "number") {
      whole[at++] = piece;
    } else {
      whole.set(piece, at);
      at += piece.length;
    }
  }
  return whole;
}

function fromHex(text: string): Buffer {
  const digits = text.replace(/[\s:]/g, "");
  const decoded = Buffer.from(digits, "hex");
  if (decoded.length * 2 !== digits.length) throw new Error(`"${text}" is not whole bytes of hex`);
  return decoded;
}

/** A little-endian integer of up to six bytes; a negative one in two's complement. */
export function integer(value: number, size: number): Buffer {
  const encoded = Buffer.allocUnsafe(size);
  if (value < 0) encoded.writeIntLE(value, 0, size);
  else encoded.writeUIntLE(value, 0, size);
  return encoded;
}

export const u16 = (value: number): Buffer => integer(value, 2);
export const u32 = (value: number): Buffer => integer(value, 4);

/** An IEEE address as people write it, turned into the order of the air. */
export const eui64 = (address: string): Buffer => fromHex(address).reverse();

/** A ZCL character string. */
export const text = (value: string): Buffer => bytes(Buffer.byteLength(value), Buffer.from(value));
