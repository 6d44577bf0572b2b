import { Download, FileText } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useWorkspace } from "../engine/engine.ts";
import { describeCommand, useCommand } from "../state/commands.ts";
import { useSelection } from "../state/selection.ts";
import { ExportDialog } from "./export-dialog.tsx";
import { openSummaryDialog, SummaryDialog, useSummaryRequest } from "./summary-dialog.tsx";

/** The device whose page is in front. */
function deviceInView(): number | undefined {
  const { view, device } = useSelection.getState();
  return view === "devices" ? device : undefined;
}

export function ExportControl(): ReactNode {
  const [open, setOpen] = useState(false);
  const hasFrames = useWorkspace((state) => state.frames > 0);
  useCommand("export", hasFrames ? () => setOpen(true) : undefined);
  const { request } = useSummaryRequest();
  const summarise = (): void => openSummaryDialog(deviceInView());
  useCommand("summary", hasFrames ? summarise : undefined);
  return (
    <>
      <button
        type="button"
        className="button quiet"
        title={describeCommand("summary")}
        disabled={!hasFrames}
        onClick={summarise}
      >
        <FileText />
        Summary
      </button>
      <button
        type="button"
        className="button quiet"
        title={describeCommand("export")}
        disabled={!hasFrames}
        onClick={() => setOpen(true)}
      >
        <Download />
        Export
      </button>
      {open && hasFrames && <ExportDialog device={deviceInView()} onClose={() => setOpen(false)} />}
      {request && hasFrames && <SummaryDialog {...request} />}
    </>
  );
}
