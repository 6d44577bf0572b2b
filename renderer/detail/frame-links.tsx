import { MessageSquareText, Square } from "lucide-react";
import type { ReactNode } from "react";
import type { FrameDetail } from "../../main/api/packets/frame.ts";
import { COMMANDS } from "../../main/desktop/commands.ts";
import { FrameLink } from "../components/frame-link.tsx";
import { SeverityIcon } from "../components/severity.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { runCommand } from "../state/commands.ts";
import { clearNarrowing } from "../state/narrowing.ts";
import { showFrame, useSelection } from "../state/selection.ts";
import { editComments } from "../views/packets/comments.tsx";

/** The way back from a frame: to its transaction, to its findings, and to its row in the packet list. */
export function FrameLinks({ detail: { frame, links, comments, rule, isShown } }: { detail: FrameDetail }): ReactNode {
  const view = useSelection((selection) => selection.view);
  const row = useQuery(engine.packets.rowOf, frame);
  const hidden = row.data === -1 && !row.stale;
  if (links.length + comments.length === 0 && !rule && !hidden && view === "packets") return null;
  return (
    <div className="frame-links">
      {hidden && isShown && (
        <p className="muted">
          Frame {frame} is hidden as routine.{" "}
          <button type="button" className="link" onClick={() => engine.list.change({ hidesRoutine: false })}>
            Show routine frames
          </button>
        </p>
      )}
      {hidden && !isShown && (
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
      {comments.length > 0 && (
        <div className="frame-link-row">
          <MessageSquareText role="img" aria-label="Comment" />
          <p className="frame-comment">
            <bdi>{comments.join("\n")}</bdi>{" "}
            <button type="button" className="link" aria-label="Edit the comment" onClick={() => editComments(frame)}>
              Edit
            </button>
          </p>
        </div>
      )}
      {rule && view === "packets" && (
        <div className={`frame-link-row colour-${rule.colour}`}>
          <Square className="rule-colour" aria-hidden />
          <p className="muted">
            Coloured as{" "}
            <button type="button" className="link" title={rule.filter} onClick={() => runCommand("colouringRules")}>
              {rule.name}
            </button>
          </p>
        </div>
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
