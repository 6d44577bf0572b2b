import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Dialog } from "../components/dialog.tsx";
import { describeCommand, useCommand } from "../state/commands.ts";

export function ExportControl(): ReactNode {
  const [open, setOpen] = useState(false);
  useCommand("export", () => setOpen(true));
  return (
    <>
      <button type="button" className="button quiet" title={describeCommand("export")} onClick={() => setOpen(true)}>
        <Download />
        Export
      </button>
      {open && (
        <Dialog title="Export" onClose={() => setOpen(false)}>
          <p>This panel is not built yet.</p>
        </Dialog>
      )}
    </>
  );
}
