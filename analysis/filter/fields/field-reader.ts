import {
  bitsOf,
  Depth,
  type Field,
  type FieldValue,
  HEADER_FIELDS,
  MAX_HEADER_FIELDS,
  type Sink,
} from "../../../dissectors/field.ts";
import { ClusterId } from "../../../dissectors/ids.ts";
import { addItemValues } from "../../../dissectors/layout/item-fields.ts";
import type { Packet, Protocol } from "../../../dissectors/packet.ts";
import { SECURITY_FIELDS } from "../../../dissectors/security/header.ts";
import type { Capture } from "../../store/capture.ts";
import { type HeaderIndex, isIndexed, type Layout, type Place, valueAt } from "../../store/header-index.ts";
import type { AnalysisField, AnalysisResults } from "./analysis-fields.ts";
import { ANNOTATION_FIELDS } from "./annotation-fields.ts";
import type { FieldEntry } from "./catalogue.ts";
import type { ComputedField } from "./computed-field.ts";
import type { FrameRecord, RecordField } from "./record-fields.ts";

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

/** Fills a slot from a place in a layout, or from the bits under `mask` there. */
interface Step extends Place {
  slot: Slot;
  mask: number;
}

const NO_STEPS: Step[] = [];

function follow(plan: Step[], bytes: Uint8Array, start: number): void {
  for (let at = 0; at < plan.length; at++) {
    const { slot, offset, size, value, mask } = plan[at];
    const whole = size === 0 ? value : valueAt(bytes, start + offset, size);
    slot.values[slot.count++] = mask === 0 ? whole : bitsOf(whole as number, mask);
  }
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

/** Clusters whose commands hold attributes of other clusters. */
const CARRIER_CLUSTERS: number[] = [ClusterId.scenes, ClusterId.greenPower];

const isOfLowerLayers = (header: Field): boolean => header.depth < Depth.aps || SECURITY_FIELDS.includes(header);

/** Reads chosen fields of frames, dissecting no deeper than they lie. Filters, `-e` and columns all use one. */
export class FieldReader implements Sink {
  readonly wanted = new Uint8Array(MAX_HEADER_FIELDS);
  depth: number = Depth.frame;
  readonly #slots: Slot[] = [];
  readonly #byIndex: (Slot | undefined)[] = new Array(MAX_HEADER_FIELDS).fill(undefined);
  readonly #inBodies = new Map<string, Slot>();
  readonly #recorded: { slot: Slot; source: RecordField }[] = [];
  readonly #computed: { slot: Slot; source: ComputedField }[] = [];
  readonly #analysed: { slot: Slot; source: AnalysisField }[] = [];
  readonly #clusterNames = new Map<string, Slot>();
  /** Whose bodies to decode: those of these protocols, and of these clusters. */
  readonly #protocols = new Set<Protocol>();
  readonly #clusters = new Set<number>();
  readonly #computedClusters = new Set<number>();
  #isIndexable = true;
  /** Until it is set, a frame with nothing above NWK can have none of the fields. */
  #readsLowerLayers = false;
  /** For each layout of `#index` met so far: how to fill the slots, or null if its frames must be dissected. */
  #plans: (Step[] | null | undefined)[] = [];
  #index: HeaderIndex | undefined;

  get needsAnalysis(): boolean {
    return this.#analysed.length > 0;
  }

  /** Whether a mark or a comment can change what it reads. */
  get readsAnnotations(): boolean {
    return this.#recorded.some(({ source }) => ANNOTATION_FIELDS.includes(source));
  }

  /** The slot that holds this field's values after each `read`. */
  want(entry: FieldEntry): Slot {
    const { field } = entry;
    const known = this.#slots.find((slot) => slot.field === field);
    if (known) return known;
    const slot = new Slot(field);
    this.#slots.push(slot);
    this.#plans = [];
    const isComputedAnywhere = entry.computed !== undefined && entry.computed.clusters === undefined;
    for (const id of entry.computed?.clusters ?? []) this.#computedClusters.add(id);
    this.#isIndexable &&= !isComputedAnywhere && entry.headers.every(isIndexed);
    this.depth = Math.max(this.depth, entry.inBodies ? Depth.body : field.depth);

    for (const header of entry.headers) {
      this.#byIndex[header.index] = slot;
      this.wanted[header.index] = 1;
      // Bits are delivered along with the field that holds them.
      for (const whole of HEADER_FIELDS) if (whole.bits.includes(header)) this.wanted[whole.index] = 1;
    }
    if (entry.recorded) this.#recorded.push({ slot, source: entry.recorded });
    if (entry.computed) this.#computed.push({ slot, source: entry.computed });
    if (entry.analysed) this.#analysed.push({ slot, source: entry.analysed });
    if (entry.clusterName !== undefined) this.#clusterNames.set(entry.clusterName, slot);
    if (entry.inBodies) {
      this.#inBodies.set(field.name, slot);
      if (entry.clusters) for (const id of [...entry.clusters, ...CARRIER_CLUSTERS]) this.#clusters.add(id);
      else this.#protocols.add(PROTOCOLS_BY_PREFIX[field.name.split(".")[0]] ?? "zcl");
    }
    this.#readsLowerLayers ||=
      isComputedAnywhere ||
      entry.headers.some(isOfLowerLayers) ||
      this.#protocols.has("wpan") ||
      this.#protocols.has("nwk");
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

  /** Fills every slot. The packet that it returns is dissected only to `depth`. */
  read(capture: Capture, number: number, results?: AnalysisResults): Packet {
    this.#begin(number, results);
    const packet = capture.packet(number, this);
    // As in Wireshark, a damaged frame has no field beyond its MAC header, where noise would pass for addresses.
    if (packet.sound || packet.protocol === "wpan") this.#readBody(packet);
    else for (const slot of this.#slots) if (slot.field.depth > Depth.mac) slot.count = 0;
    this.#readRecord(packet, capture);
    for (const { slot, source } of this.#computed) source.read(slot.add, packet, capture);
    return packet;
  }

  /** Gives the slots the same values as `read`, but dissects the frame only if nothing else can tell. */
  readValues(capture: Capture, number: number, results?: AnalysisResults, index?: HeaderIndex): void {
    const needsHeaders = this.#analysed.length + this.#recorded.length < this.#slots.length;
    const plan =
      needsHeaders && (this.#readsLowerLayers || capture.hasUpperLayers(number))
        ? this.#planFor(number, index)
        : NO_STEPS;
    if (plan === null) {
      this.read(capture, number, results);
      return;
    }
    this.#begin(number, results);
    if (plan.length > 0) follow(plan, capture.bytesOf(number), capture.plainStartOf(number));
    if (this.#recorded.length > 0) this.#readRecord({ number, frame: capture.frame(number) }, capture);
  }

  /** Empties every slot, and fills those of the analysis, if it has come as far as this frame. */
  #begin(number: number, results: AnalysisResults | undefined): void {
    const slots = this.#slots;
    const analysed = this.#analysed;
    for (let at = 0; at < slots.length; at++) slots[at].count = 0;
    if (results === undefined || number > results.count) return;
    for (let at = 0; at < analysed.length; at++) analysed[at].source.read(analysed[at].slot.add, number, results);
  }

  #readBody(packet: Packet): void {
    const { protocol, command } = packet;
    if (this.#clusterNames.size > 0 && protocol === "zcl") this.#clusterNames.get(packet.zcl.clusterName ?? "")?.add(1);
    if (command === undefined || !this.#wantsBodyOf(protocol, packet.aps.cluster)) return;
    if (command.filterName !== undefined) this.#addNamed(command.filterName, 1);
    addItemValues(packet.body(), this.#addNamed);
  }

  #readRecord(record: FrameRecord, capture: Capture): void {
    for (const { slot, source } of this.#recorded) {
      const value = source.valueIn(record, capture);
      if (typeof value === "number") slot.values[slot.count++] = value;
      else if (value !== undefined) for (const text of value) slot.add(text);
    }
  }

  #planFor(number: number, index: HeaderIndex | undefined): Step[] | null {
    if (index === undefined || !this.#isIndexable) return null;
    const id = index.layoutOf(number);
    if (id === 0) return null;
    if (index !== this.#index) this.#plans = [];
    this.#index = index;
    const plans = this.#plans;
    while (plans.length <= id) plans.push(undefined);
    if (plans[id] === undefined) plans[id] = this.#plan(index.layout(id));
    return plans[id];
  }

  #plan({ protocol, cluster, places }: Layout): Step[] | null {
    const isWantedCluster = this.#clusterNames.size > 0 || this.#computedClusters.has(cluster);
    if (this.#wantsBodyOf(protocol, cluster) || (protocol === "zcl" && isWantedCluster)) return null;
    return places
      .filter(({ field }) => this.wanted[field.index] !== 0)
      .flatMap(({ field: whole, offset, size, value }) =>
        [whole, ...whole.bits].flatMap((field) => {
          const slot = this.#byIndex[field.index];
          return slot ? { field, offset, size, value, slot, mask: field === whole ? 0 : field.mask } : [];
        }),
      );
  }

  #wantsBodyOf(protocol: Protocol, cluster: number): boolean {
    if (this.#inBodies.size === 0) return false;
    return (
      this.#protocols.has(protocol) ||
      (protocol === "zcl" ? this.#clusters.has(cluster) : protocol === "gp" && this.#clusters.size > 0)
    );
  }

  readonly #addNamed = (name: string, value: FieldValue): void => this.#inBodies.get(name)?.add(value);
}
