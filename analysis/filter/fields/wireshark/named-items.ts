import type { Item } from "../../../../dissectors/layout/item.ts";
import { childName } from "../../../../dissectors/layout/shape.ts";

/**
 * Visits each item of a cluster's frame that holds a value, with the name of our field for it. As in Wireshark, a
 * reportable change goes by its attribute's name. `prefix` is the cluster's own, such as `zcl.on_off`.
 */
export function forEachNamedItem(
  items: readonly Item[],
  prefix: string,
  visit: (name: string, item: Item) => void,
): void {
  let attribute: string | undefined;
  for (const item of items) {
    if (item.shape.kind === "attribId") attribute = item.name;
    const name = item.shape.name ?? (item.key === "change" && attribute ? childName(prefix, attribute) : undefined);
    if (name !== undefined) visit(name, item);
    if (item.children !== undefined) forEachNamedItem(item.children, prefix, visit);
  }
}
