import { FileDown } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { EmptyState } from "../components/empty-state.tsx";
import { enginePathsOf } from "../files/choose-files.ts";
import { openFiles } from "../files/open-files.ts";

/** The whole window takes dropped files. */
export function DropZone(): ReactNode {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => unknown): void =>
      window.addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          event.stopPropagation();
          handle(event);
        },
        // Before an editor under the pointer takes the file as text.
        { signal: listening.signal, capture: true },
      );
    on("dragover", () => setHovering(true));
    on("dragleave", (event) => event.relatedTarget === null && setHovering(false));
    on("drop", async (event) => {
      setHovering(false);
      await openFiles(await enginePathsOf([...(event.dataTransfer?.files ?? [])]));
    });
    return () => listening.abort();
  }, []);
  if (!hovering) return null;
  return (
    <div className="drop-zone">
      <EmptyState icon={FileDown} title="Drop to open">
        A capture, a log, a file that holds keys, or a dissector.
      </EmptyState>
    </div>
  );
}
