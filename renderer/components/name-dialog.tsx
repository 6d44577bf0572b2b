import { type ReactNode, useId, useState } from "react";
import { Dialog } from "./dialog.tsx";

interface NameDialogProps {
  title: string;
  initial?: string;
  onName(name: string): unknown;
  onClose(): void;
}

/** Asks for a name. */
export function NameDialog({ title, initial = "", onName, onClose }: NameDialogProps): ReactNode {
  const [name, setName] = useState(initial);
  const form = useId();
  const footer = (
    <button type="submit" form={form} className="button primary" disabled={name.trim() === ""}>
      Save
    </button>
  );
  return (
    <Dialog title={title} onClose={onClose} footer={footer} width={360}>
      <form
        id={form}
        style={{ display: "grid" }}
        onSubmit={(event) => {
          event.preventDefault();
          onClose();
          onName(name.trim());
        }}
      >
        <input className="input" aria-label="Name" value={name} onChange={(event) => setName(event.target.value)} />
      </form>
    </Dialog>
  );
}
