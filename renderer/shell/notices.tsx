import { X } from "lucide-react";
import type { ReactNode } from "react";
import { SeverityIcon } from "../components/severity.tsx";
import { engine, useWorkspace } from "../engine/engine.ts";

export function Notices(): ReactNode {
  const notices = useWorkspace((state) => state.notices);
  return (
    <div className="notices">
      {notices.map(({ id, severity, message }) => (
        <div key={id} className={`notice tone-${severity}`} role="alert">
          <SeverityIcon severity={severity} />
          <p>{message}</p>
          <button
            type="button"
            className="button quiet icon"
            aria-label="Dismiss"
            onClick={() => engine.capture.dismiss(id)}
          >
            <X />
          </button>
        </div>
      ))}
    </div>
  );
}
