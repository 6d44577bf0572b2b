import { KeyRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Dialog } from "../components/dialog.tsx";
import { describeCommand, useCommand } from "../state/commands.ts";

export function KeysControl(): ReactNode {
  const [open, setOpen] = useState(false);
  useCommand("keys", () => setOpen(true));
  return (
    <>
      <button type="button" className="button quiet" title={describeCommand("keys")} onClick={() => setOpen(true)}>
        <KeyRound />
        Keys
      </button>
      {open && (
        <Dialog title="Keys" onClose={() => setOpen(false)}>
          <p>This panel is not built yet.</p>
        </Dialog>
      )}
    </>
  );
}
