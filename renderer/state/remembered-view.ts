import { useEffect } from "react";
import { MENUS } from "../../main/desktop/commands.ts";
import { engine, useWorkspace } from "../engine/engine.ts";
import { onViewChosen, useSelection, type ViewId } from "./selection.ts";

/** The capture whose view has been restored or chosen. */
let settledFor: number | undefined;

onViewChosen((view) => {
  settledFor = useWorkspace.getState().source?.id;
  void engine.notes.setView(view);
});

/** Shows the view that the open capture was left in, unless the user has been quicker. */
export function useRememberedView(view: string | undefined): void {
  useEffect(() => {
    const id = useWorkspace.getState().source?.id;
    // A later version may have stored a view that this one lacks.
    if (view === undefined || id === settledFor || !Object.hasOwn(MENUS.View, view)) return;
    settledFor = id;
    useSelection.setState({ view: view as ViewId });
  }, [view]);
}
