import type { FieldCatalogue } from "./fields/catalogue.ts";
import { ownFieldInstead, wiresharkClusterOf } from "./fields/wireshark/cluster-fields.ts";
import { nearestName } from "./nearest.ts";

const MOST_TYPING_SLIPS = 2;

/** The field that was probably meant. For one of Wireshark's fields of a cluster, that is among ours of the cluster. */
export function nearestField(wrong: string, catalogue: FieldCatalogue): string | undefined {
  const instead = ownFieldInstead(wrong, catalogue);
  if (instead !== undefined) return instead;
  const names = catalogue.all().map(({ name }) => name);
  const cluster = wiresharkClusterOf(wrong);
  const ours = cluster && catalogue.standardName(cluster.id);
  if (!cluster || !ours) return nearestName(wrong, names);
  const mistyped = nearestName(wrong, names, MOST_TYPING_SLIPS);
  if (mistyped !== undefined) return mistyped;
  const tails = names.flatMap((name) => (name.startsWith(`${ours}.`) ? name.slice(ours.length + 1) : []));
  const tail = nearestName(cluster.rest.replace(/^attr\./, ""), tails);
  return tail === undefined ? ours : `${ours}.${tail}`;
}
