import type { Field, FieldValue } from "../../dissectors/field.ts";

/** The first `count` of `values`. A field that the frame lacks has none, and a repeated one has several. */
export interface Values {
  readonly values: readonly FieldValue[];
  readonly count: number;
}

export interface ByteView {
  bytes: Uint8Array;
  start: number;
  end: number;
}

/** One side of a comparison. What its functions return holds for the frame being tested, until their next call. */
export interface Operand {
  /** Says what kind of values it has. For anything but a plain field, its name is the text of the term. */
  field: Field;
  read(): Values;
  /** For the frame or one of its layers: its bytes where they lie, which spares making hex of them. */
  view?: () => ByteView | undefined;
}

export const isNumeric = ({ kind }: Field): boolean =>
  kind === "number" || kind === "boolean" || kind === "time" || kind === "duration";

/** A numeric field's value as something that can be ordered. Numbers beyond 2^53 travel as decimal text. */
export function magnitudeOf(value: FieldValue): number | bigint {
  if (typeof value === "number") return value;
  return /^-?\d+$/.test(value) ? BigInt(value) : Number.NaN;
}

/** A field of bytes can hold a number, when a device sends an attribute in another type than the specified one. */
export const textOf = (value: FieldValue): string => (typeof value === "string" ? value : String(value));
