import type { ReactNode } from "react";

/** On the start screen: frames that a run which crashed left on disk. */
export function RecoveredCaptures(): ReactNode {
  return null;
}
