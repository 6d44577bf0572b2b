import { KeyRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { describeCommand, useCommand } from "../state/commands.ts";
import { KeysPanel } from "./keys-panel.tsx";

export function KeysControl(): ReactNode {
  const [open, setOpen] = useState(false);
  const { data: count = 0 } = useQuery(engine.keys.count);
  useCommand("keys", () => setOpen(true));
  return (
    <>
      <button type="button" className="button quiet" title={describeCommand("keys")} onClick={() => setOpen(true)}>
        <KeyRound />
        Keys
        {count > 0 && <span className="count">{count}</span>}
      </button>
      {open && <KeysPanel onClose={() => setOpen(false)} />}
    </>
  );
}
