// biome-ignore-all lint/a11y/useSemanticElements: a <table> cannot scroll through millions of rows
// biome-ignore-all lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the grid holds the focus and takes the keys

import { type CSSProperties, type KeyboardEvent, type MouseEvent, type ReactNode, useId, useState } from "react";
import { type MenuItem, openMenu } from "../menu.tsx";
import type { Column } from "./column.ts";
import { FollowButton } from "./follow-button.tsx";
import { GridHeader, type HeaderProps } from "./grid-header.tsx";
import { type FittedColumn, useFittedColumns } from "./use-fitted-columns.ts";
import { isMenuKey, isRowKey, type RowSource, useRowWindow } from "./use-row-window.ts";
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
  /** Given while several rows are selected, of which the cursor's need not be one. */
  isInSelection?(row: Row): boolean;
  /** Stays at the last row as rows are added, until the user scrolls away. */
  follow?: boolean;
}

/** Draws only the rows in sight. Views use it through `Table` or `EngineTable`. */
export function Grid<Row>(props: RowProps<Row> & RowSource<Row>): ReactNode {
  const { label, count, rowAt, cursor, onCursor, onActivate, menu, rowClass, follow } = props;
  const id = useId();
  const [widths, setWidths] = useState<Record<string, number>>({});
  const rows = useRowWindow(props, { rowHeight: ROW_HEIGHT, headerHeight: HEADER_HEIGHT, follow });
  const { size, scroll, indexes } = rows;
  const [columns, table] = useFittedColumns(props.columns, indexes.map(rowAt), size.width);

  const showMenu = async (index: number, at: { x: number; y: number }, column?: Column<Row>): Promise<void> => {
    const row = rowAt(index);
    if (row !== undefined && menu) openMenu(at, await menu(row, column));
  };
  const activate = (index: number): void => {
    const row = rowAt(index);
    if (row !== undefined) onActivate?.(row);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!isRowKey(event)) return;
    if (event.key === "Enter") activate(cursor);
    else if (isMenuKey(event)) {
      const box = document.getElementById(`${id}-${cursor}`)?.getBoundingClientRect();
      if (box) void showMenu(cursor, { x: box.left + 80, y: box.bottom });
    } else if (!rows.step(event.key)) return;
    event.preventDefault();
  };
  const onContextMenu = (event: MouseEvent, index: number, column: Column<Row>): void => {
    event.preventDefault();
    onCursor(index);
    void showMenu(index, { x: event.clientX, y: event.clientY }, column);
  };

  const widthOf = (column: FittedColumn<Row>): number => widths[column.id] ?? column.width;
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
      ref={rows.ref}
      className="grid"
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-multiselectable={props.isInSelection && true}
      aria-rowcount={count + 1}
      aria-activedescendant={indexes.includes(cursor) ? `${id}-${cursor}` : undefined}
      onScroll={scroll.onScroll}
      onKeyDown={onKeyDown}
    >
      <div ref={table} style={layout}>
        <div className="grid-window" style={{ height: Math.min(size.height, scroll.height) }}>
          <GridHeader
            {...props}
            columns={columns}
            onResize={(column, width) => setWidths({ ...widths, [column]: width })}
          />
          <div style={{ transform: `translateY(${-rows.offset}px)` }}>
            {indexes.map((index) => {
              const row = rowAt(index);
              return (
                <div
                  key={index}
                  id={`${id}-${index}`}
                  role="row"
                  className={`grid-row ${index % 2 ? "odd" : ""} ${(row !== undefined && rowClass?.(row)) || ""}`}
                  aria-rowindex={index + 2}
                  aria-selected={row !== undefined && props.isInSelection ? props.isInSelection(row) : index === cursor}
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
      <FollowButton rows={rows} />
    </>
  );
}

function showWholeText({ currentTarget: cell }: MouseEvent<HTMLElement>): void {
  cell.title = cell.scrollWidth > cell.clientWidth ? (cell.textContent ?? "") : "";
}
