// biome-ignore-all lint/a11y/useSemanticElements: a <table> cannot scroll through millions of rows
// biome-ignore-all lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the grid holds the focus and takes the keys

import { ArrowDownToLine } from "lucide-react";
import {
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useCallback,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { type MenuItem, openMenu } from "../menu.tsx";
import { useSize } from "../use-size.ts";
import type { Column } from "./column.ts";
import { GridHeader, type HeaderProps } from "./grid-header.tsx";
import { useVirtualScroll } from "./use-virtual-scroll.ts";
import "./grid.css";

const ROW_HEIGHT = 22;
const HEADER_HEIGHT = 25;

/** What the two kinds of table have in common. */
export interface RowProps<Row> extends HeaderProps<Row> {
  /** Read out by screen readers, and how tests find it. */
  label: string;
  /** On a double click or Enter. */
  onActivate?(row: Row): void;
  /** `column` is undefined when the keyboard opened the menu. */
  menu?(row: Row, column: Column<Row> | undefined): MenuItem[] | Promise<MenuItem[]>;
  rowClass?(row: Row): string | undefined;
  /** Stays at the last row as rows are added, until the user scrolls away. */
  follow?: boolean;
}

interface GridProps<Row> extends RowProps<Row> {
  count: number;
  /** Undefined for a row that is still on its way. */
  rowAt(index: number): Row | undefined;
  /** The selected row, which is brought into sight when it changes; -1 for none. */
  cursor: number;
  onCursor(index: number): void;
  onVisible?(first: number, count: number): void;
}

/** Draws only the rows in sight. Views use it through `Table` or `EngineTable`. */
export function Grid<Row>(props: GridProps<Row>): ReactNode {
  const {
    label,
    columns,
    count,
    rowAt,
    cursor,
    onCursor,
    onVisible,
    onActivate,
    menu,
    rowClass,
    follow = false,
  } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [measure, size] = useSize<HTMLDivElement>();
  const attach = useCallback(
    (element: HTMLDivElement | null) => {
      scroller.current = element;
      return measure(element);
    },
    [measure],
  );
  const [widths, setWidths] = useState<Record<string, number>>({});
  const scroll = useVirtualScroll(scroller, HEADER_HEIGHT + count * ROW_HEIGHT, size.height, follow);
  const bodyHeight = Math.max(0, size.height - HEADER_HEIGHT);
  const first = Math.floor(scroll.top / ROW_HEIGHT);
  const fitting = Math.ceil(bodyHeight / ROW_HEIGHT) + 1;
  const indexes = Array.from({ length: Math.max(0, Math.min(fitting, count - first)) }, (_, offset) => first + offset);

  useEffect(() => onVisible?.(first, fitting), [onVisible, first, fitting]);

  const reveal = (index: number): void => {
    const above = scroll.top - index * ROW_HEIGHT;
    const below = ROW_HEIGHT - above - bodyHeight;
    // A step stays at the edge; a jump shows what is around.
    if (Math.max(above, below) > 2 * ROW_HEIGHT) scroll.scrollTo(index * ROW_HEIGHT - bodyHeight / 2);
    else if (above > 0) scroll.scrollTo(scroll.top - above);
    else if (below > 0) scroll.scrollTo(scroll.top + below);
  };
  const revealed = useRef(-1);
  useLayoutEffect(() => {
    if (bodyHeight === 0 || cursor === revealed.current || cursor >= count) return;
    revealed.current = cursor;
    if (cursor >= 0) reveal(cursor);
  });

  const showMenu = async (index: number, at: { x: number; y: number }, column?: Column<Row>): Promise<void> => {
    const row = rowAt(index);
    if (row !== undefined && menu) openMenu(at, await menu(row, column));
  };
  const activate = (index: number): void => {
    const row = rowAt(index);
    if (row !== undefined) onActivate?.(row);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey || event.altKey || count === 0) return;
    const page = Math.max(1, fitting - 3);
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: count,
      Home: -count,
    };
    if (event.key in steps) {
      const from = cursor >= 0 ? cursor : first - 1;
      const to = Math.max(0, Math.min(count - 1, from + steps[event.key] + (event.key === "End" ? 1 : 0)));
      reveal(to);
      onCursor(to);
    } else if (event.key === "Enter") activate(cursor);
    else if (event.key === "ContextMenu" || (event.key === "F10" && event.shiftKey)) {
      const box = document.getElementById(`${id}-${cursor}`)?.getBoundingClientRect();
      if (box) void showMenu(cursor, { x: box.left + 80, y: box.bottom });
    } else return;
    event.preventDefault();
  };
  const onContextMenu = (event: MouseEvent, index: number, column: Column<Row>): void => {
    event.preventDefault();
    onCursor(index);
    void showMenu(index, { x: event.clientX, y: event.clientY }, column);
  };

  const widthOf = (column: Column<Row>): number => widths[column.id] ?? column.width;
  const layout = {
    "--columns": columns
      .map((each) => (each.grow ? `minmax(${widthOf(each)}px, 1fr)` : `${widthOf(each)}px`))
      .join(" "),
    "--row-height": `${ROW_HEIGHT}px`,
    "--header-height": `${HEADER_HEIGHT}px`,
    minWidth: columns.reduce((sum, column) => sum + widthOf(column), 0),
    height: scroll.height,
  } as CSSProperties;

  const grid = (
    <div
      ref={attach}
      className="grid"
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={count + 1}
      aria-activedescendant={indexes.includes(cursor) ? `${id}-${cursor}` : undefined}
      onScroll={scroll.onScroll}
      onKeyDown={onKeyDown}
    >
      <div style={layout}>
        <div className="grid-window" style={{ height: Math.min(size.height, scroll.height) }}>
          <GridHeader {...props} onResize={(column, width) => setWidths({ ...widths, [column]: width })} />
          <div style={{ transform: `translateY(${-Math.round(scroll.top % ROW_HEIGHT)}px)` }}>
            {indexes.map((index) => {
              const row = rowAt(index);
              return (
                <div
                  key={index}
                  id={`${id}-${index}`}
                  role="row"
                  className={`grid-row ${index % 2 ? "odd" : ""} ${(row !== undefined && rowClass?.(row)) || ""}`}
                  aria-rowindex={index + 2}
                  aria-selected={index === cursor}
                  onClick={() => onCursor(index)}
                  onDoubleClick={() => activate(index)}
                >
                  {columns.map((column) => (
                    <div
                      key={column.id}
                      role="gridcell"
                      className={column.align}
                      onContextMenu={(event) => onContextMenu(event, index, column)}
                      onPointerEnter={showWholeText}
                    >
                      {row !== undefined && (column.render ? column.render(row) : column.value(row))}
                    </div>
                  ))}
                </div>
              );
            })}
          </div>
        </div>
      </div>
    </div>
  );
  return (
    <>
      {grid}
      {follow && first + fitting < count && (
        <button type="button" className="button grid-follow" onClick={() => scroll.scrollTo(Number.POSITIVE_INFINITY)}>
          <ArrowDownToLine />
          Follow new rows
        </button>
      )}
    </>
  );
}

function showWholeText({ currentTarget: cell }: MouseEvent<HTMLElement>): void {
  cell.title = cell.scrollWidth > cell.clientWidth ? (cell.textContent ?? "") : "";
}
