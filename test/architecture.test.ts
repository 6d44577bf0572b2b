import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { parse } from "@babel/parser";
import { expect, it } from "vitest";
import { inProject } from "./support/outside.ts";

/** What a file loads when it runs, as paths from the project's root or as package names; and what it takes types from. */
function readImports(file: string) {
  const source = readFileSync(inProject(file), "utf8");
  const { body } = parse(source, {
    sourceType: "module",
    plugins: file.endsWith("x") ? ["typescript", "jsx"] : [["typescript", { dts: file.endsWith(".d.ts") }]],
  }).program;
  const resolve = (name: string) => (name.startsWith(".") ? posix.join(posix.dirname(file), name) : name);
  const declared = body
    .filter((node) => node.source)
    .map((node) => ({ name: resolve(node.source.value), typeOnly: (node.importKind ?? node.exportKind) === "type" }));
  return [
    ...declared,
    ...[...source.matchAll(/(typeof )?\bimport\("([^"]+)"\)/g)].map(([, typeOf, name]) => ({
      name: resolve(name),
      typeOnly: typeOf !== undefined,
    })),
  ];
}

const known = new Map<string, ReturnType<typeof readImports>>();

function importsOf(file: string) {
  if (!known.has(file)) known.set(file, readImports(file));
  return known.get(file);
}

const filesIn = (folder: string) =>
  readdirSync(inProject(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => posix.join(folder, name.replaceAll("\\", "/")));

const FOLDERS = ["captures", "dissectors", "analysis", "main", "renderer", "test", "bench", "scripts"];
const folderOf = (name: string) => FOLDERS.find((folder) => name.startsWith(`${folder}/`));
/** The three files of captures/ that the dissectors and the analysis may use. None of them needs Node. */
const isShared = (name: string) => ["captures/frame.ts", "captures/counts.ts", "captures/hex.ts"].includes(name);

const RULES = {
  captures: (name) => [undefined, "captures"].includes(folderOf(name)),
  dissectors: (name) => folderOf(name) === "dissectors" || isShared(name),
  analysis: (name) =>
    ["dissectors", "analysis"].includes(folderOf(name)) || isShared(name) || (!folderOf(name) && !isBuiltin(name)),
  main: (name) => [undefined, "captures", "dissectors", "analysis", "main"].includes(folderOf(name)),
};

it.each(Object.entries(RULES))("%s/ imports only what the architecture lets it", (folder, allows) => {
  const imports = filesIn(folder).flatMap((file) => importsOf(file).map(({ name }) => ({ file, name })));
  expect(imports.length).toBeGreaterThan(10);
  expect(imports.filter(({ name }) => !allows(name))).toEqual([]);
});

const SOURCE = ["captures", "dissectors", "analysis", "main", "renderer"];

const FLOORS = [
  "store",
  "keys",
  "messages",
  "devices",
  "transactions",
  "reporting",
  "procedures",
  "ota",
  "findings",
  "analysis.ts",
  "results",
  "filter",
  "user-dissectors",
];

it("analysis/ holds its floors and nothing else", () => {
  expect(readdirSync(inProject("analysis")).sort()).toEqual(FLOORS.toSorted());
});

it("each floor of analysis/ imports only from those before it, types included", () => {
  const floorOf = (name: string) => (folderOf(name) === "analysis" ? FLOORS.indexOf(name.split("/")[1]) : -1);
  const upward = filesIn("analysis").flatMap((file) =>
    importsOf(file)
      .filter(({ name }) => floorOf(name) > floorOf(file))
      .map(({ name }) => `${file} → ${name}`),
  );
  expect(upward).toEqual([]);
});

it("no import runs in a circle, types included", () => {
  const files = new Set(SOURCE.flatMap(filesIn));
  const circles: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (files.has(file) && !done.has(file)) {
      for (const { name } of importsOf(file)) visit(name, [...path, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

/** All that the window runs from outside renderer/: tables and pure functions. Of the rest it takes only types. */
const PURE_HELPERS = [
  "analysis/filter/tokens.ts",
  "analysis/keys/undecrypted-advice.ts",
  "analysis/results/comparison-words.ts",
  "analysis/results/csv.ts",
  "analysis/results/wording.ts",
  "analysis/store/group-by.ts",
  "analysis/transactions/outcomes.ts",
  "captures/counts.ts",
  "captures/hex.ts",
  "captures/sniffers/settings.ts",
  "dissectors/binary-search.ts",
  "dissectors/ids.ts",
  "dissectors/notation.ts",
  "main/api/outcome-tones.ts",
  "main/desktop/commands.ts",
  "main/storage/settings.ts",
  "main/transport/client.ts",
  "main/transport/messages.ts",
];

it("the window loads nothing of Node, and of the engine only the pure helpers", () => {
  const loaded = new Set(filesIn("renderer"));
  for (const file of loaded) {
    if (!folderOf(file) || !/\.tsx?$/.test(file)) continue;
    for (const { name, typeOnly } of importsOf(file)) if (!typeOnly) loaded.add(name);
  }
  // A file imported with `?raw` is text, and is not run.
  const isForeign = (name: string) =>
    isBuiltin(name) || (![undefined, "renderer"].includes(folderOf(name)) && !name.endsWith("?raw"));
  expect([...loaded].filter(isForeign).sort()).toEqual(PURE_HELPERS);
});
