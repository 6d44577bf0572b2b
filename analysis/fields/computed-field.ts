import type { Field, FieldValue } from "../../dissectors/field.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../capture.ts";

/** A field that no dissector reads from the bytes: a fact of the capture, or a result of the analysis. */
export interface ComputedField<Results = unknown> {
  /** Its `depth` says how far the packet must be dissected for `read`. */
  field: Field;
  /** Whether `read` uses `results`, which then must have been computed. */
  needsAnalysis: boolean;
  read(add: (value: FieldValue) => void, packet: Packet, capture: Capture, results: Results): void;
}
