import { CircleCheck, Info, OctagonAlert, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Severity } from "../../dissectors/problem.ts";
import "./severity.css";

/** Each has a shape as well as a colour. */
export type Tone = Severity | "success";

const ICONS = { error: OctagonAlert, warning: TriangleAlert, note: Info, success: CircleCheck };

export function SeverityIcon({ severity }: { severity: Tone }): ReactNode {
  const Icon = ICONS[severity];
  return <Icon className={`tone-${severity}`} role="img" aria-label={severity} />;
}

/** With no children it says its severity. */
export function SeverityBadge({ severity, children }: { severity: Tone; children?: ReactNode }): ReactNode {
  const Icon = ICONS[severity];
  return (
    <span className={`badge tone-${severity}`}>
      <Icon aria-hidden />
      {children ?? severity}
    </span>
  );
}
