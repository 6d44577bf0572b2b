// The words of a comparison that the command line and the window share.
import type { CauseChange, DeviceChange, MeasureChange } from "./comparison.ts";

export const CHANGE_WORDS: Record<MeasureChange["change"], string> = {
  worse: "worse",
  better: "better",
  changed: "changed",
  unclear: "too few to tell",
  "one-sided": "in one only",
  same: "same",
};

export const STATE_WORDS: Record<CauseChange["state"], string> = {
  new: "new",
  more: "more often",
  gone: "gone",
  fewer: "less often",
  stays: "still there",
};

export const MATCH_WORDS: Record<NonNullable<DeviceChange["matchedBy"]>, string> = {
  ieee: "matched by IEEE address",
  address: "matched by short address",
  model: "matched by model",
  role: "matched by role",
};

/**
 * Whether a figure is listed without being asked for. A capture seldom holds enough joins to be sure of anything, so
 * they are listed on less; and so is a step that the joins of only one capture took.
 */
export function isNotable({ change, topic }: MeasureChange, { measures }: DeviceChange): boolean {
  const isOfJoin = topic === "join" || topic === "rejoin";
  if (change === "unclear") return isOfJoin || topic === "failures";
  if (change !== "one-sided") return change !== "same";
  return isOfJoin && measures.some((other) => other.topic === topic && other.before && other.after);
}

/** Of the causes that both captures have, only the worst few are listed without being asked for. */
const LASTING_CAUSES = 3;

export function notableCauses(causes: CauseChange[]): CauseChange[] {
  const faults = causes.filter(({ severity }) => severity !== "note");
  const lasting = faults.filter(({ state }) => state === "stays");
  return faults.slice(0, faults.length - Math.max(0, lasting.length - LASTING_CAUSES));
}
