// The form of a cluster definition. It imports nothing, so that the app's editor can offer it as it stands.

type Width = 8 | 16 | 24 | 32 | 40 | 48 | 56 | 64;

/** The ZCL's data types. */
export type DataTypeName =
  | `${"data" | "map" | "uint" | "int"}${Width}`
  | "nodata"
  | "bool"
  | "enum8"
  | "enum16"
  | "semi"
  | "single"
  | "double"
  | "octstr"
  | "string"
  | "octstr16"
  | "string16"
  | "array"
  | "struct"
  | "set"
  | "bag"
  | "ToD"
  | "date"
  | "UTC"
  | "clusterId"
  | "attribId"
  | "bacOID"
  | "EUI64"
  | "key128"
  | "unk";

export type Names = Record<number, string>;

/** Several bits read as one number, or a single bit with more to say than its name. */
export interface BitsDefinition {
  name: string;
  values?: Names;
  /** It says what the device can do, in a bitmap that says what state it is in. A summary leaves it out. */
  capability?: true;
  /** Wireshark's name for it. */
  filter?: string;
}

/** What a raw value means. */
export interface Meaning {
  unit?: string;
  /** value = raw × scale + offset */
  scale?: number;
  offset?: number;
  /** In place of `scale`: 10^((raw − 1) / 10000), for illuminance. */
  logarithmic?: true;
  /** Ids of the attributes in which the device itself gives a multiplier, a divisor, a power of ten to divide by, or the unit. */
  factors?: { multiplier?: number; divisor?: number; exponent?: number; unit?: { attribute: number; names: Names } };
  /** Seconds since 2000, shown as a date. The type `UTC` needs no such mark. */
  time?: "utc" | "local";
  /** Shows the value as a percentage of this raw value. Filters and JSON keep the number. */
  percentOf?: number;
  /** The names of an enumeration, or of those numbers that mean something else than a quantity. */
  values?: Names;
  /** A built-in table to use as `values`. */
  names?: "status" | "zdpStatus" | "cluster" | "manufacturer" | "profile" | "deviceType" | "gpdCommand" | "gpdDevice";
  /** Keyed by bit number (`3`) or span (`"4-6"`), with 0 the least significant. */
  bits?: Record<number | `${number}-${number}`, string | BitsDefinition>;
  /** How a bitmap reads when no bit but a capability is set. */
  whenClear?: string;
  /**
   * The raw value that means "no value". An attribute of a numeric type has the ZCL's marker for that type (all ones,
   * or the most negative number) unless this names another or is `false`.
   */
  invalid?: number | string | false;
  /** An id or address, shown in hexadecimal. */
  hex?: true;
  /** A key, PIN or arm code: masked on screen and left out of a decrypted export. */
  secret?: true;
  /** Marks an entry of a vendor's status attribute as the device's battery, for the list of devices. Its `unit` is "V". */
  batteryVoltage?: true;
  /** Names a reader in `dissectors/codecs/` for an encoding that this form cannot describe. */
  codec?: string;
  /** For a codec that reads numbered entries, such as Xiaomi's tags or Tuya's datapoints: what each one is. */
  entries?: Record<number, EntryDefinition>;
}

export interface EntryDefinition extends Meaning {
  name: string;
  /** Reads the entry as this type, whatever the frame says. */
  type?: DataTypeName;
}

export interface AttributeDefinition extends Meaning {
  name: string;
  /** The specified type. The type in a frame decides how it is read. */
  type: DataTypeName;
  /** Makes this the first of a numbered run: a counter for each `#` in the name. Ids lie `step` apart, or else 1. */
  repeat?: { from: number; to: number; step?: number }[];
  /** The name only numbers it, so the catalogue's is preferred. */
  placeholder?: true;
}

/** An earlier field of the same record or of one around it; with `mask`, those bits of it, shifted down. */
export interface Reference {
  field: string;
  mask?: number;
  /** Added to it, for a length that is sent one short. */
  plus?: number;
}

/** Holds when the field `is` one of these values, or is `not`; with neither, when it is non-zero. */
export interface FieldCondition extends Reference {
  is?: number | number[];
  not?: number | number[];
}

/** `remaining` holds when at least that many bytes are left. */
export type Condition = FieldCondition | { remaining: number };

/** A fixed number, all that is left, a number that stands just before, or an earlier field. */
export type Quantity = number | "rest" | "uint8" | "uint16" | Reference;

export interface FieldDefinition extends Meaning {
  /**
   * A data type, or:
   * `bytes` and `text`, of `length` bytes; `record`, made of `fields`;
   * `dataType`, a type's id; `any`, a value of the last `dataType`, with the meaning of the last `attribId`;
   * `change`, the same as a reportable change, which only analog types have.
   */
  type: DataTypeName | "bytes" | "text" | "record" | "dataType" | "any" | "change";
  /** Replaces the label made from the field's key. */
  label?: string;
  fields?: Fields;
  /** Makes the field a list of this many values. */
  count?: Quantity;
  /** The size in bytes of `bytes`, `text` or a `record`. `bytes` and `text` take the rest without it. */
  length?: Quantity;
  /** The field is there only when this holds, or all of these. */
  when?: Condition | Condition[];
  /** The frame may end before this field, as those of older revisions do. */
  optional?: true;
  bigEndian?: true;
  /** Wireshark's name for it. */
  filter?: string;
}

/** In air order. The keys, in camel case, are those of the JSON. */
export type Fields = Record<string, DataTypeName | "bytes" | FieldDefinition>;

export interface CommandDefinition {
  name: string;
  fields?: Fields;
  /** The id of the command that answers this one, in the other direction. Without it a Default Response does. */
  response?: number | number[];
  /** The specification lets the receiver stay silent, so no `response` is owed. */
  responseOptional?: true;
  /** It only asks, so less is at stake when it is lost or refused than with an order or an alarm. */
  asksOnly?: true;
  /**
   * What follows the name in a frame's summary, such as `"{level} in {transitionTime}"`. Without it the fields are
   * listed. A part in square brackets is left out when a field in it is absent.
   */
  summary?: string;
}

/** Which frames a vendor's definition is for. With only a name, it is for all. */
export interface VendorScope {
  name: string;
  /** Manufacturer codes, matched against the frame's, or else the one in the device's node descriptor. */
  codes?: number[];
  /** Matched against the device's model and manufacturer name; `*` stands for any text. With it, no other matches. */
  models?: string[];
  /** Private APS profiles, on which this takes the place of any other cluster with its id. */
  profiles?: number[];
  /** Also use it, labelled as a guess, for a frame that nothing else explains. */
  guess?: true;
}

export interface ClusterDefinition {
  id: number;
  /** A vendor's additions to a standard cluster give that cluster's name. */
  name: string;
  vendor?: VendorScope;
  attributes?: Record<number, AttributeDefinition>;
  /** The attributes that the client side holds. */
  clientAttributes?: Record<number, AttributeDefinition>;
  toServer?: Record<number, CommandDefinition>;
  toClient?: Record<number, CommandDefinition>;
  /** The ids of the attributes that a scene stores, in the order of its extension field. */
  scene?: number[];
}

/** A file's default export is one of these, or a list of them. */
export function defineCluster(definition: ClusterDefinition): ClusterDefinition {
  return definition;
}

/** Gives a type to a field that several commands share. */
export function defineField(definition: FieldDefinition): FieldDefinition {
  return definition;
}

/** Gives a type to a run of fields that several commands share. */
export function defineFields(definitions: Fields): Fields {
  return definitions;
}

export const status = { type: "enum8", names: "status" } as const;
export const onSuccess = { field: "status", is: 0 } as const;
export const seconds = { unit: "s" } as const;
export const tenthsOfSecond = { unit: "s", scale: 0.1 } as const;
export const hundredthsOfDegree = { unit: "°C", scale: 0.01 } as const;
