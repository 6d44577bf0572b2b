import type { Severity } from "../../dissectors/problem.ts";
import type { ApiContext } from "./context.ts";

export interface FindingsApi {
  /** For the badge on the tab: how many groups the view lists, and the worst of them. */
  tally(): { count: number; worst: Severity | undefined };
}

export function findingsApi(_context: ApiContext): FindingsApi {
  return { tally: () => ({ count: 0, worst: undefined }) };
}
