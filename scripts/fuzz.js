// Vite runs the fuzzer, since the dissectors gather their files with import.meta.glob.
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

await runnerImport(fileURLToPath(new URL("../test/fuzz/fuzz.ts", import.meta.url)));
