import { type KeyboardEvent, type RefCallback, useCallback, useEffect, useLayoutEffect, useRef } from "react";
import { type Size, useSize } from "../use-size.ts";
import { useVirtualScroll, type VirtualScroll } from "./use-virtual-scroll.ts";

/** Rows of any number, and a cursor among them. */
export interface RowSource<Row> {
  count: number;
  /** Undefined for a row that is still on its way. */
  rowAt(index: number): Row | undefined;
  /** The selected row, which is brought into sight when it changes; -1 for none. */
  cursor: number;
  onCursor(index: number): void;
  onVisible?(first: number, count: number): void;
}

export interface RowLayout {
  rowHeight: number;
  headerHeight: number;
  /** Stays at the last row as rows are added, until the user scrolls away. */
  follow?: boolean;
}

export interface RowWindow {
  /** For the element that scrolls. */
  ref: RefCallback<HTMLDivElement>;
  size: Size;
  scroll: VirtualScroll;
  /** The rows in sight, and by how many pixels the first is scrolled under the header. */
  indexes: number[];
  offset: number;
  /** It would follow new rows, but the user has scrolled away. */
  isBehind: boolean;
  /** Moves the cursor, if the key is one that does. */
  step(key: string): boolean;
}

/** Which rows are in sight in an element that scrolls, and the keys that move among them. */
export function useRowWindow(source: RowSource<unknown>, layout: RowLayout): RowWindow {
  const { count, cursor, onCursor, onVisible } = source;
  const { rowHeight, headerHeight, follow = false } = layout;
  const scroller = useRef<HTMLDivElement>(null);
  const [measure, size] = useSize<HTMLDivElement>();
  const ref = useCallback(
    (element: HTMLDivElement | null) => {
      scroller.current = element;
      return measure(element);
    },
    [measure],
  );
  const scroll = useVirtualScroll(scroller, headerHeight + count * rowHeight, size.height, follow);
  const bodyHeight = Math.max(0, size.height - headerHeight);
  const first = Math.floor(scroll.top / rowHeight);
  const fitting = Math.ceil(bodyHeight / rowHeight) + 1;
  const indexes = Array.from({ length: Math.max(0, Math.min(fitting, count - first)) }, (_, offset) => first + offset);

  useEffect(() => onVisible?.(first, fitting), [onVisible, first, fitting]);

  const reveal = (index: number): void => {
    const above = scroll.top - index * rowHeight;
    const below = rowHeight - above - bodyHeight;
    // A step stays at the edge; a jump shows what is around.
    if (Math.max(above, below) > 2 * rowHeight) scroll.scrollTo(index * rowHeight - bodyHeight / 2);
    else if (above > 0) scroll.scrollTo(scroll.top - above);
    else if (below > 0) scroll.scrollTo(scroll.top + below);
  };
  const revealed = useRef({ cursor: -1, bodyHeight: 0 });
  // The cursor comes to a key's row later. To reveal it again then would stop a list that follows its growing end.
  const steppedTo = useRef(-1);
  useLayoutEffect(() => {
    if (bodyHeight === 0 || cursor >= count) return;
    const before = revealed.current;
    revealed.current = { cursor, bodyHeight };
    // Selecting a row may open a pane over it.
    const y = cursor * rowHeight - scroll.top;
    const isNewlyCovered = y + rowHeight > bodyHeight && y < before.bodyHeight && bodyHeight < before.bodyHeight;
    const isNew = cursor !== before.cursor && cursor !== steppedTo.current;
    if (cursor !== before.cursor) steppedTo.current = -1;
    if (cursor >= 0 && (isNew || isNewlyCovered)) reveal(cursor);
  });

  const step = (key: string): boolean => {
    const from = cursor >= 0 ? cursor : first - 1;
    const page = Math.max(1, fitting - 3);
    const targets: Record<string, number> = {
      ArrowDown: from + 1,
      ArrowUp: from - 1,
      PageDown: from + page,
      PageUp: from - page,
      End: count,
      Home: 0,
    };
    if (!(key in targets) || count === 0) return false;
    const to = Math.max(0, Math.min(count - 1, targets[key]));
    reveal(to);
    steppedTo.current = to;
    onCursor(to);
    return true;
  };

  const offset = Math.round(scroll.top % rowHeight);
  return { ref, size, scroll, indexes, offset, isBehind: follow && first + fitting < count, step };
}

/** Meant for the rows themselves: not for a button among them, and no shortcut of the window. */
export const isRowKey = (event: KeyboardEvent): boolean =>
  event.target === event.currentTarget && !event.ctrlKey && !event.metaKey && !event.altKey;

export const isMenuKey = ({ key, shiftKey }: KeyboardEvent): boolean =>
  key === "ContextMenu" || (key === "F10" && shiftKey);
