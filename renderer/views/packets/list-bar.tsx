import { Columns3, EyeOff, MessageSquareText, Palette } from "lucide-react";
import type { ReactNode } from "react";
import { counted, grouped } from "../../../dissectors/notation.ts";
import { MenuButton, type MenuItem } from "../../components/menu.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { commandItem, describeCommand, runCommand } from "../../state/commands.ts";
import { useListState } from "./list-state.ts";

export function ListBar({ columnsMenu }: { columnsMenu(): MenuItem[] }): ReactNode {
  const { layout, isBusy, routine = 0, selected = 0 } = useListState();
  const { unsaved = 0, isAtRisk, onCapture = [] } = useQuery(engine.notes.state).data ?? {};
  const hasFile = useWorkspace(({ source }) => Boolean(source?.paths.length));
  return (
    <div className="view-bar list-bar">
      <button
        type="button"
        className="button quiet"
        aria-pressed={layout?.hidesRoutine ?? false}
        title={describeCommand("hideRoutine")}
        onClick={() => runCommand("hideRoutine")}
      >
        <EyeOff />
        Hide routine
      </button>
      <output className="muted">
        {[
          isBusy && "Arranging…",
          !isBusy && routine > 0 && `${grouped(routine)} hidden`,
          selected > 1 && `${grouped(selected)} selected`,
        ]
          .filter(Boolean)
          .join(" · ")}
      </output>
      <button
        type="button"
        className="button quiet capture-comment"
        title={onCapture.join("\n") || describeCommand("commentOnCapture")}
        onClick={() => runCommand("commentOnCapture")}
      >
        <MessageSquareText />
        <span className={onCapture.length > 0 ? "truncate" : "visually-hidden"}>
          {onCapture.join(" · ") || "Comment on the capture"}
        </span>
      </button>
      <span className="spacer" />
      {unsaved > 0 && (hasFile || isAtRisk) && (
        <button type="button" className="link" title={describeCommand("save")} onClick={() => runCommand("save")}>
          Save {counted(unsaved, "comment")}
        </button>
      )}
      <MenuButton items={() => [commandItem("colourRows", layout?.isColoured), commandItem("colouringRules")]}>
        <Palette />
        Colours
      </MenuButton>
      <MenuButton items={columnsMenu}>
        <Columns3 />
        Columns
      </MenuButton>
    </div>
  );
}
