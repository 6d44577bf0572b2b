import {
  Depth,
  type Field,
  type FieldValue,
  HEADER_FIELDS,
  MAX_HEADER_FIELDS,
  type Sink,
} from "../../dissectors/field.ts";
import { NO_IEEE } from "../../dissectors/ids.ts";
import { walk } from "../../dissectors/layout/item.ts";
import { bytesOfHex, ieeeAt } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { BytePatterns } from "./byte-patterns.ts";

const IEEE_BYTES = 8;
const VENDOR_PREFIX_BYTES = 3;
const LOCALLY_ADMINISTERED = 0x02;

/** Notes where a frame's headers hold IEEE addresses. */
export class AddressSink implements Sink {
  readonly wanted = new Uint8Array(MAX_HEADER_FIELDS);
  readonly depth = Depth.body;
  offsets: number[] = [];

  constructor() {
    for (const field of HEADER_FIELDS) if (field.kind === "ieee") this.wanted[field.index] = 1;
  }

  add(_field: Field, _value: FieldValue, start: number, end: number): void {
    if (end - start === IEEE_BYTES) this.offsets.push(start);
  }
}

/** Where a packet's body holds IEEE addresses and extended PAN ids. */
export function addressesInBody(packet: Packet): number[] {
  const offsets: number[] = [];
  walk(packet.body(), ({ form, start, end }) => {
    if (form === "ieee" && end - start === IEEE_BYTES) offsets.push(start);
  });
  return offsets;
}

/** Numbers addresses in the order they were first heard, so that nothing leads from a pseudonym back to the address. */
export class Pseudonyms {
  /** Whether each has been a device's own address. Such a one keeps its vendor's prefix; a network's id has none. */
  readonly #heard = new Map<string, boolean>();
  /** In the byte order of the air. */
  readonly #assigned = new Map<string, Uint8Array>();

  get count(): number {
    return this.#assigned.size;
  }

  hear(address: string, ofDevice: boolean): void {
    if (!NO_IEEE.has(address)) this.#heard.set(address, ofDevice || this.#heard.get(address) === true);
  }

  /** Once all have been heard. */
  assign(patterns: BytePatterns): void {
    let serial = 0;
    for (const [address, ofDevice] of this.#heard) {
      const real = bytesOfHex(address).reverse();
      const pseudonym = Buffer.alloc(IEEE_BYTES);
      if (ofDevice) pseudonym.set(real.subarray(-VENDOR_PREFIX_BYTES), IEEE_BYTES - VENDOR_PREFIX_BYTES);
      else pseudonym[IEEE_BYTES - 1] = LOCALLY_ADMINISTERED;
      do pseudonym.writeUInt32LE(++serial);
      while (this.#heard.has(ieeeAt(pseudonym, 0)));
      this.#assigned.set(address, pseudonym);
      patterns.add(real, pseudonym);
    }
  }

  replace(original: Uint8Array, copy: Uint8Array, offsets: number[]): void {
    for (const at of offsets) {
      const pseudonym = this.#assigned.get(ieeeAt(original, at));
      if (pseudonym) copy.set(pseudonym, at);
    }
  }
}
