// Ranges and sets of rows. The engine holds them, since a range may have a million. The cursor stays the one frame that
// every view shares, and moving it in any other way ends the selection.
import type { KeyboardEvent, MouseEvent } from "react";
import type { PacketRow } from "../../../main/api/packets/packets.ts";
import { engine } from "../../engine/engine.ts";
import { selectFrame, useSelection } from "../../state/selection.ts";

const MENU_BUTTON = 2;

let gesture = { extends: false, toggles: false, opensMenu: false };
let anchor: number | undefined;
let isKeeping = false;

useSelection.subscribe((now, before) => {
  if (now.frame === before.frame || isKeeping) return;
  anchor = now.frame;
  void engine.list.clearSelection();
});

/** For an element around the grid: notes which keys and button the next `selectRow` comes from. */
export const selectionHandlers = {
  onPointerDownCapture({ shiftKey, ctrlKey, metaKey, button }: MouseEvent): void {
    const opensMenu = button === MENU_BUTTON;
    gesture = { extends: shiftKey && !opensMenu, toggles: (ctrlKey || metaKey) && !opensMenu, opensMenu };
  },
  onKeyDownCapture(event: KeyboardEvent): void {
    gesture = { extends: event.shiftKey, toggles: false, opensMenu: false };
    if ((event.target as Element).role !== "grid") return;
    if (event.key === "Escape") void engine.list.clearSelection();
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyA") {
      event.preventDefault();
      void engine.list.selectAll();
    }
  },
};

export function selectRow({ frame, selected }: PacketRow): void {
  if (gesture.extends) void engine.list.select(gesture.toggles ? "further range" : "range", frame, anchor);
  else if (gesture.toggles) void engine.list.select("toggle", frame, anchor);
  else if (!(gesture.opensMenu && selected)) void engine.list.clearSelection();
  if (!gesture.extends || anchor === undefined) anchor = frame;
  isKeeping = true;
  selectFrame(frame);
  isKeeping = false;
}
