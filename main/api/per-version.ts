import type { Workspace } from "../workspace/workspace.ts";

/** A result may hold a number for each of a million messages. */
const MOST_RESULTS = 4;

/** Remembers the last few results, by their arguments as JSON, until the workspace changes. */
export function perVersion<Args extends unknown[], Result>(
  workspace: Workspace,
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  const results = new Map<string, Result>();
  let version = -1;
  return (...args) => {
    if (version !== workspace.version) results.clear();
    version = workspace.version;
    const key = JSON.stringify(args);
    const result = results.has(key) ? (results.get(key) as Result) : compute(...args);
    results.delete(key);
    results.set(key, result);
    if (results.size > MOST_RESULTS) results.delete(results.keys().next().value as string);
    return result;
  };
}

/** The test for the filter and the time span; undefined when neither is set. */
export const narrowingOf = ({ shown }: Workspace): ((frame: number) => boolean) | undefined =>
  shown.isEverything ? undefined : (frame) => shown.has(frame);
