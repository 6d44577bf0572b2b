import type { ReactNode } from "react";
import type { FrameDetail } from "../../main/api/packets/frame.ts";
import { COMMANDS } from "../../main/desktop/commands.ts";
import { FrameLink } from "../components/frame-link.tsx";
import { SeverityIcon } from "../components/severity.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { clearNarrowing } from "../state/narrowing.ts";
import { showFrame, useSelection } from "../state/selection.ts";

/** The way back from a frame: to its transaction, to its findings, and to its row in the packet list. */
export function FrameLinks({ detail: { frame, links } }: { detail: FrameDetail }): ReactNode {
  const view = useSelection((selection) => selection.view);
  const row = useQuery(engine.packets.rowOf, frame);
  const hidden = row.data === -1 && !row.stale;
  if (links.length === 0 && !hidden && view === "packets") return null;
  return (
    <div className="frame-links">
      {hidden && (
        <p className="muted">
          The filter or time span hides frame {frame}.{" "}
          <button type="button" className="link" onClick={clearNarrowing}>
            Show everything
          </button>
        </p>
      )}
      {!hidden && view !== "packets" && (
        <button type="button" className="link" onClick={() => showFrame(frame)}>
          Show frame {frame} in the packet list
        </button>
      )}
      {links.map(({ view, at, tone, title, text, frames }) => (
        <div key={`${title} ${at}`} className="frame-link-row">
          <SeverityIcon severity={tone} />
          <p className="muted">
            {view && (
              <button
                type="button"
                className="link"
                title={`Show it in ${COMMANDS[view].label}`}
                onClick={() => showFrame(at ?? frame, view)}
              >
                {title}
              </button>
            )}{" "}
            {text}
            {frames.map(({ label, frame }) => (
              <span key={frame}>
                {view && " · "}
                {label}&nbsp;
                <FrameLink frame={frame} />
              </span>
            ))}
          </p>
        </div>
      ))}
    </div>
  );
}
