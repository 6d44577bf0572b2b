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
import { DamagedAddresses } from "./damaged-addresses.ts";

const IEEE_BYTES = 8;
const VENDOR_PREFIX_BYTES = 3;
const LOCALLY_ADMINISTERED = 0x02;
/** An address that nothing vouches for is taken for real once it has been heard this often. */
const HEARINGS_AS_PROOF = 3;

const SOURCE_ID_FIELD = "zbee_nwk_gp.source_id";
const SOURCE_ID_BYTES = 4;
/** From here on they are reserved, or mean every device. 0 means none. */
const FIRST_RESERVED_SOURCE_ID = 0xfffffff9;

/** Where IEEE addresses and extended PAN ids lie, and where Green Power source IDs do. */
export interface AddressOffsets {
  ieee: number[];
  sourceIds: number[];
}

/** Notes where a frame's headers hold addresses. */
export class AddressSink implements Sink {
  readonly wanted = new Uint8Array(MAX_HEADER_FIELDS);
  readonly depth = Depth.body;
  offsets: AddressOffsets = { ieee: [], sourceIds: [] };

  constructor() {
    for (const { kind, name, index } of HEADER_FIELDS)
      if (kind === "ieee" || name === SOURCE_ID_FIELD) this.wanted[index] = 1;
  }

  add(_field: Field, _value: FieldValue, start: number, end: number): void {
    if (end - start === IEEE_BYTES) this.offsets.ieee.push(start);
    else if (end - start === SOURCE_ID_BYTES) this.offsets.sourceIds.push(start);
  }
}

export function addressesInBody(packet: Packet): AddressOffsets {
  const offsets: AddressOffsets = { ieee: [], sourceIds: [] };
  walk(packet.body(), ({ key, form, start, end }) => {
    if (form === "ieee" && end - start === IEEE_BYTES) offsets.ieee.push(start);
    else if (key === "sourceId" && end - start === SOURCE_ID_BYTES) offsets.sourceIds.push(start);
  });
  return offsets;
}

const vendorOf = (address: string): string => address.slice(0, 3 * VENDOR_PREFIX_BYTES);

/** Numbers addresses in the order they were first heard, so that nothing leads from a pseudonym back to the address. */
export class Pseudonyms {
  /** A device's own address keeps its vendor's prefix; a network's id has none. */
  readonly #heard = new Map<string, { ofDevice: boolean; proof: number }>();
  /** In the byte order of the air. */
  readonly #assigned = new Map<string, Uint8Array>();
  readonly #sourceIds = new Map<number, number>();
  readonly #damaged = new DamagedAddresses();

  get count(): number {
    return this.#assigned.size + this.#sourceIds.size;
  }

  hear(address: string, ofDevice: boolean, isVouchedFor: boolean): void {
    if (NO_IEEE.has(address)) return;
    const heard = this.#heard.get(address) ?? { ofDevice, proof: 0 };
    heard.ofDevice ||= ofDevice;
    heard.proof += isVouchedFor ? HEARINGS_AS_PROOF : 1;
    this.#heard.set(address, heard);
  }

  /** Once all have been heard. */
  assign(patterns: BytePatterns): void {
    // What damage has shifted into the place of a prefix may be the rest of a real address.
    const proven = [...this.#heard].flatMap(([address, { proof }]) => (proof >= HEARINGS_AS_PROOF ? address : []));
    const vendors = new Set(proven.map(vendorOf));
    let serial = 0;
    for (const [address, { ofDevice, proof }] of this.#heard) {
      const real = bytesOfHex(address).reverse();
      const pseudonym = Buffer.alloc(IEEE_BYTES);
      if (ofDevice && vendors.has(vendorOf(address)))
        pseudonym.set(real.subarray(-VENDOR_PREFIX_BYTES), IEEE_BYTES - VENDOR_PREFIX_BYTES);
      else pseudonym[IEEE_BYTES - 1] = LOCALLY_ADMINISTERED;
      do pseudonym.writeUInt32LE(++serial);
      while (this.#heard.has(ieeeAt(pseudonym, 0)));
      this.#assigned.set(address, pseudonym);
      patterns.add(real, pseudonym);
      if (proof >= HEARINGS_AS_PROOF) this.#damaged.add(real, pseudonym);
    }
  }

  of(address: string): string {
    const pseudonym = this.#assigned.get(address);
    return pseudonym ? ieeeAt(pseudonym, 0) : address;
  }

  replace(original: Uint8Array, copy: Uint8Array, { ieee, sourceIds }: AddressOffsets): void {
    for (const at of ieee) {
      const pseudonym = this.#assigned.get(ieeeAt(original, at));
      if (pseudonym) copy.set(pseudonym, at);
    }
    for (const at of sourceIds) {
      const id = new DataView(original.buffer, original.byteOffset).getUint32(at, true);
      if (id === 0 || id >= FIRST_RESERVED_SOURCE_ID) continue;
      if (!this.#sourceIds.has(id)) this.#sourceIds.set(id, this.#sourceIds.size + 1);
      new DataView(copy.buffer, copy.byteOffset).setUint32(at, this.#sourceIds.get(id) as number, true);
    }
  }

  /** For a frame that no MIC vouches for. Call it before `replace`, which knows better where it applies. */
  replaceDamaged(bytes: Uint8Array, start: number, end: number): void {
    this.#damaged.replaceIn(bytes, start, end);
  }
}
