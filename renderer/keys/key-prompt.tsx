import { Lock, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { runCommand } from "../state/commands.ts";

/** With most frames undecrypted, every view is empty, and the count in the status bar is too easily missed as the reason. */
export function KeyPrompt(): ReactNode {
  const [dismissed, setDismissed] = useState(false);
  const { opened = 0, needsKey = false } = useQuery(engine.traffic.facts).data ?? {};
  if (dismissed || !needsKey) return null;
  return (
    <div className="notice tone-warning" role="status">
      <Lock aria-hidden />
      <p>
        {opened === 0 ? "This traffic is encrypted, and no key fits." : "Most of this traffic needs another key."} Drop
        your <code>configuration.yaml</code> or coordinator backup here, or{" "}
        <button type="button" className="link" onClick={() => runCommand("keys")}>
          paste a key
        </button>
        .
      </p>
      <button type="button" className="button quiet icon" aria-label="Dismiss" onClick={() => setDismissed(true)}>
        <X />
      </button>
    </div>
  );
}
