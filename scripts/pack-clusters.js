// A bundler plugin. Running every cluster's file would take a third of the start-up, and a capture needs only a few.
// So the bundle holds each definition as JSON text, which is parsed when its cluster is first met.
import { deepStrictEqual } from "node:assert";
import { runnerImport } from "vite";

export function packClusters() {
  return {
    name: "pack-clusters",
    async load(path) {
      if (!path.endsWith("/dissectors/zcl/built-in.ts")) return undefined;
      const { module } = await runnerImport(path, { configFile: false, logLevel: "warn" });
      const packed = module.BUILT_IN_CLUSTERS.map(({ id, name, load }) => {
        const json = JSON.stringify(load());
        deepStrictEqual(JSON.parse(json), load(), `The definition of ${name} is not plain data`);
        return [id, name, json];
      });
      return `export const BUILT_IN_CLUSTERS = ${JSON.stringify(packed)}.map(([id, name, json]) => ({ id, name, load: () => JSON.parse(json) }));`;
    },
  };
}
