// The words in which Wireshark's fields of a cluster are mapped onto ours. In IAS Zone,
//
//   status: hex16("zone_status", "zone_status_change_notification.zone_status"),
//   "status.tamper": flag(0x4, "status"),
//
// says that zbee_zcl_ias.zone.status holds the bytes of those two fields of zcl.ias_zone, unscaled and printed in hex,
// and that zbee_zcl_ias.zone.status.tamper is one of its bits.
import { bitsOf, type FieldKind, type FieldValue } from "../../../../dissectors/field.ts";
import { rawInteger } from "../../../../dissectors/layout/data-types.ts";
import type { Item } from "../../../../dissectors/layout/item.ts";
import { hexOf, ieeeAt } from "../../../../dissectors/notation.ts";

/** 2000-01-01, in Unix seconds. */
const ZIGBEE_EPOCH_S = 946_684_800;

export interface Mapping {
  kind: FieldKind;
  /** How many hex digits it is printed with; 0 for decimal. */
  digits: number;
  colons?: boolean;
  /** Our fields, less the cluster's prefix unless they are another cluster's. */
  sources: string[];
  /** Set for a part of the sources, to which their labels and named values do not apply. */
  part?: "bits" | "length";
  /** For bits: the mapping whose sources it shares. */
  whole?: string;
  mask?: number;
  /** `bytes` are those that the item's offsets count in. */
  valueIn(item: Item, bytes: Uint8Array): FieldValue | undefined;
}

export interface WiresharkCluster {
  id: number;
  /** What the names below follow, after a dot. One that begins with `zbee_zcl` stands as it is. */
  prefix: string;
  /** Its protocol's name, where that is not the prefix. */
  protocol?: string;
  /** The fields that hold the id of an attribute of the server or client, and of a command to either. */
  ids: { attribute?: string; clientAttribute?: string; toServer?: string; toClient?: string };
  fields: Record<string, Mapping>;
  /** Fields that Wireshark lays out otherwise than we do, each with ours for the same thing. */
  instead?: Record<string, string>;
}

function integerOf({ start, end }: Item, bytes: Uint8Array, isSigned = false): number | string | undefined {
  if (end === start || end - start > 8) return undefined;
  let value = 0n;
  for (let at = end - 1; at >= start; at--) value = (value << 8n) | BigInt(bytes[at]);
  return rawInteger(isSigned ? BigInt.asIntN(8 * (end - start), value) : value);
}

function maskedOf(item: Item, bytes: Uint8Array, mask: number): number | undefined {
  const value = integerOf(item, bytes);
  return typeof value === "number" ? bitsOf(value, mask) : undefined;
}

const reading =
  (kind: FieldKind, digits: number, valueIn: Mapping["valueIn"], part?: Mapping["part"]) =>
  (...sources: string[]): Mapping => ({ kind, digits, sources, valueIn, part });

export const decimal = reading("number", 0, integerOf);
export const signed = reading("number", 0, (item, bytes) => integerOf(item, bytes, true));
export const hex8 = reading("number", 2, integerOf);
export const hex16 = reading("number", 4, integerOf);
export const hex24 = reading("number", 6, integerOf);
export const hex32 = reading("number", 8, integerOf);
export const hex64 = reading("number", 16, integerOf);
export const float = reading("number", 0, ({ raw }) => (typeof raw === "number" ? raw : undefined));
export const tenths = reading("number", 0, (item, bytes) => Number(integerOf(item, bytes, true)) / 10);
export const hundredths = reading("number", 0, (item, bytes) => Number(integerOf(item, bytes, true)) / 100);
export const minutes = reading("duration", 0, (item, bytes) => 60 * Number(integerOf(item, bytes)));
export const boolean = reading("boolean", 0, (item, bytes) => Number(integerOf(item, bytes) !== 0));
export const time = reading("time", 0, (item, bytes) => ZIGBEE_EPOCH_S + Number(integerOf(item, bytes)));
export const ieee = reading("ieee", 0, ({ start, end }, bytes) =>
  end - start === 8 ? ieeeAt(bytes, start) : undefined,
);

/** A string's or a list's own length comes first in its bytes. */
function prefixSizeOf({ type, shape, form }: Item): number {
  if (type !== undefined) return type.encoding === "octets" || type.encoding === "characters" ? type.size : 0;
  const quantity = form === "list" ? shape.count : shape.length;
  return quantity === "uint8" ? 1 : quantity === "uint16" ? 2 : 0;
}

function contentOf(item: Item, bytes: Uint8Array): Uint8Array {
  const { type, start, end } = item;
  // The item of counted bytes begins after their count.
  return bytes.subarray(type === undefined ? start : start + prefixSizeOf(item), end);
}

function lengthOf(item: Item, bytes: Uint8Array): number | undefined {
  if (item.form === "list") return item.children?.length;
  // A list shares its name with its elements.
  return item.shape.count === undefined ? contentOf(item, bytes).length : undefined;
}

export const length = reading("number", 0, lengthOf, "length");
export const hexLength = reading("number", 2, lengthOf, "length");
export const octets = reading("bytes", 0, (item, bytes) => hexOf(contentOf(item, bytes)) || undefined);
export const colonOctets = (...sources: string[]): Mapping => ({ ...octets(...sources), colons: true });
export const text = reading("text", 0, (item, bytes) =>
  item.form === "text" ? String(item.raw) : new TextDecoder().decode(contentOf(item, bytes)),
);

/** `of` is another mapping of the cluster, or else our own fields. */
export function bits(mask: number, digits: number, of: string | string[]): Mapping {
  const [whole, sources] = typeof of === "string" ? [of, []] : [undefined, of];
  const valueIn: Mapping["valueIn"] = (item, bytes) => maskedOf(item, bytes, mask);
  return { kind: "number", digits, sources, part: "bits", whole, mask, valueIn };
}

export function flag(mask: number, of: string | string[]): Mapping {
  const valueIn: Mapping["valueIn"] = (item, bytes) => Number(Boolean(maskedOf(item, bytes, mask)));
  return { ...bits(mask, 0, of), kind: "boolean", valueIn };
}
