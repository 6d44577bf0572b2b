import { addToGroup } from "../../analysis/store/group-by.ts";

const IEEE_BYTES = 8;
/** The bytes after the vendor's prefix, which come first on the air. */
const SERIAL_BYTES = 5;
const RUN_BYTES = 3;
/** So many of its bytes, and of its serial bytes other than 00 and ff, would not match by chance. */
const FEWEST_MATCHES = 5;
const FEWEST_SERIAL_MATCHES = 3;

interface Candidate {
  real: Uint8Array;
  pseudonym: Uint8Array;
  /** Where the run that found it lies in the address. */
  offset: number;
}

const runAt = (bytes: Uint8Array, at: number): number => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);

/**
 * Finds what is left of known addresses in a damaged frame. With no FCS, or from a sniffer that puts a good one on
 * every frame, such a frame passes for sound, and its headers no longer say where an address lies.
 */
export class DamagedAddresses {
  readonly #byRun = new Map<number, Candidate[]>();

  add(real: Uint8Array, pseudonym: Uint8Array): void {
    // The vendor's prefix alone would make a candidate of every device.
    for (let offset = 0; offset < SERIAL_BYTES; offset++) {
      const candidate = { real, pseudonym, offset };
      addToGroup(this.#byRun, runAt(real, offset), candidate);
    }
  }

  /** An address may be cut off by either end. */
  replaceIn(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start; at + RUN_BYTES <= end; at++) {
      let best: Candidate | undefined;
      let mostMatches = FEWEST_MATCHES - 1;
      for (const candidate of this.#byRun.get(runAt(bytes, at)) ?? []) {
        const matches = matchesOf(candidate.real, bytes, at - candidate.offset, end);
        if (matches > mostMatches) [best, mostMatches] = [candidate, matches];
      }
      if (best === undefined) continue;
      const from = at - best.offset;
      for (let index = Math.max(0, start - from); index < IEEE_BYTES && from + index < end; index++)
        bytes[from + index] = best.pseudonym[index];
      at = from + IEEE_BYTES - 1;
    }
  }
}

function matchesOf(real: Uint8Array, bytes: Uint8Array, from: number, end: number): number {
  let [matches, serialMatches] = [0, 0];
  for (let index = 0; index < IEEE_BYTES && from + index < end; index++) {
    if (bytes[from + index] !== real[index]) continue;
    matches++;
    if (index < SERIAL_BYTES && real[index] !== 0 && real[index] !== 0xff) serialMatches++;
  }
  return serialMatches < FEWEST_SERIAL_MATCHES ? 0 : matches;
}
