import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { parse } from "@babel/parser";
import { expect, it } from "vitest";
import { inProject } from "./support/outside.ts";

/** What a file loads when it runs, as paths from the project's root or as package names; and what it takes types from. */
function importsOf(file: string) {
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
    ...[...source.matchAll(/(?<!typeof )\bimport\("([^"]+)"\)/g)].map(([, name]) => ({
      name: resolve(name),
      typeOnly: false,
    })),
  ];
}

const filesIn = (folder: string) =>
  readdirSync(inProject(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => posix.join(folder, name.replaceAll("\\", "/")));

const FOLDERS = ["captures", "dissectors", "analysis", "main", "renderer", "test", "bench", "scripts"];
const folderOf = (name: string) => FOLDERS.find((folder) => name.startsWith(`${folder}/`));
const isFrame = (name: string) => ["captures/frame.ts", "captures/counts.ts", "captures/hex.ts"].includes(name);

const RULES = {
  captures: (name) => [undefined, "captures"].includes(folderOf(name)),
  dissectors: (name) => folderOf(name) === "dissectors" || isFrame(name),
  analysis: (name) =>
    ["dissectors", "analysis"].includes(folderOf(name)) || isFrame(name) || (!folderOf(name) && !isBuiltin(name)),
  main: (name) => [undefined, "captures", "dissectors", "analysis", "main"].includes(folderOf(name)),
};

it.each(Object.entries(RULES))("%s/ imports only what the architecture lets it", (folder, allows) => {
  const imports = filesIn(folder).flatMap((file) => importsOf(file).map(({ name }) => ({ file, name })));
  expect(imports.length).toBeGreaterThan(10);
  expect(imports.filter(({ name }) => !allows(name))).toEqual([]);
});

it("the window loads nothing of Node, and none of the engine", () => {
  const loaded = new Set(filesIn("renderer"));
  for (const file of loaded) {
    if (!folderOf(file) || !/\.tsx?$/.test(file)) continue;
    for (const { name, typeOnly } of importsOf(file)) if (!typeOnly) loaded.add(name);
  }
  expect(
    [...loaded].filter(
      (name) => isBuiltin(name) || ["analysis/store/capture.ts", "dissectors/dissector.ts"].includes(name),
    ),
  ).toEqual([]);
});
