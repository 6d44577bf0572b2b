// Builds dist/. `node scripts/build.js node` or `… window` builds one half alone.
import { execFile } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { build } from "vite";
import { inProject, isBuilt, markBuilt } from "./freshness.js";
import { writeLibraryTypes } from "./library-types.js";
import { packClusters } from "./pack-clusters.js";
import { packHerdsmanNames } from "./pack-herdsman-names.js";
import { plainExports } from "./plain-exports.js";

// Each file loaded costs about a millisecond. So the command line has a bundle of its own, in which all that `decode`
// needs is one file, and what must run before that is another.
const CLI_GROUPS = [
  { name: "program", test: /cli[\\/]program\.ts$/, priority: 1 },
  { name: "core", test: /cli[\\/]commands[\\/]decode\.ts$/ },
];

// The second thread finds V8 set up already.
const LOADERS = { cli: "startProgram", "second-half": "requireFrom" };
const withCodeCache = ({ isEntry, name }) =>
  isEntry ? `require = require("./code-cache.cjs").${LOADERS[name]}(__filename);` : "";

// CommonJS, because it starts faster than ES modules and older Electron loads nothing else.
function bundleForNode(input, { groups = [], intro } = {}) {
  const [name] = Object.keys(input);
  return build({
    configFile: false,
    root: inProject(""),
    logLevel: "warn",
    plugins: [packClusters(), packHerdsmanNames(), plainExports()],
    ssr: { noExternal: ["commander", "picocolors", "modern-tar"] },
    build: {
      ssr: true,
      ssrEmitAssets: true,
      target: "node18",
      emptyOutDir: false,
      rolldownOptions: {
        input,
        external: ["electron"],
        checks: { bundlerTimings: false },
        optimization: { inlineConst: true },
        output: {
          // V8 folds a `const` into the code that it compiles, and looks a `var` up each time.
          topLevelVar: false,
          comments: false,
          intro,
          format: "cjs",
          entryFileNames: "[name].cjs",
          chunkFileNames: `chunks/${name}-[name].cjs`,
          codeSplitting: { groups },
          dynamicImportInCjs: false,
        },
      },
    },
  });
}

function buildCatalogue() {
  return promisify(execFile)(process.execPath, ["--import", "tsx", "scripts/catalogue/build.ts"], {
    cwd: inProject(""),
  });
}

async function storeCodeCache() {
  const { INLINING_FLAG } = await import("../dist/code-cache.cjs");
  // V8 stores a path as it is given, and a package should not hold the builder's.
  const cwd = inProject("dist/chunks");
  const names = readdirSync(cwd).filter((name) => name.startsWith("cli-"));
  const store = 'for (const name of process.argv.slice(1)) require("../code-cache.cjs").storeBytecode(name)';
  await promisify(execFile)(process.execPath, [INLINING_FLAG, "--eval", store, ...names], { cwd });
}

async function bundleEngine() {
  rmSync(inProject("dist/chunks"), { recursive: true, force: true });
  await bundleForNode(
    { cli: "main/cli/main.ts", "second-half": "main/cli/second-half/entry.ts" },
    { groups: CLI_GROUPS, intro: withCodeCache },
  );
  await bundleForNode({ "code-cache": "main/cli/code-cache.ts" });
  await storeCodeCache();
  await bundleForNode({ reader: "main/reading/reader-entry.ts" });
  await bundleForNode({ stick: "main/live/stick-entry.ts" });
  await bundleForNode({
    engine: "main/desktop/engine-entry.ts",
    desktop: "main/desktop/main.ts",
    library: "main/library.ts",
  });
  // A sandboxed preload script cannot load a chunk, so it shares none.
  await bundleForNode({ preload: "main/desktop/preload.ts" });
  writeLibraryTypes();
  chmodSync(inProject("dist/cli.cjs"), 0o755);
  copyFileSync(inProject("main/desktop/icon.png"), inProject("dist/icon.png"));
}

/** The catalogue has a process of its own, and so takes another core. */
const buildNode = () => Promise.all([isBuilt("catalogue") || markBuilt("catalogue", buildCatalogue), bundleEngine()]);

function buildWindow() {
  return build({
    configFile: false,
    root: inProject("renderer"),
    logLevel: "warn",
    worker: { format: "es" },
    build: {
      outDir: inProject("dist/window"),
      emptyOutDir: true,
      target: "chrome114",
      // The CSP takes no font from a data: address.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      // Monaco is large, and loaded only when it is needed.
      chunkSizeWarningLimit: 10_000,
      rolldownOptions: { checks: { moduleLevelDirective: false, bundlerTimings: false } },
    },
  });
}

for (const [half, buildHalf] of Object.entries({ node: buildNode, window: buildWindow })) {
  if (process.argv[2] && process.argv[2] !== half) continue;
  await markBuilt(half, buildHalf);
}
