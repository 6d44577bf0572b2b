import { type ColouringRule, DEFAULT_RULES, type ListLayout } from "../../storage/packet-list.ts";
import type { ApiContext } from "../context.ts";
import type { Sort } from "../page.ts";

export interface ListState {
  layout: ListLayout;
  sort: Sort | undefined;
  /** True until the rows follow the sort and the switch for routine frames. */
  isBusy: boolean;
  /** How many frames that switch hides. */
  routine: number;
  selected: number;
}

/** How a click or a key changes the selection. A range runs from the anchor. */
export type SelectionChange = "toggle" | "range" | "further range";

export interface ListApi {
  state(): ListState;
  defaultRules(): ColouringRule[];
  change(change: Partial<ListLayout>): Promise<void>;
  sort(sort: Sort | undefined): Promise<void>;
  /** `anchor` is the frame that was last chosen without Shift. */
  select(change: SelectionChange, frame: number, anchor: number | undefined): void;
  selectAll(): void;
  clearSelection(): void;
}

export function listApi({ workspace, listing, layout }: ApiContext): ListApi {
  const selectRows = (first: number, last: number): void => {
    for (let row = first; row <= last; row++) listing.selected.add(listing.frameAt(row));
    workspace.tellNow();
  };
  return {
    state: () => ({
      layout: layout.current,
      sort: listing.options.sort,
      isBusy: listing.isBusy,
      routine: layout.current.hidesRoutine ? Math.max(0, workspace.shown.count - listing.count) : 0,
      selected: listing.selectedCount,
    }),

    defaultRules: () => DEFAULT_RULES,

    async change(change): Promise<void> {
      layout.change(change);
      if (change.hidesRoutine === undefined) workspace.tellNow();
      else await listing.change({ hidesRoutine: change.hidesRoutine });
    },

    sort: (sort) => listing.change({ sort }),

    select(change, frame, anchor): void {
      const row = listing.rowOf(frame);
      const anchorRow = anchor === undefined ? -1 : listing.rowOf(anchor);
      if (row < 0) return;
      if (change === "range") listing.selected = new Set();
      const { selected } = listing;
      if (change !== "range" && selected.size === 0 && anchorRow >= 0) selected.add(listing.frameAt(anchorRow));
      if (change === "toggle" && selected.delete(frame)) workspace.tellNow();
      else if (change === "toggle" || anchorRow < 0) selectRows(row, row);
      else selectRows(Math.min(row, anchorRow), Math.max(row, anchorRow));
    },

    selectAll: () => selectRows(0, listing.count - 1),

    clearSelection(): void {
      if (listing.selected.size === 0) return;
      listing.selected = new Set();
      workspace.tellNow();
    },
  };
}
