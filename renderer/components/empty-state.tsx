import { FunnelX, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { clearNarrowing } from "../state/narrowing.ts";
import "./empty-state.css";

interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  /** What to do next. */
  children: ReactNode;
  action?: { label: string; run(): unknown };
}

export function EmptyState({ icon: Icon, title, children, action }: EmptyStateProps): ReactNode {
  return (
    <div className="empty-state">
      {Icon && <Icon aria-hidden />}
      <h2>{title}</h2>
      <p className="muted">{children}</p>
      {action && (
        <button type="button" className="button" onClick={action.run}>
          {action.label}
        </button>
      )}
    </div>
  );
}

/** For a view that the filter or the time span has emptied: see `useIsNarrowed`. */
export function NothingMatches({ things }: { things: string }): ReactNode {
  return (
    <EmptyState icon={FunnelX} title={`No ${things} match`} action={{ label: "Show everything", run: clearNarrowing }}>
      Widen the filter or the time span.
    </EmptyState>
  );
}
