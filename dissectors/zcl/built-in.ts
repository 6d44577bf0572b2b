import type { ClusterDefinition } from "../define.ts";

// Found by the bundler, so that adding a cluster is adding a file.
const files = import.meta.glob<ClusterDefinition | ClusterDefinition[]>(["../clusters/*.ts", "../vendors/*.ts"], {
  eager: true,
  import: "default",
});

export const BUILT_IN_CLUSTERS: ClusterDefinition[] = Object.values(files).flat();
