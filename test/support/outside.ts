// What tests use that is no part of the project: programs, and a folder of real captures.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { TestContext } from "vitest";

export const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const SAMPLE = inProject("captures/samples/synthetic-home.pcapng");

/** Under `npm run test:quick`, every outside program counts as missing, and so does the corpus. */
const IS_QUICK = process.env.ZIGSCOPE_QUICK_TESTS !== undefined;

export function findProgram(name: string) {
  if (IS_QUICK) return undefined;
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)])
    .find((path) => existsSync(path));
}

/** Skips the test with the reason on a user's machine, and fails it under CI. */
export function lacking(context: TestContext, reason: string): never {
  if (IS_QUICK) return context.skip("it needs an outside program");
  if (process.env.CI) throw new Error(`${reason}, and CI is set`);
  return context.skip(reason);
}

/** The path of a program that the test cannot do without: `it("…", (context) => { needs(context, "tshark"); … })`. */
export const needs = (context: TestContext, program: string) =>
  findProgram(program) ?? lacking(context, `${program} is not installed`);

/** Other people's captures, which may not be in the project. `index.json` there lists them with their keys. */
const CORPUS = process.env.ZIGSCOPE_CORPUS ?? inProject("../shared/corpus");

export interface CorpusEntry {
  file: string;
  path: string;
  frames: number;
  zclFrames: number;
  zdpFrames: number;
  keys: { kind: "network" | "link"; hex: string; onAir: boolean }[];
  tshark: string[] | null;
}

/** Skips the test where there is no corpus, under CI too: a fresh clone has none. */
export function corpus(context: TestContext): CorpusEntry[] {
  if (IS_QUICK) context.skip("it needs the folder of real captures");
  if (!existsSync(join(CORPUS, "index.json"))) context.skip("there is no folder of real captures (ZIGSCOPE_CORPUS)");
  const entries = JSON.parse(readFileSync(join(CORPUS, "index.json"), "utf8"));
  return entries.map((entry: CorpusEntry) => ({ ...entry, path: join(CORPUS, entry.file) }));
}

export function corpusFile(context: TestContext, name: string): CorpusEntry {
  const entry = corpus(context).find(({ file }) => file === name);
  if (!entry) throw new Error(`${name} is not in the corpus`);
  return entry;
}
