import {
  Depth,
  type Field,
  type FieldValue,
  HEADER_FIELDS,
  MAX_HEADER_FIELDS,
  type Sink,
} from "../../dissectors/field.ts";
import { addItemValues } from "../../dissectors/layout/item-fields.ts";
import type { Packet, Protocol } from "../../dissectors/packet.ts";
import type { Capture } from "../capture.ts";
import type { AnalysisField, AnalysisResults } from "./analysis-fields.ts";
import type { FieldEntry } from "./catalogue.ts";
import type { ComputedField } from "./computed-field.ts";

/** The values that one field has in the frame last read: the first `count` of `values`. */
export class Slot {
  readonly field: Field;
  readonly values: FieldValue[] = [];
  count = 0;
  /** Where the first value lies, for a header field. */
  start = 0;
  end = 0;

  constructor(field: Field) {
    this.field = field;
  }

  readonly add = (value: FieldValue): void => {
    this.values[this.count++] = value;
  };
}

const PROTOCOLS_BY_PREFIX: Record<string, Protocol> = {
  wpan: "wpan",
  zbee_beacon: "wpan",
  zbee_nwk: "nwk",
  zbee_nwk_gp: "gp",
  gp: "gp",
  zbee_aps: "aps",
  zbee_zdp: "zdp",
  zdp: "zdp",
};

/** Clusters whose commands hold attributes of other clusters: Scenes and Green Power. */
const CARRIERS = [0x0005, 0x0021];

/** Reads chosen fields of frames, dissecting no deeper than they lie. Filters, `-e` and columns all use one. */
export class FieldReader implements Sink {
  readonly wanted = new Uint8Array(MAX_HEADER_FIELDS);
  depth: number = Depth.frame;
  readonly #slots: Slot[] = [];
  readonly #byIndex: (Slot | undefined)[] = new Array(MAX_HEADER_FIELDS).fill(undefined);
  readonly #inBodies = new Map<string, Slot>();
  readonly #computed: { slot: Slot; source: ComputedField }[] = [];
  readonly #analysed: { slot: Slot; source: AnalysisField }[] = [];
  readonly #clusterNames = new Map<string, Slot>();
  /** Whose bodies to decode: those of these protocols, and of these clusters. */
  readonly #protocols = new Set<Protocol>();
  readonly #clusters = new Set<number>();

  get needsAnalysis(): boolean {
    return this.#analysed.length > 0;
  }

  /** False when `readAnalysed` alone fills every slot. */
  get needsPacket(): boolean {
    return this.#analysed.length < this.#slots.length;
  }

  /** The slot that holds this field's values after each `read`. */
  want(entry: FieldEntry): Slot {
    const { field } = entry;
    const known = this.#slots.find((slot) => slot.field === field);
    if (known) return known;
    const slot = new Slot(field);
    this.#slots.push(slot);
    this.depth = Math.max(this.depth, entry.inBodies ? Depth.body : field.depth);

    for (const header of entry.headers) {
      this.#byIndex[header.index] = slot;
      this.wanted[header.index] = 1;
      // Bits are delivered along with the field that holds them.
      for (const whole of HEADER_FIELDS) if (whole.bits.includes(header)) this.wanted[whole.index] = 1;
    }
    if (entry.computed) this.#computed.push({ slot, source: entry.computed });
    if (entry.analysed) this.#analysed.push({ slot, source: entry.analysed });
    if (entry.clusterName !== undefined) this.#clusterNames.set(entry.clusterName, slot);
    if (entry.inBodies) {
      this.#inBodies.set(field.name, slot);
      if (entry.clusters) for (const id of [...entry.clusters, ...CARRIERS]) this.#clusters.add(id);
      else this.#protocols.add(PROTOCOLS_BY_PREFIX[field.name.split(".")[0]] ?? "zcl");
    }
    return slot;
  }

  add(field: Field, value: FieldValue, start: number, end: number): void {
    const slot = this.#byIndex[field.index];
    if (slot === undefined) return;
    if (slot.count === 0) {
      slot.start = start;
      slot.end = end;
    }
    slot.values[slot.count++] = value;
  }

  /** Empties every slot, and fills those of the analysis, if it has come as far as this frame. */
  readAnalysed(number: number, results: AnalysisResults | undefined): void {
    for (const slot of this.#slots) slot.count = 0;
    if (results === undefined || number > results.count) return;
    for (const { slot, source } of this.#analysed) source.read(slot.add, number, results);
  }

  /** Fills every slot. The packet that it returns is dissected only to `depth`. */
  read(capture: Capture, number: number, results?: AnalysisResults): Packet {
    this.readAnalysed(number, results);
    const packet = capture.packet(number, this);
    if (this.#clusterNames.size > 0 && packet.protocol === "zcl")
      this.#clusterNames.get(packet.zcl.clusterName ?? "")?.add(1);
    if (packet.command !== undefined && this.#inBodies.size > 0 && this.#wantsBodyOf(packet)) {
      if (packet.command.filterName !== undefined) this.#addNamed(packet.command.filterName, 1);
      addItemValues(packet.body(), this.#addNamed);
    }
    for (const { slot, source } of this.#computed) source.read(slot.add, packet, capture);
    return packet;
  }

  #wantsBodyOf({ protocol, aps }: Packet): boolean {
    return (
      this.#protocols.has(protocol) ||
      (protocol === "zcl" ? this.#clusters.has(aps.cluster) : protocol === "gp" && this.#clusters.size > 0)
    );
  }

  readonly #addNamed = (name: string, value: FieldValue): void => this.#inBodies.get(name)?.add(value);
}
