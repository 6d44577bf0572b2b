import { Depth } from "../../dissectors/field.ts";
import { hexOf } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import type { HeaderIndex } from "../store/header-index.ts";
import type { AnalysisResults } from "./fields/analysis-fields.ts";
import type { FieldCatalogue, FieldEntry } from "./fields/catalogue.ts";
import { FieldReader, Slot } from "./fields/field-reader.ts";
import { nearestField } from "./nearest-field.ts";
import type { ByteView, Operand } from "./operand.ts";

/** The fields that one filter reads, and their values in the frame being tested. */
export class FilterFields {
  readonly #catalogue: FieldCatalogue;
  readonly #reader = new FieldReader();
  #packet: Packet | undefined;
  #viewsBytes = false;

  constructor(catalogue: FieldCatalogue) {
    this.#catalogue = catalogue;
  }

  get needsAnalysis(): boolean {
    return this.#reader.needsAnalysis;
  }

  get readsAnnotations(): boolean {
    return this.#reader.readsAnnotations;
  }

  moveTo(capture: Capture, number: number, analysis?: AnalysisResults, index?: HeaderIndex): void {
    if (this.#viewsBytes) this.#packet = this.#reader.read(capture, number, analysis);
    else this.#reader.readValues(capture, number, analysis, index);
  }

  has(name: string): boolean {
    return this.#catalogue.entry(name) !== undefined;
  }

  nearest(name: string): string | undefined {
    return nearestField(name, this.#catalogue);
  }

  presence(name: string): () => boolean {
    if (name === "frame") return () => true;
    const slot = this.#reader.want(this.#catalogue.entry(name) as FieldEntry);
    // Every frame has our own flags, such as `message.is_retry`, so alone they can only mean "is set".
    if (slot.field.kind === "boolean" && slot.field.derived) return () => slot.count > 0 && slot.values[0] === 1;
    return () => slot.count > 0;
  }

  operand(name: string): Operand {
    const entry = this.#catalogue.entry(name) as FieldEntry;
    const view = this.#viewOf(entry);
    if (view === undefined) {
      const slot = this.#reader.want(entry);
      return { field: entry.field, read: () => slot };
    }
    const slot = new Slot({ ...entry.field, kind: "bytes" });
    const read = (): Slot => {
      const whole = view();
      slot.count = 0;
      if (whole !== undefined) slot.add(hexOf(whole.bytes, whole.start, whole.end));
      return slot;
    };
    return { field: slot.field, read, view };
  }

  /** The frame and its layers stand for their bytes. As in Wireshark, a layer's own payload is as it was on the air. */
  #viewOf(entry: FieldEntry): Operand["view"] {
    const { name, kind, depth } = entry.field;
    const isWhole = name === "frame" || name === "frame.decrypted";
    if (!isWhole && (kind !== "protocol" || entry.headers.length === 0)) return undefined;
    this.#viewsBytes = true;
    const slot = isWhole ? undefined : this.#reader.want(entry);
    const isPlain = name === "frame.decrypted" || depth > Depth.nwk;
    const view: ByteView = { bytes: new Uint8Array(0), start: 0, end: 0 };
    return () => {
      if (slot?.count === 0) return undefined;
      const { frame, bytes, length, reassembled } = this.#packet as Packet;
      const base = isPlain ? 0 : frame.start;
      view.bytes = isPlain ? (depth === Depth.application && reassembled) || bytes : frame.buffer;
      view.start = base + (slot?.start ?? 0);
      view.end = base + (slot?.end ?? (frame.trailer === "none" ? length : length + 2));
      return view;
    };
  }
}
