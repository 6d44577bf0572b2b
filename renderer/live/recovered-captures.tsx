import { History } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Leftover } from "../../main/live/journal.ts";
import { ask, Dialog } from "../components/dialog.tsx";
import { durationText } from "../components/time-axis.ts";
import { engine, useWorkspace } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { captureName, saveFromEngine } from "../files/save-file.ts";
import { sizeText } from "./live-capture.ts";
import "./live.css";

const startText = ({ startedAt }: Leftover): string =>
  new Date(startedAt * 1000).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

async function discard(leftover: Leftover): Promise<void> {
  const message = `The frames heard from ${startText(leftover)} on will be deleted.`;
  if (await ask("Discard this capture?", message, ["Discard"])) await engine.live.discardLeftover(leftover.name);
}

/** On the start screen: frames that a run which crashed left on disk. */
export function RecoveredCaptures({ onOpen }: { onOpen?(): void }): ReactNode {
  const leftovers = useQuery(engine.live.leftovers).data;
  if (!leftovers?.length) return null;
  return (
    <section className="leftovers" aria-label="Recovered captures">
      <h2>zigscope ended before {leftovers.length === 1 ? "this capture was" : "these captures were"} saved</h2>
      {leftovers.map((leftover) => (
        <div key={leftover.name} className="sniff-row">
          <History />
          <span className="truncate spacer">
            {startText(leftover)} · {durationText(Math.max(1, Math.round(leftover.endedAt - leftover.startedAt)))} ·{" "}
            {sizeText(leftover.bytes)}
          </span>
          <button type="button" className="button" onClick={() => discard(leftover)}>
            Discard
          </button>
          <button
            type="button"
            className="button"
            onClick={() =>
              saveFromEngine(captureName(leftover.startedAt), (path) => engine.live.saveLeftover(leftover.name, path))
            }
          >
            Save…
          </button>
          <button
            type="button"
            className="button primary"
            onClick={() => {
              onOpen?.();
              return engine.live.openLeftover(leftover.name);
            }}
          >
            Open
          </button>
        </div>
      ))}
    </section>
  );
}

/** The same offer in the status bar, for when a capture is open in place of the start screen. */
export function RecoveryReminder(): ReactNode {
  const [open, setOpen] = useState(false);
  const hasCapture = useWorkspace((state) => state.source !== undefined);
  const count = useQuery(engine.live.leftovers).data?.length;
  if (!hasCapture || !count) return null;
  return (
    <>
      <button type="button" className="status-item tone-warning" onClick={() => setOpen(true)}>
        <History />
        {count === 1 ? "a recovered capture is" : `${count} recovered captures are`} not saved
      </button>
      {open && (
        <Dialog title="Recovered captures" onClose={() => setOpen(false)} width={560}>
          <RecoveredCaptures onOpen={() => setOpen(false)} />
        </Dialog>
      )}
    </>
  );
}
