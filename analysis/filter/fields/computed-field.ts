import type { Field, FieldValue } from "../../../dissectors/field.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import type { Capture } from "../../store/capture.ts";

/** A field that no dissector reads from the bytes, but is worked out from the packet and its capture. */
export interface ComputedField {
  /** Its `depth` says how far the packet must be dissected for `read`. */
  field: Field;
  read(add: (value: FieldValue) => void, packet: Packet, capture: Capture): void;
}
