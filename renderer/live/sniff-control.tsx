import { RadioTower } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Dialog } from "../components/dialog.tsx";
import { describeCommand, useCommand } from "../state/commands.ts";

export function SniffControl(): ReactNode {
  const [open, setOpen] = useState(false);
  useCommand("sniff", () => setOpen(true));
  return (
    <>
      <button type="button" className="button quiet" title={describeCommand("sniff")} onClick={() => setOpen(true)}>
        <RadioTower />
        Sniff
      </button>
      {open && (
        <Dialog title="Sniff" onClose={() => setOpen(false)}>
          <p>This panel is not built yet.</p>
        </Dialog>
      )}
    </>
  );
}
