import { clashText, findClashes } from "../../analysis/user-dissectors/clashes.ts";
import { readDissector } from "../../analysis/user-dissectors/read-dissector.ts";
import type { ClusterDefinition } from "../../dissectors/define.ts";
import { readDissectorText, type StoredDissector } from "../storage/dissector-files.ts";

/** The definitions in the files of `--dissector`, then the app's. Throws a `DefinitionError` that names the file and the line. */
export async function loadDissectors(
  paths: string[],
  warn: (message: string) => void,
  stored: StoredDissector[] = [],
): Promise<ClusterDefinition[]> {
  const sources = await Promise.all(paths.map(readDissectorText));
  const clusters = sources.flatMap((source, index) => readDissector(source, paths[index]));
  for (const { name, applied, off } of stored)
    if (applied !== undefined && !off) clusters.push(...readDissector(applied, name));
  for (const clash of findClashes(clusters)) warn(clashText(clash));
  return clusters.map(({ definition }) => definition);
}
