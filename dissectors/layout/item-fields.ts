// The filter fields that shapes declare, and the values that items give them.
import { type Field, type FieldKind, type FieldValue, makeField } from "../field.ts";
import { DATA_TYPES, type DataType } from "./data-types.ts";
import type { Item } from "./item.ts";
import { bitsValue, quantityOf } from "./meaning.ts";
import type { Command, Shape } from "./shape.ts";
import { aliasField } from "./wireshark-formats.ts";

const KINDS: Record<DataType["encoding"], FieldKind> = {
  none: "protocol",
  sequence: "protocol",
  structure: "protocol",
  unsigned: "number",
  signed: "number",
  float: "number",
  boolean: "boolean",
  ieee: "ieee",
  bytes: "bytes",
  octets: "bytes",
  characters: "text",
};

function kindOf({ type, kind }: Shape): FieldKind {
  if (type !== undefined) return KINDS[type.encoding];
  return kind === "record" ? "protocol" : kind === "bytes" || kind === "text" ? kind : "number";
}

export function* fieldsOfShape(shape: Shape): Generator<Field> {
  const { name, alias, label, values, unit, secret, type } = shape;
  const kind = kindOf(shape);
  const digits = type?.encoding === "unsigned" && (shape.hex || type.name.startsWith("map")) ? 2 * type.size : 0;
  if (name) yield makeField(name, label, kind, { values: shape.measures ? undefined : values, unit, secret, digits });
  if (alias) yield aliasField(alias, label, kind, { values, secret, digits });
  for (const bits of shape.bits) {
    const bitsKind = bits.width === 1 && !bits.values ? "boolean" : "number";
    if (bits.name) yield makeField(bits.name, bits.label, bitsKind, { values: bits.values });
    if (bits.alias) yield aliasField(bits.alias, bits.label, bitsKind, { values: bits.values });
  }
  for (const child of shape.children) yield* fieldsOfShape(child);
  for (const id of Object.keys(shape.definition.entries ?? {})) {
    const entry = shape.entry(Number(id));
    if (entry) yield* fieldsOfShape(entry);
  }
}

export function* fieldsOfCommand(command: Command): Generator<Field> {
  const { filterName, name, specificationName } = command;
  if (filterName) yield makeField(filterName, specificationName ? `${name} (${specificationName})` : name, "protocol");
  for (const shape of command.shapes) yield* fieldsOfShape(shape);
}

/** Wireshark's fields for attribute values, one for each type. */
export function* fieldsOfTypes(): Generator<Field> {
  for (const { filter, name, encoding, size } of DATA_TYPES) {
    const digits = name.startsWith("map") || name === "clusterId" ? 2 * size : 0;
    if (filter) yield aliasField(filter, `Attribute value (${name})`, KINDS[encoding], { digits });
  }
}

export function rawFieldValue({ raw }: Item): FieldValue {
  return raw === undefined ? 1 : typeof raw === "boolean" ? Number(raw) : raw;
}

/** In real units, where the item has them. */
export const fieldValue = (item: Item): FieldValue =>
  item.shape.measures ? (quantityOf(item) ?? rawFieldValue(item)) : rawFieldValue(item);

const isAttributeValue = ({ key, entry }: Item): boolean =>
  entry === undefined && (key === "value" || key === "change" || key === "member");

/** Gives `add` every filter value that these items hold, in air order. */
export function addItemValues(items: readonly Item[], add: (name: string, value: FieldValue) => void): void {
  for (const item of items) {
    const { shape, type } = item;
    // A list shares its shape with its elements, which give the values.
    if (item.form !== "list" || type !== undefined) {
      if (shape.name !== undefined && !item.noValue) add(shape.name, fieldValue(item));
      if (shape.alias !== undefined) add(shape.alias, rawFieldValue(item));
      if (type?.filter !== undefined && isAttributeValue(item)) add(type.filter, rawFieldValue(item));
      if (item.form === "number") {
        for (const bits of shape.bits) {
          if (bits.name !== undefined && !item.noValue) add(bits.name, bitsValue(item.raw as number, bits));
          if (bits.alias !== undefined) add(bits.alias, bitsValue(item.raw as number, bits));
        }
      }
    }
    if (item.children !== undefined) addItemValues(item.children, add);
  }
}
