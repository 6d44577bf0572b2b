import { clashText, findClashes } from "../../analysis/user-dissectors/clashes.ts";
import { readDissector } from "../../analysis/user-dissectors/read-dissector.ts";
import type { ClusterDefinition } from "../../dissectors/define.ts";
import { readDissectorText } from "../storage/dissector-files.ts";

/** The definitions in the files of `--dissector`. Throws a `DefinitionError` that names the file and the line. */
export async function loadDissectors(paths: string[], warn: (message: string) => void): Promise<ClusterDefinition[]> {
  const sources = await Promise.all(paths.map(readDissectorText));
  const clusters = sources.flatMap((source, index) => readDissector(source, paths[index]));
  for (const clash of findClashes(clusters)) warn(clashText(clash));
  return clusters.map(({ definition }) => definition);
}
