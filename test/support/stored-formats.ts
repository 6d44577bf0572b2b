import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./cli.ts";
import { inProject } from "./outside.ts";

const KEPT = inProject("test/fixtures/stored");

/** A user's folder as that version left it. The kept files never change: a new version of a format gets a new one. */
export function homeOfVersion(version: number): string {
  const home = scratchFolder();
  const ending = `-${version}.json`;
  for (const name of readdirSync(KEPT).filter((name) => name.endsWith(ending)))
    copyFileSync(join(KEPT, name), join(home, name.replace(ending, ".json")));
  return home;
}
