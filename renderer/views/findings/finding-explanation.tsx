import { Ellipsis } from "lucide-react";
import type { ReactNode } from "react";
import { counted } from "../../../captures/counts.ts";
import { grouped } from "../../../dissectors/notation.ts";
import type { LocatedFinding } from "../../../main/api/findings/findings.ts";
import { FrameLink } from "../../components/frame-link.tsx";
import { MenuButton } from "../../components/menu.tsx";
import { SeverityBadge } from "../../components/severity.tsx";
import { showFrame, useSelection } from "../../state/selection.ts";
import { useMomentText } from "../../state/time-format.ts";
import { findingMenu } from "./finding-columns.tsx";

interface FindingExplanationProps {
  located: LocatedFinding;
  onCited(frame: number): void;
}

export function FindingExplanation({ located, onCited }: FindingExplanationProps): ReactNode {
  const { finding, occurrence, count, frames, uncited } = located;
  const { kind, severity, message, evidence, causeFrame } = finding;
  const selected = useSelection((selection) => selection.frame);
  const timeText = useMomentText();
  return (
    <article className="finding" aria-label={kind.title}>
      <header>
        <SeverityBadge severity={severity} />
        <h2>{kind.title}</h2>
        <code className="muted truncate">{kind.code}</code>
        <span className="spacer" />
        {count > 1 && (
          <span className="muted">
            {grouped(occurrence + 1)} of {grouped(count)}
          </span>
        )}
        <MenuButton label="Actions on this finding" className="button quiet icon" items={() => findingMenu(finding)}>
          <Ellipsis />
        </MenuButton>
      </header>
      <div className="finding-body">
        <div>
          <p className="finding-message">{message}</p>
          <h3>Evidence</h3>
          <p>{evidence}</p>
          <ol className="finding-frames" aria-label="Its frames">
            {frames.map(({ frame, time, summary, copy, retries }) => (
              <li key={frame}>
                <button
                  type="button"
                  title={summary}
                  aria-current={frame === selected}
                  onClick={() => onCited(frame)}
                  onDoubleClick={() => showFrame(frame)}
                >
                  <span className="link">{frame}</span>
                  <span className="muted">{timeText(time)}</span>
                  <span className="truncate">
                    {summary}
                    {copy && <span className="muted"> · {copy}</span>}
                    {retries > 0 && <span className="muted"> · and {counted(retries, "retry", "retries")}</span>}
                  </span>
                </button>
              </li>
            ))}
          </ol>
          {uncited > 0 && <p className="muted">and {grouped(uncited)} more</p>}
        </div>
        <div>
          {causeFrame === undefined ? (
            <>
              <h3>What to try</h3>
              <p>{kind.cure}</p>
              <h3>About this finding</h3>
              <p>{kind.cause}</p>
            </>
          ) : (
            <>
              <h3>What to try</h3>
              <p>
                Mend what it follows from: <FrameLink frame={causeFrame}>the finding at frame {causeFrame}</FrameLink>.
              </p>
            </>
          )}
        </div>
      </div>
    </article>
  );
}
