// A decrypted export takes the security headers out of its frames, so that Wireshark needs no key. What they said goes
// into a note beside each frame, and dissection puts it back into the `Packet`. So no later stage can tell an export
// from its original, and none has to know of exports.
//
// A note is its version, then entries: a tag, a length and a value. Numbers are little-endian. A reader passes over
// tags that it does not know, and over a note of another version.
import { bytesOfHex, ieeeAt } from "../notation.ts";
import { ABSENT, KeyId, type Security } from "../packet.ts";

const VERSION = 1;

export const NoteTag = {
  /** A security header whose MIC held. That of a Green Power frame counts as NWK. */
  nwkSecurity: 1,
  apsSecurity: 2,
  /** Of the command inside a Tunnel. */
  tunnelledSecurity: 3,
  /** No value: no key opened the payload, and it is now zeros. */
  blanked: 4,
  /** A short and an IEEE address on the frame's PAN, which a table in the original file said are one device's. */
  address: 5,
} as const;

/** Where a security entry has what. The sender's IEEE address is left out when there is none. */
const At = { keyId: 0, keySequence: 1, counter: 2, keyNumber: 6, removedBytes: 8, source: 9 } as const;
const IEEE_BYTES = 8;
const SHORT_BYTES = 2;

const uint16At = (bytes: Uint8Array, at: number): number => bytes[at] | (bytes[at + 1] << 8);
const littleEndian = (value: number, size: number): number[] =>
  Array.from({ length: size }, (_, index) => (value >>> (8 * index)) & 0xff);
const ieeeBytes = (ieee: string | undefined): number[] => (ieee === undefined ? [] : [...bytesOfHex(ieee).reverse()]);

function valuesOf(note: Uint8Array, tag: number): Uint8Array[] {
  const values: Uint8Array[] = [];
  if (note[0] !== VERSION) return values;
  for (let at = 1; at + 2 <= note.length && at + 2 + note[at + 1] <= note.length; at += 2 + note[at + 1])
    if (note[at] === tag) values.push(note.subarray(at + 2, at + 2 + note[at + 1]));
  return values;
}

/** Fills in all of `security` but its offsets. Returns whether the note has such an entry. */
export function readNotedSecurity(note: Uint8Array, tag: number, security: Security): boolean {
  const [value] = valuesOf(note, tag);
  if (value === undefined || value.length < At.source) return false;
  security.state = "opened";
  security.keyId = value[At.keyId] & KeyId.keyLoad;
  security.keySequence = security.keyId === KeyId.network ? value[At.keySequence] : ABSENT;
  security.counter = uint16At(value, At.counter) + 0x10000 * uint16At(value, At.counter + 2);
  security.keyNumber = uint16At(value, At.keyNumber);
  security.removedBytes = value[At.removedBytes];
  security.sourceIeee = value.length < At.source + IEEE_BYTES ? undefined : ieeeAt(value, At.source);
  return true;
}

export const hasNoted = (note: Uint8Array | undefined, tag: number): boolean =>
  note !== undefined && valuesOf(note, tag).length > 0;

export function notedAddresses(note: Uint8Array): { short: number; ieee: string }[] {
  return valuesOf(note, NoteTag.address)
    .filter(({ length }) => length >= SHORT_BYTES + IEEE_BYTES)
    .map((value) => ({ short: uint16At(value, 0), ieee: ieeeAt(value, SHORT_BYTES) }));
}

export class NoteWriter {
  readonly #bytes: number[] = [VERSION];

  /** Undefined when there is nothing to say. */
  get note(): Uint8Array | undefined {
    return this.#bytes.length > 1 ? Uint8Array.from(this.#bytes) : undefined;
  }

  addSecurity(
    tag: number,
    noted: Pick<Security, "keyId" | "keySequence" | "counter" | "keyNumber" | "removedBytes" | "sourceIeee">,
  ): void {
    this.#add(tag, [
      noted.keyId,
      Math.max(0, noted.keySequence),
      ...littleEndian(noted.counter, 4),
      ...littleEndian(noted.keyNumber, 2),
      noted.removedBytes,
      ...ieeeBytes(noted.sourceIeee),
    ]);
  }

  addBlanked(): void {
    this.#add(NoteTag.blanked, []);
  }

  addAddress(short: number, ieee: string): void {
    this.#add(NoteTag.address, [...littleEndian(short, SHORT_BYTES), ...ieeeBytes(ieee)]);
  }

  #add(tag: number, value: number[]): void {
    this.#bytes.push(tag, value.length, ...value);
  }
}
