// Whether dist/ was built from the source as it is now. Needs nothing installed.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

// All of scripts/, so that a new plugin of the bundler cannot be forgotten.
const SHARED = [
  "captures",
  "dissectors",
  "analysis",
  "main",
  "scripts",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "tsconfig.library.json",
];
// The catalogue takes longer than the rest, so it names only what it is made from.
const CATALOGUE = [
  "scripts/catalogue",
  "main/catalogue/record-file.ts",
  "analysis/store/group-by.ts",
  "dissectors/zcl/catalogue-records.ts",
  "dissectors/layout/data-types.ts",
  "dissectors/layout/naming.ts",
  ...["zigbee-herdsman-converters", "zigbee-herdsman", "oui-data"].map((name) => `node_modules/${name}/package.json`),
];
const SOURCES = { catalogue: CATALOGUE, node: SHARED, window: [...SHARED, "renderer"] };

const stampOf = (half) => inProject(`dist/.${half}-built`);

function digestOf(half) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (statSync(path).isDirectory()) for (const name of readdirSync(path).sort()) add(join(path, name));
    else hash.update(path).update(readFileSync(path));
  };
  SOURCES[half].map(inProject).filter(existsSync).forEach(add);
  return hash.digest("hex");
}

export const isBuilt = (half) => existsSync(stampOf(half)) && readFileSync(stampOf(half), "utf8") === digestOf(half);

/** A build that fails or is interrupted leaves no stamp. */
export async function markBuilt(half, build) {
  const digest = digestOf(half);
  rmSync(stampOf(half), { force: true });
  await build();
  writeFileSync(stampOf(half), digest);
}
