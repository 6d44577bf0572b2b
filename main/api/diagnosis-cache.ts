import { type Diagnosis, diagnose } from "../../analysis/results/diagnosis.ts";
import { type Lane, lanesOf } from "../../analysis/results/lanes.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { narrowingOf, perVersion } from "./per-version.ts";

/** What several views show, worked out once for each version of the workspace. */
export interface DiagnosisCache {
  /** Of the chosen networks, under the filter and the time span: they count as the user's own. */
  diagnosis(): Diagnosis;
  /** Of the chosen networks. They also say who is in trouble. */
  lanes(): Lane[];
}

export const diagnosisCacheOf = (workspace: Workspace): DiagnosisCache => ({
  diagnosis: perVersion(workspace, () =>
    diagnose(workspace.analysis, {
      networks: workspace.networks.shown.map(({ network }) => network.pan),
      passes: workspace.isNarrowed ? narrowingOf(workspace) : undefined,
    }),
  ),
  lanes: perVersion(workspace, () =>
    lanesOf(
      workspace.analysis,
      workspace.networks.shown.flatMap(({ members }) => members),
    ),
  ),
});
