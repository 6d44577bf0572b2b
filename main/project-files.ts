import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside the installed package. This code runs from main/ in tests, and from dist/ or dist/chunks/ otherwise. */
export function projectFile(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...parts);
}

export const samplePath = (): string => projectFile("captures", "samples", "synthetic-home.pcapng");
