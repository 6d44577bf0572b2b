// Loads the command line's bundled files with the bytecode that the build has stored for them, as compiling them would
// be a fifth of the time on an everyday capture. With another version of V8 there is none, and they are compiled as usual.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";

type Require = (id: string) => unknown;

const modules = new Map<string, { exports: object }>();

const cachePathOf = (path: string): string =>
  join(dirname(path), `v8-${process.versions.v8}-${process.arch}`, `${basename(path)}.bin`);

function compile(path: string, cachedData?: Buffer): Script {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, "utf8")}\n})`;
  return new Script(source, { filename: basename(path), cachedData });
}

function storedFor(path: string): Buffer | undefined {
  try {
    return readFileSync(cachePathOf(path));
  } catch {
    return undefined;
  }
}

function load(path: string): object {
  let module = modules.get(path);
  if (module === undefined) {
    module = { exports: {} };
    modules.set(path, module);
    const run = compile(path, storedFor(path)).runInThisContext();
    run.call(module.exports, module.exports, requireFrom(path), module, path, dirname(path));
  }
  return module.exports;
}

/** The `require` of a bundled file. Packages and Node's own modules are left to Node. */
export function requireFrom(path: string): Require {
  const requireOfNode = createRequire(path);
  return (id) => (id.startsWith("./") ? load(join(dirname(path), id)) : requireOfNode(id));
}

/** For the build. V8 compiles a function at its first call, and so would store only a file's top level. */
export async function storeBytecode(path: string): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--no-lazy");
  const script = compile(path);
  // V8 takes bytecode only under the flags that it was stored with.
  setFlagsFromString("--lazy");
  mkdirSync(dirname(cachePathOf(path)), { recursive: true });
  writeFileSync(cachePathOf(path), script.createCachedData());
}
