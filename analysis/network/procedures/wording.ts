// How steps read, on the command line and in the window alike.
import type { ProcedureStep, StepState } from "./procedure.ts";

export const STEP_STATES: Record<StepState, string> = {
  heard: "heard",
  refused: "refused",
  missed: "not heard, but what follows shows that it happened",
  "not-heard": "not heard",
  "not-reached": "not reached",
};

/** What a step's frame said, unless that is only its name again. */
export function stepNote({ name, detail, tries }: ProcedureStep): string {
  const said = detail?.toLowerCase().startsWith(name.toLowerCase()) ? detail.slice(name.length).trim() : detail;
  return [said, tries > 1 && `(${tries} times)`].filter(Boolean).join(" ");
}
