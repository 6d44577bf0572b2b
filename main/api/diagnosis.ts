import type { Diagnosis } from "../../analysis/results/diagnosis.ts";
import { diagnose } from "../../analysis/results/diagnosis.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { narrowingOf, perVersion } from "./per-version.ts";

/** The diagnosis of the chosen networks, under the filter and the time span: they count as the user's own. */
export const diagnosisOf = (workspace: Workspace): (() => Diagnosis) =>
  perVersion(workspace, () =>
    diagnose(workspace.analysis, {
      networks: workspace.networks.shown.map(({ network }) => network.pan),
      passes: workspace.isNarrowed ? narrowingOf(workspace) : undefined,
    }),
  );
