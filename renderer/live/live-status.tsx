import type { ReactNode } from "react";

/** In the status bar. */
export function LiveStatus(): ReactNode {
  return null;
}
