import type { TimeSpan } from "../../main/workspace/state.ts";
import { engine, useWorkspace } from "../engine/engine.ts";

/** The one filter of every view. Rejects with the reason if it is wrong, and the last good one stays. */
export const applyFilter = (text: string): Promise<void> => engine.capture.setFilter(text);

/** Keeps what the present filter says, and asks for `condition` too. */
export function narrowFilter(condition: string): Promise<void> {
  const { filter } = useWorkspace.getState();
  const grouped = (text: string): string => (/\|\||\^\^|\bx?or\b/.test(text) ? `(${text})` : text);
  return applyFilter(filter === "" ? condition : `${grouped(filter)} && ${grouped(condition)}`);
}

export const excludeFromFilter = (condition: string): Promise<void> => narrowFilter(`!(${condition})`);

export const applySpan = (span: TimeSpan | undefined): Promise<void> => engine.capture.setSpan(span);

export async function clearNarrowing(): Promise<void> {
  await Promise.all([applyFilter(""), applySpan(undefined)]);
}

export const useIsNarrowed = (): boolean => useWorkspace((state) => state.filter !== "" || state.span !== undefined);
