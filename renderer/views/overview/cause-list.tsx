import type { ReactNode } from "react";
import { grouped } from "../../../captures/counts.ts";
import type { CauseRow } from "../../../main/api/overview/overview.ts";
import { SeverityIcon } from "../../components/severity.tsx";
import { showFrame } from "../../state/selection.ts";
import { useMomentText } from "../../state/time-format.ts";
import "./cause-list.css";

/** Among more, the worst would push the others out of sight if it began open. */
const FEW_CAUSES = 3;

/** Causes, each folded to its headline. */
export function CauseList({ causes }: { causes: CauseRow[] }): ReactNode {
  const timeText = useMomentText();
  return (
    <ul className="causes" aria-label="Causes">
      {causes.map(({ key, severity, headline, frame, time, what, advice, evidence, symptoms }, index) => {
        const explained = symptoms.reduce((sum, { count }) => sum + count, 0);
        return (
          <li key={key}>
            <details open={index === 0 && causes.length <= FEW_CAUSES}>
              <summary>
                <SeverityIcon severity={severity} />
                <span className="cause-headline">{headline}</span>
                {explained > 0 && <span className="muted">explains {grouped(explained)}</span>}
              </summary>
              <div className="cause-body">
                <p>
                  {what} {advice}
                </p>
                <p className="muted">
                  {evidence}{" "}
                  <button type="button" className="link" onClick={() => showFrame(frame, "findings")}>
                    See the frames, at {timeText(time)}
                  </button>
                </p>
                {symptoms.length > 0 && (
                  <ul aria-label="What it explains">
                    {symptoms.map(({ title, count, devices, frame }) => (
                      <li key={title}>
                        <button type="button" className="link" onClick={() => showFrame(frame, "findings")}>
                          {grouped(count)} × {title}
                        </button>{" "}
                        <span className="muted">{devices}</span>
                      </li>
                    ))}
                  </ul>
                )}
              </div>
            </details>
          </li>
        );
      })}
    </ul>
  );
}
