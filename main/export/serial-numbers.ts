import { type Item, walk } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { blankItem, contentStart } from "./secrets.ts";

/**
 * Fields that tell one unit, meter or home from all others. They go by name, so that a vendor's or a user's definition
 * is covered with no mark.
 */
const IDENTIFYING = /serial[ _-]?(number|num|no)\b|^serial$|site[ _-]?id$|customer[ _-]?id|^pod$|location[ _-]?desc/i;

const isSerialNumber = ({ form, shape }: Item): boolean =>
  (form === "text" || form === "bytes" || form === "number") && IDENTIFYING.test(shape.label);

export function serialNumbersIn(packet: Packet): Item[] {
  const found: Item[] = [];
  if (packet.hasUpperLayers) walk(packet.body(), (item) => isSerialNumber(item) && found.push(item));
  return found.filter((item) => contentStart(item) < item.end);
}

/** `bytes` is a copy of those that the body was read from. Returns whether there was any. */
export function blankSerialNumbers(packet: Packet, bytes: Uint8Array): boolean {
  const items = serialNumbersIn(packet);
  for (const item of items) blankItem(item, bytes);
  return items.length > 0;
}
