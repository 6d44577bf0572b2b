// Loads the command line's bundled files with the bytecode that the build has stored for them, as compiling them would
// be a fifth of the time on an everyday capture. With another version of V8 there is none, and they are compiled as usual.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { isLarge, sizeOf } from "../reading/file-size.ts";

type Require = (id: string) => unknown;

/**
 * Code runs slowly until V8 has optimised it, which on an everyday capture is most of the run. With only small functions
 * inlined (V8's own limit is 460 bytes) that takes less time, though the result is a fifth slower.
 */
export const INLINING_FLAG = "--max-inlined-bytecode-size=60";

/** Node has bytecode for its own modules too, which V8 refuses once a flag has changed. Every command needs these. */
const USUAL_MODULES = ["node:child_process", "node:fs/promises", "node:os", "node:worker_threads"];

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

/** Call it before anything else has run: V8 aborts if the flag changes while it is optimising a function. */
export function startProgram(path: string): Require {
  const load = requireFrom(path);
  // These may have run other code first. An Electron may have frozen V8's flags.
  if (process.execArgv.length > 0 || process.env.NODE_OPTIONS || process.versions.electron) return load;
  // A long run gains more from V8's own limit than it loses with the stored bytecode.
  if (process.argv.slice(2).some((arg) => isLarge(sizeOf(arg)))) return load;
  USUAL_MODULES.forEach(load);
  setFlagsFromString(INLINING_FLAG);
  return load;
}

/**
 * For the build, which runs it under `INLINING_FLAG`. V8 compiles a function at its first call, and so would store only a
 * file's top level.
 */
export function storeBytecode(path: string): void {
  setFlagsFromString("--no-lazy");
  const script = compile(path);
  // V8 takes bytecode only under the flags that it was stored with.
  setFlagsFromString("--lazy");
  mkdirSync(dirname(cachePathOf(path)), { recursive: true });
  writeFileSync(cachePathOf(path), script.createCachedData());
}
