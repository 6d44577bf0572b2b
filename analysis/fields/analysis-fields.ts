import type { ComputedField } from "./computed-field.ts";

/** What the analysis fields read. */
export type AnalysisResults = unknown;

export const ANALYSIS_FIELDS: ComputedField<AnalysisResults>[] = [];
