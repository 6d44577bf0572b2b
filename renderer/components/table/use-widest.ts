import { useState } from "react";
import { useWorkspace } from "../../engine/engine.ts";
import { useSettings } from "../../state/settings.ts";

/** Takes in some widths of a column's content, and gives the widest so far: 0 before the first. */
export type Widest = (column: string, widths?: number[]) => number;

function newWidest(): Widest {
  const known = new Map<string, number>();
  return (column, widths = []) => {
    const widest = widths.reduce((a, b) => Math.max(a, b), known.get(column) ?? 0);
    known.set(column, widest);
    return widest;
  };
}

/** Columns only widen as rows come into sight, so that they hold still. Another capture or time format starts afresh. */
export function useWidest(): Widest {
  const subject = `${useWorkspace((state) => state.source?.id)} ${useSettings((settings) => settings.timeFormat)}`;
  const [kept, setKept] = useState(() => ({ subject, widest: newWidest() }));
  if (kept.subject !== subject) setKept({ subject, widest: newWidest() });
  return kept.widest;
}
