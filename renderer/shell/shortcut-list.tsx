import { type ReactNode, useState } from "react";
import { COMMANDS, commandsOf, MENUS, type MenuName } from "../../main/desktop/commands.ts";
import { Dialog } from "../components/dialog.tsx";
import { shortcutsOf, useCommand } from "../state/commands.ts";

const IN_PANES = [
  ["Move in a list or tree", "↑ ↓ PgUp PgDn"],
  ["Fold or unfold a branch", "← →"],
  ["Fold or unfold all", "Ctrl+← →"],
  ["Actions on a row or field", "Shift+F10"],
  ["Move the strip's time span", "← →"],
  ["Zoom it, or clear it", "+ − Esc"],
  ["Step through a series", "← →"],
  ["Zoom to it, or pan", "F, Shift+← →"],
];

export function ShortcutList(): ReactNode {
  const [open, setOpen] = useState(false);
  useCommand("shortcuts", () => setOpen(true));
  if (!open) return null;

  const sections = (Object.keys(MENUS) as MenuName[]).map((title) => ({
    title: title as string,
    lines: commandsOf(title).map((id) => [COMMANDS[id].label.replace("…", ""), shortcutsOf(id).join(", ")]),
  }));
  return (
    <Dialog title="Keyboard shortcuts" width={1080} onClose={() => setOpen(false)}>
      <div className="shortcut-list">
        {[...sections, { title: "In the panes", lines: IN_PANES }].map(({ title, lines }) => (
          <section key={title}>
            <h3>{title}</h3>
            {lines
              .filter(([, keys]) => keys !== "")
              .map(([label, keys]) => (
                <p key={label}>
                  {label} <kbd>{keys}</kbd>
                </p>
              ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
