import { appendFileSync, cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { withPlainExports } from "../../scripts/plain-exports.js";
import { scratchFolder } from "../support/cli.ts";
import { inProject } from "../support/outside.ts";

describe("plain exports", () => {
  const getter = (name: string) =>
    `Object.defineProperty(exports, "${name}", {\n\tenumerable: true,\n\tget: function() {\n\t\treturn ${name};\n\t}\n});`;

  function exportsOf(...lines: string[]) {
    const exports: Record<string, unknown> = {};
    new Function("exports", withPlainExports(lines.join("\n")))(exports);
    return exports;
  }

  it("takes the getter from a constant and a function", () => {
    const exports = exportsOf('const a = "°C → 🔑", b = 2;', "function c() {}", getter("a"), getter("b"), getter("c"));
    expect(Object.values(Object.getOwnPropertyDescriptors(exports)).map(({ value }) => value)).toEqual([
      "°C → 🔑",
      2,
      expect.any(Function),
    ]);
  });

  it.each(["let a = 0, b = 0;", "var b = 0;", "let { b } = { b: 0 };", "let b = 0; { const b = 5; }"])(
    "keeps b live after %s",
    (declaration) => expect(exportsOf(declaration, getter("b"), "b++;").b).toBe(1),
  );

  it("keeps a getter that stands before its constant", () => {
    expect(exportsOf(getter("a"), "const a = 1;").a).toBe(1);
  });

  it("leaves alone a text that looks like a getter", () => {
    expect(exportsOf("const a = 1;", `exports.text = \`${getter("a")}\`;`).text).toBe(getter("a"));
  });

  it("knows the form in which the bundler writes getters", () => {
    const core = readFileSync(inProject("dist/chunks/cli-core.cjs"), "utf8");
    expect(core.includes('exports["summarise"] = summarise;')).toBe(true);
  });
});

it.each(["scripts/plain-exports.js", "scripts/pack-clusters.js", "tsconfig.json", "tsconfig.library.json"])(
  "a change to %s makes the build stale",
  async (file) => {
    const project = scratchFolder();
    for (const path of ["package.json", "scripts/freshness.js", file]) cpSync(inProject(path), join(project, path));
    mkdirSync(join(project, "dist"));
    const { isBuilt, markBuilt } = await import(pathToFileURL(join(project, "scripts/freshness.js")).href);
    await markBuilt("node", () => {});
    expect(isBuilt("node")).toBe(true);
    appendFileSync(join(project, file), "\n");
    expect(isBuilt("node")).toBe(false);
  },
);
