import type { ClusterDefinition } from "../define.ts";
import { type ListedCluster, listed } from "./cluster.ts";

// Found by the bundler, so that adding a cluster is adding a file.
const files = import.meta.glob<ClusterDefinition | ClusterDefinition[]>(["../clusters/*.ts", "../vendors/*.ts"], {
  eager: true,
  import: "default",
});

/** In `dist/`, scripts/pack-clusters.js makes `load` the first to build the definition. */
export const BUILT_IN_CLUSTERS: ListedCluster[] = Object.values(files).flat().map(listed);
