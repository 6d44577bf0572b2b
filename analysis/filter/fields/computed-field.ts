import {
  Depth,
  type Field,
  type FieldKind,
  type FieldOptions,
  type FieldValue,
  makeField,
} from "../../../dissectors/field.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import type { Capture } from "../../store/capture.ts";

/** A field that no dissector reads from the bytes, but is worked out from the packet and its capture. */
export interface ComputedField {
  /** Its `depth` says how far the packet must be dissected for `read`. */
  field: Field;
  /** Set when only the ZCL frames of these clusters can have it, so that no others need be dissected. */
  clusters?: number[];
  read(add: (value: FieldValue) => void, packet: Packet, capture: Capture): void;
}

export function computed(
  name: string,
  label: string,
  kind: FieldKind,
  valueIn: (packet: Packet, capture: Capture) => FieldValue | undefined,
  options: FieldOptions = {},
): ComputedField {
  return {
    field: makeField(name, label, kind, { depth: Depth.frame, derived: true, ...options }),
    read(add, packet, capture): void {
      const value = valueIn(packet, capture);
      if (value !== undefined) add(value);
    },
  };
}
