import type { ReactNode } from "react";
import { selectFrame, showFrame } from "../state/selection.ts";

/** A click shows the frame's detail; a double click goes to it in the packet list. */
export function FrameLink({ frame, children }: { frame: number; children?: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      className="link"
      title={`Frame ${frame}`}
      onClick={(event) => {
        event.stopPropagation();
        selectFrame(frame);
      }}
      onDoubleClick={() => showFrame(frame)}
    >
      {children ?? frame}
    </button>
  );
}
