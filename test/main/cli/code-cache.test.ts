import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { requireFrom, storeBytecode } from "../../../main/cli/code-cache.ts";
import { scratchFolder } from "../../support/cli.ts";

const sourceSaying = (word: string) => `exports.word = () => "${word}"; exports.sep = require("node:path").posix.sep;`;

function bundle() {
  const folder = scratchFolder();
  const path = join(folder, "chunk.cjs");
  writeFileSync(path, sourceSaying("stored"));
  return { folder, path, load: () => requireFrom(join(folder, "entry.cjs"))("./chunk.cjs") };
}

it("runs a file that has no bytecode, and only once", () => {
  const { load } = bundle();
  expect([load().word(), load().sep]).toEqual(["stored", "/"]);
  expect(load()).toBe(load());
});

it("takes the stored bytecode of every function", () => {
  const { path, load } = bundle();
  storeBytecode(path);
  // V8 checks only the length of the source.
  writeFileSync(path, sourceSaying("edited"));
  expect(load().word()).toBe("stored");
});

it("compiles the source when V8 refuses the bytecode", () => {
  const { folder, path, load } = bundle();
  storeBytecode(path);
  const cache = readdirSync(folder).find((name) => name.startsWith("v8-"));
  writeFileSync(join(folder, cache, "chunk.cjs.bin"), Buffer.alloc(500, 1));
  writeFileSync(path, sourceSaying("edited"));
  expect(load().word()).toBe("edited");
});
