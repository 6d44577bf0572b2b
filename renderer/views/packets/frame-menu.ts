import type { MenuItem } from "../../components/menu.tsx";
import { copyText } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { commandItem } from "../../state/commands.ts";
import { applyFilter, excludeFromFilter, narrowFilter } from "../../state/narrowing.ts";
import { useSelection } from "../../state/selection.ts";
import { writeDissectorFor } from "../dissectors/write-dissector.ts";

export function filterItems(condition: string | undefined): MenuItem[] {
  if (!condition) return [];
  return [
    { label: "Apply as filter", shortcut: condition, run: () => applyFilter(condition) },
    { label: "Add to the filter", run: () => narrowFilter(condition) },
    { label: "Exclude", run: () => excludeFromFilter(condition) },
  ];
}

/** What can be done with a frame. `column` is the one that was clicked, whose value the filter items use. */
export async function frameMenu(frame: number, column: string | undefined): Promise<MenuItem[]> {
  const filters = await engine.frame.filters(frame, column);
  const copy = async (form: "summary" | "text" | "hex" | "decrypted hex" | "json"): Promise<void> =>
    copyText(await engine.frame.copy(frame, form, useSelection.getState().secretsShown));
  return [
    ...filterItems(filters.condition),
    "line",
    ...filters.follow.map(({ label, filter }) => ({ label: `Follow ${label}`, run: () => applyFilter(filter) })),
    "line",
    commandItem("mark"),
    commandItem("comment"),
    commandItem("timeReference"),
    {
      label: "Copy the frame",
      submenu: [
        { label: "As a summary line", run: () => copy("summary") },
        { label: "As text", run: () => copy("text") },
        { label: "As hex", run: () => copy("hex") },
        filters.decrypted && { label: "As hex, decrypted", run: () => copy("decrypted hex") },
        { label: "As JSON", run: () => copy("json") },
      ],
    },
    "line",
    filters.zcl && { label: "Write a dissector", run: () => writeDissectorFor(frame) },
  ];
}
