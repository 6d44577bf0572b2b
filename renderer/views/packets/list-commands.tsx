import { type ReactNode, useState } from "react";
import { toast } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useCommands } from "../../state/commands.ts";
import { useLeaveGuard } from "../../state/leaving.ts";
import { useRememberedView } from "../../state/remembered-view.ts";
import { useSelection } from "../../state/selection.ts";
import { ColouringDialog } from "./colouring-dialog.tsx";
import { FieldColumnDialog } from "./column-menu.tsx";
import { askAboutNotes, CommentDialog, editComments, WHOLE_CAPTURE } from "./comments.tsx";
import { useFollowListState, useListState } from "./list-state.ts";

/** The commands and dialogs for comments and for the packet list's looks, in whichever view. */
export function ListCommands(): ReactNode {
  const [isEditingRules, setEditingRules] = useState(false);
  const notes = useQuery(engine.notes.state).data;
  const layout = useListState((state) => state.layout);
  useFollowListState();
  useRememberedView(notes?.view);
  useLeaveGuard(notes?.isAtRisk ?? false, askAboutNotes);
  useCommands({
    comment() {
      const { frame } = useSelection.getState();
      return frame ? editComments(frame) : toast("Select a frame first.");
    },
    commentOnCapture: () => editComments(WHOLE_CAPTURE),
    hideRoutine: layout && (() => engine.list.change({ hidesRoutine: !layout.hidesRoutine })),
    colourRows: layout && (() => engine.list.change({ isColoured: !layout.isColoured })),
    colouringRules: () => setEditingRules(true),
  });
  return (
    <>
      <CommentDialog />
      <FieldColumnDialog />
      {isEditingRules && <ColouringDialog onClose={() => setEditingRules(false)} />}
    </>
  );
}
