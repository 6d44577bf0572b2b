import type { FieldCatalogue } from "./fields/catalogue.ts";
import { wiresharkClusterOf } from "./fields/wireshark-clusters.ts";
import { nearestName } from "./nearest.ts";

/** The field that was probably meant. For one of Wireshark's fields of a cluster, that is among ours of the cluster. */
export function nearestField(wrong: string, catalogue: FieldCatalogue): string | undefined {
  const names = catalogue.all().map(({ name }) => name);
  const cluster = wiresharkClusterOf(wrong);
  const ours = cluster && catalogue.standardName(cluster.id);
  if (!cluster || !ours) return nearestName(wrong, names);
  const tails = names.flatMap((name) => (name.startsWith(`${ours}.`) ? name.slice(ours.length + 1) : []));
  const tail = nearestName(cluster.rest.replace(/^attr\./, ""), tails);
  return tail === undefined ? ours : `${ours}.${tail}`;
}
