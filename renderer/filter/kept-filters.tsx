import { ChevronDown } from "lucide-react";
import { type ReactNode, useState } from "react";
import { createPortal } from "react-dom";
import type { SavedFilter } from "../../main/api/filters.ts";
import { MenuButton, type MenuItem } from "../components/menu.tsx";
import { NameDialog } from "../components/name-dialog.tsx";
import { engine } from "../engine/engine.ts";

const RECENT_SHOWN = 10;

const EXAMPLES: SavedFilter[] = [
  { name: "Application traffic, once each", text: "(zbee_zcl || zbee_zdp) && !message.is_copy" },
  { name: "What went wrong", text: 'transaction.outcome in {"failure", "partial", "unanswered"}' },
  { name: "Slow answers", text: "transaction.latency > 1000" },
  { name: "Retries", text: "message.is_retry" },
  { name: "Frames with a finding", text: "finding" },
  { name: "No acks, polls or link status", text: "!(wpan.frame_type == 2 || wpan.cmd == 4 || zbee_nwk.cmd.id == 8)" },
  { name: "Still encrypted", text: "frame.encrypted" },
];

interface KeptFiltersProps {
  /** What can be saved; empty if nothing. */
  text: string;
  onChoose(text: string): void;
}

/** The menu of saved and recent filters. */
export function KeptFilters({ text, onChoose }: KeptFiltersProps): ReactNode {
  const [isNaming, setNaming] = useState(false);
  const named = (filter: SavedFilter): MenuItem => ({
    label: filter.name,
    shortcut: filter.text,
    run: () => onChoose(filter.text),
  });

  const items = async (): Promise<MenuItem[]> => {
    const { saved, history } = await engine.filters.kept();
    return [
      ...saved.map(named),
      "line",
      ...history.slice(0, RECENT_SHOWN).map((filter) => ({ label: filter, run: () => onChoose(filter) })),
      "line",
      { label: "Examples", submenu: EXAMPLES.map(named) },
      { label: "Save this filter…", disabled: text === "", run: () => setNaming(true) },
      saved.length > 0 && {
        label: "Remove a saved filter",
        submenu: saved.map(({ name }) => ({ label: name, run: () => engine.filters.remove(name) })),
      },
      history.length > 0 && { label: "Clear the history", run: () => engine.filters.clearHistory() },
    ];
  };

  return (
    <>
      <MenuButton label="Saved and recent filters" className="" items={items}>
        <ChevronDown />
      </MenuButton>
      {isNaming &&
        createPortal(
          <NameDialog
            title="Save this filter"
            onName={(name) => engine.filters.save({ name, text })}
            onClose={() => setNaming(false)}
          />,
          document.body,
        )}
    </>
  );
}
