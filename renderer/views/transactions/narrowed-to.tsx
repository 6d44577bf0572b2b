import { X } from "lucide-react";
import type { ReactNode } from "react";

/** Says what a click on a row has narrowed the view to, and undoes that. */
export function NarrowedTo({ text, onClear }: { text: string; onClear(): void }): ReactNode {
  return (
    <button type="button" className="button narrowed-to" title="Show all again" onClick={onClear}>
      <span className="truncate">Only {text}</span>
      <X />
    </button>
  );
}
