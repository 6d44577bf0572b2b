import { ArrowDownToLine } from "lucide-react";
import type { ReactNode } from "react";
import type { RowWindow } from "./use-row-window.ts";
import "./grid.css";

export function FollowButton({ rows }: { rows: RowWindow }): ReactNode {
  if (!rows.isBehind) return null;
  return (
    <button type="button" className="button grid-follow" onClick={() => rows.scroll.scrollTo(Number.POSITIVE_INFINITY)}>
      <ArrowDownToLine />
      Follow new rows
    </button>
  );
}
