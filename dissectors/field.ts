import type { Names } from "./define.ts";

/** How far into a frame a field lies. Dissection stops once nothing deeper is wanted. */
export const Depth = { frame: 0, mac: 1, nwk: 2, aps: 3, application: 4, body: 5 } as const;

/**
 * Values are numbers for `number`, `boolean` (0 or 1), `time` (Unix seconds) and `duration` (seconds), and 1 for a
 * `protocol`. They are text for `ieee` (with colons), `bytes` (bare hex), `text`, and numbers beyond 2^53 (decimal).
 */
export type FieldKind = "protocol" | "number" | "boolean" | "time" | "duration" | "ieee" | "bytes" | "text";
export type FieldValue = number | string;

/** Something that can be filtered on, printed with `-e` or shown as a column. */
export interface Field {
  name: string;
  label: string;
  kind: FieldKind;
  depth: number;
  /** How many hex digits a number is printed with; 0 for decimal. */
  digits: number;
  /** Whether bytes are printed with colons between them. */
  colons: boolean;
  values: Names | undefined;
  unit: string | undefined;
  /** For a part of another field: which of its bits. */
  mask: number;
  bits: readonly Field[];
  /** Worked out, or repeated from another field, and not read from the bytes. */
  derived: boolean;
  secret: boolean;
  /** A header field's place in `Sink.wanted`; 0 for any other. */
  index: number;
}

/** Receives the header fields that it wants as they are read. A filter and the detail tree differ only in this. */
export interface Sink {
  readonly wanted: Uint8Array;
  readonly depth: number;
  add(field: Field, value: FieldValue, start: number, end: number): void;
}

export const MAX_HEADER_FIELDS = 512;

export type FieldOptions = Partial<Omit<Field, "name" | "label" | "kind" | "index">>;

export function makeField(name: string, label: string, kind: FieldKind, options: FieldOptions = {}): Field {
  const {
    depth = Depth.body,
    digits = 0,
    colons = false,
    values,
    unit,
    mask = 0,
    bits = [],
    derived = false,
    secret = false,
  } = options;
  return { name, label, kind, depth, digits, colons, values, unit, mask, bits, derived, secret, index: 0 };
}

/** Every field that a header's dissector has declared. */
export const HEADER_FIELDS: Field[] = [];

type Declare = (name: string, label: string, options?: FieldOptions) => Field;
type Declarations = Record<"protocol" | "decimal" | "hex8" | "hex16" | "hex32" | "ieee" | "bytes" | "text", Declare> & {
  flag(name: string, label: string, mask: number): Field;
};

/** The words in which a dissector declares the fields of its header. */
export function headerFields(depth: number): Declarations {
  const declare =
    (kind: FieldKind, digits = 0): Declare =>
    (name, label, options) => {
      const field = makeField(name, label, kind, { depth, digits, ...options });
      field.index = HEADER_FIELDS.push(field);
      return field;
    };
  return {
    protocol: declare("protocol"),
    decimal: declare("number"),
    hex8: declare("number", 2),
    hex16: declare("number", 4),
    hex32: declare("number", 8),
    ieee: declare("ieee"),
    bytes: declare("bytes"),
    text: declare("text"),
    flag: (name, label, mask) => declare("boolean")(name, label, { mask }),
  };
}

/** The bits of `value` under `mask`, shifted down. */
export const bitsOf = (value: number, mask: number): number => (value & mask) >>> (31 - Math.clz32(mask & -mask));

/** The reverse: `value` shifted up to lie under `mask`. */
export const inBits = (value: number, mask: number): number => value * (mask & -mask);
