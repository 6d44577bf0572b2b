import type { Reference } from "../define.ts";
import type { Packet } from "../packet.ts";
import type { Reader } from "../reader.ts";
import type { Keyring } from "../security/keyring.ts";
import type { Definitions } from "../zcl/definitions.ts";
import type { DataType } from "./data-types.ts";
import type { Item } from "./item.ts";
import type { Shape } from "./shape.ts";

/** What a codec may ask of the interpreter in `body-reader.ts`. */
export interface CodecReader {
  readonly reader: Reader;
  readonly packet: Packet;
  readonly definitions: Definitions;
  readonly keyring: Keyring;
  /** The cluster whose attributes an `attribId` names: the frame's, until a `clusterId` field names another. */
  readonly cluster: number;
  readFields(into: Item[], shapes: readonly Shape[]): void;
  /** Starts a record or list. Set its `end` once its children are read. */
  open(into: Item[], key: string, shape: Shape, form: "record" | "list"): Item & { children: Item[] };
  /** Reads a value of any ZCL type, and appends it once it is whole. An array or structure keeps its whole members. */
  readValue(into: Item[], key: string, shape: Shape, type: DataType): Item;
  /** As `readValue`, by the shape's codec if it has one, and minding the type's own no-value marker. */
  readAttributeValue(into: Item[], key: string, shape: Shape, type: DataType): void;
  /** Reads `size` bytes, as text if the shape's type is `text`. */
  readBytes(into: Item[], key: string, shape: Shape, size: number): Item;
  /** The value of an earlier field, if the frame had it. */
  earlier(reference: Reference): number | undefined;
}

/**
 * Reads one field in place of the interpreter, from `body.reader`, and appends its item to `into`. `type` is the type
 * that the frame or the definition gives. Append an item before reading its children, so that a cut-off frame keeps it.
 */
export type Codec = (body: CodecReader, into: Item[], key: string, shape: Shape, type: DataType | undefined) => void;
