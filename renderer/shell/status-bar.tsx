import { Lock, LockOpen } from "lucide-react";
import type { ReactNode } from "react";
import { grouped } from "../../dissectors/notation.ts";
import type { Progress } from "../../main/workspace/state.ts";
import { durationText } from "../components/time-axis.ts";
import { engine, useWorkspace } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { LiveStatus } from "../live/live-status.tsx";
import { runCommand } from "../state/commands.ts";
import { useIsNarrowed } from "../state/narrowing.ts";

const TASKS = { reading: "Reading", analysing: "Analysing", filtering: "Filtering" };
const MAX_CHANNELS_LISTED = 4;

export function StatusBar(): ReactNode {
  const source = useWorkspace((state) => state.source);
  const progress = useWorkspace((state) => state.progress);
  return (
    <footer className="status-bar" aria-busy={progress !== undefined}>
      {source ? <CaptureFacts /> : <span>No capture is open</span>}
      <LiveStatus />
      <span className="spacer" />
      {progress && <ProgressReport progress={progress} />}
      <span className="truncate" title={source?.paths.join("\n")}>
        {source?.name}
      </span>
    </footer>
  );
}

function CaptureFacts(): ReactNode {
  const { frames, shown, extent } = useWorkspace();
  const narrowed = useIsNarrowed();
  const facts = useQuery(engine.traffic.facts).data;
  const { zcl = 0, opened = 0, undecrypted = 0, marked = 0, channels = [], needsKey, hidesNetworks } = facts ?? {};
  return (
    <>
      <span>
        {(narrowed || (shown < frames && hidesNetworks)) && `${grouped(shown)} of `}
        {grouped(frames)} {frames === 1 ? "frame" : "frames"}
      </span>
      {extent && <span>{durationText(extent.to - extent.from)}</span>}
      {zcl > 0 && <span>{grouped(zcl)} ZCL</span>}
      {opened + undecrypted > 0 && (
        <button
          type="button"
          className={`status-item ${needsKey ? "tone-warning" : ""}`}
          title="Keys"
          onClick={() => runCommand("keys")}
        >
          {undecrypted ? <Lock /> : <LockOpen />}
          {undecrypted ? `${grouped(undecrypted)} still encrypted` : "all decrypted"}
        </button>
      )}
      {channels.length > MAX_CHANNELS_LISTED && <span>{channels.length} channels</span>}
      {channels.length > 0 && channels.length <= MAX_CHANNELS_LISTED && (
        <span>
          {channels.length > 1 ? "channels" : "channel"} {channels.join(", ")}
        </span>
      )}
      {marked > 0 && <span>{grouped(marked)} marked</span>}
    </>
  );
}

function ProgressReport({ progress: { task, done } }: { progress: Progress }): ReactNode {
  return (
    <span className="status-item">
      {TASKS[task]}
      <progress aria-label={TASKS[task]} value={done} />
      {task !== "analysing" && (
        <button type="button" className="link" onClick={() => engine.capture.cancel()}>
          Cancel
        </button>
      )}
    </span>
  );
}
