// Builds dist/. `node scripts/build.js node` or `… window` builds one half alone.
import { chmodSync, existsSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "vite";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const NODE_ENTRIES = { cli: "main/cli/main.ts" };

// CommonJS, because it starts faster than ES modules and older Electron loads nothing else.
function buildNode() {
  rmSync(inProject("dist/chunks"), { recursive: true, force: true });
  return build({
    configFile: false,
    root: inProject(""),
    logLevel: "warn",
    build: {
      ssr: true,
      target: "node18",
      emptyOutDir: false,
      rolldownOptions: {
        input: NODE_ENTRIES,
        external: ["electron"],
        output: {
          format: "cjs",
          entryFileNames: "[name].cjs",
          chunkFileNames: "chunks/[name].cjs",
          dynamicImportInCjs: false,
        },
      },
    },
  });
}

const half = process.argv[2];
if (half !== "window") {
  await buildNode();
  chmodSync(inProject("dist/cli.cjs"), 0o755);
}
if (half !== "node" && existsSync(inProject("renderer")))
  await build({ root: inProject("renderer"), logLevel: "warn" });
