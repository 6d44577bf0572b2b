import { Unplug } from "lucide-react";
import type { ReactNode } from "react";
import { counted, grouped } from "../../dissectors/notation.ts";
import { sizeText, useLive } from "./live-capture.ts";
import { RecoveryReminder } from "./recovered-captures.tsx";

/** In the status bar, after the count of frames. */
export function LiveStatus(): ReactNode {
  const capture = useLive()?.capture;
  if (!capture) return <RecoveryReminder />;
  const { phase, description, bytes, badFcs, skippedBytes, losses } = capture.status;
  return (
    <>
      <span title="All that came from the sniffer">{sizeText(bytes)} received</span>
      <span title="Frames damaged in the air">{grouped(badFcs)} bad FCS</span>
      <span className={skippedBytes > 0 ? "tone-warning" : undefined} title="Bytes damaged on the way from the sniffer">
        {counted(skippedBytes, "byte")} skipped
      </span>
      {losses > 0 && (
        <span className="tone-warning" title="The stick overflowed, restarted or was away. The findings allow for it">
          frames lost in {counted(losses, "place")}
        </span>
      )}
      {phase === "listening" && (
        <span className="status-item tone-success" title={description}>
          <span className="live-dot" />
          listening
        </span>
      )}
      {phase === "unplugged" && (
        <span className="status-item tone-warning">
          <Unplug />
          unplugged, waiting
        </span>
      )}
      {phase === "stopped" && <span>{capture.unsaved > 0 ? "stopped, not saved" : "stopped"}</span>}
    </>
  );
}
