// A bundler plugin. Running every cluster's file would take a third of the start-up, and a capture needs only a few.
// So the definitions go into one file of JSON lines, and a line is parsed when its cluster is first met.
import { deepStrictEqual } from "node:assert";
import { runnerImport } from "vite";

const PACK = "clusters.ndjson";

export function packClusters() {
  return {
    name: "pack-clusters",
    async load(path) {
      if (!path.endsWith("/dissectors/zcl/built-in.ts")) return undefined;
      const { module } = await runnerImport(path, { configFile: false, logLevel: "warn" });
      let source = "";
      let size = 0;
      const index = module.BUILT_IN_CLUSTERS.map(({ id, name, load }) => {
        const line = `${JSON.stringify(load())}\n`;
        deepStrictEqual(JSON.parse(line), load(), `The definition of ${name} is not plain data`);
        const start = size;
        source += line;
        size += Buffer.byteLength(line);
        return [id, name, start, size];
      });
      this.emitFile({ type: "asset", fileName: `chunks/${PACK}`, source });
      return `import { readFileSync } from "node:fs";
        const pack = readFileSync(\`\${__dirname}/${PACK}\`);
        export const BUILT_IN_CLUSTERS = ${JSON.stringify(index)}.map(([id, name, start, end]) => (
          { id, name, load: () => JSON.parse(pack.toString("utf8", start, end)) }
        ));`;
    },
  };
}
