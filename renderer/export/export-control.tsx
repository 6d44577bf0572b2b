import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useWorkspace } from "../engine/engine.ts";
import { describeCommand, useCommand } from "../state/commands.ts";
import { ExportDialog } from "./export-dialog.tsx";

export function ExportControl(): ReactNode {
  const [open, setOpen] = useState(false);
  const hasFrames = useWorkspace((state) => state.frames > 0);
  useCommand("export", hasFrames ? () => setOpen(true) : undefined);
  return (
    <>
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
      {open && hasFrames && <ExportDialog onClose={() => setOpen(false)} />}
    </>
  );
}
