import type { Raw } from "../output/json-types.ts";
import type { DataType } from "./data-types.ts";
import type { Origin, Shape } from "./shape.ts";

export type { Raw };

/**
 * What `raw` holds. A `number` beyond 2^53 is decimal text, and a `boolean` other than 0 or 1 keeps its number.
 * `bytes` is hex. A `record`, a `list` and `none` have no raw value.
 */
export type Form = "number" | "boolean" | "text" | "bytes" | "ieee" | "record" | "list" | "none";

/** What a device said of its own scale. */
export interface Scaling {
  factor: number;
  unit: string | undefined;
  /** False when the capture holds no multiplier or divisor, so that the value is in the device's own steps. */
  heard: boolean;
}

/** One decoded field of a command. The tree, the JSON, the summary, filters and the analysis all read these. */
export class Item {
  readonly key: string;
  /** Gives it its label and meaning. An attribute's value has the attribute's shape. */
  readonly shape: Shape;
  start: number;
  end: number;
  form: Form = "none";
  raw: Raw | undefined = undefined;
  /** The type that it was read as. */
  type: DataType | undefined = undefined;
  /** Of a record or list; also the members of an array or structure, and what a codec found inside `bytes`. */
  children: Item[] | undefined = undefined;
  noValue = false;
  /** For the id of an attribute, cluster or command: its name. */
  name: string | undefined = undefined;
  /** For an attribute's id: the vendor whose definition named it with nothing to prove that it applies. */
  guessedVendor: string | undefined = undefined;
  /** For an attribute's id or a datapoint: the definition that named it, unless that is the standard's. */
  origin: Origin | undefined = undefined;
  /** For an entry of a vendor's encoding: its tag or datapoint. Each gets a series of its own. */
  entry: number | undefined = undefined;
  /** Of no known meaning, and so left out when the value around it is put in one line. */
  minor = false;
  scaling: Scaling | undefined = undefined;
  /** For text: all its bytes, when the text alone would lose some. */
  hex: string | undefined = undefined;

  constructor(key: string, shape: Shape, start: number) {
    this.key = key;
    this.shape = shape;
    this.start = this.end = start;
  }
}

export function childOf(items: readonly Item[] | undefined, key: string): Item | undefined {
  if (items !== undefined) for (const item of items) if (item.key === key) return item;
  return undefined;
}

/** The raw value of a numeric or boolean field. */
export function numberOf(items: readonly Item[] | undefined, key: string): number | undefined {
  const raw = childOf(items, key)?.raw;
  return raw === undefined || typeof raw === "string" ? undefined : Number(raw);
}

/** The raw value of a field of text, bytes or an IEEE address. */
export function textOf(items: readonly Item[] | undefined, key: string): string | undefined {
  const raw = childOf(items, key)?.raw;
  return typeof raw === "string" ? raw : undefined;
}

/** The fields of each record in a list, such as the `attributes` of a general command. */
export function recordsOf(items: readonly Item[] | undefined, key: string): Item[][] {
  return childOf(items, key)?.children?.map((record) => record.children ?? []) ?? [];
}

/** Calls `visit` for every item, parents first. */
export function walk(items: readonly Item[], visit: (item: Item) => void): void {
  for (const item of items) {
    visit(item);
    if (item.children !== undefined) walk(item.children, visit);
  }
}
