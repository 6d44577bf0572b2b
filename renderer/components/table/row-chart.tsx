// biome-ignore-all lint/a11y/noStaticElementInteractions lint/a11y/useAriaPropsSupportedByRole: the roles are given, but not as literals
import { type KeyboardEvent, type ReactNode, type RefObject, useId } from "react";
import { type MenuItem, openMenu } from "../menu.tsx";
import { FollowButton } from "./follow-button.tsx";
import { isMenuKey, isRowKey, type RowLayout, type RowSource, useRowWindow } from "./use-row-window.ts";
import "./grid.css";
import "./row-chart.css";

/** A row as a screen reader hears it. The label is its tooltip too. */
export interface RowDescription {
  label: string;
  level?: number;
  expanded?: boolean;
}

export interface RowDrawing<Row> {
  header: ReactNode;
  /** In the row's own coordinates, from its top left corner. */
  row(row: Row): ReactNode;
}

interface RowChartProps<Row> extends RowLayout {
  label: string;
  role: "listbox" | "tree";
  /** For `ChartExport`, where the rows in sight are what is saved. */
  chart?: RefObject<SVGSVGElement | null>;
  rows: RowSource<Row>;
  describe(row: Row): RowDescription;
  draw(width: number, inSight: Row[]): RowDrawing<Row>;
  isShaded(row: Row, index: number): boolean;
  /** On a double click or Enter. */
  onActivate?(row: Row): void;
  /** On the left and right arrow keys. */
  onExpand?(row: Row, expanded: boolean): void;
  menu?(row: Row): Promise<MenuItem[]>;
}

/** Scrolls and takes keys as a table does, but the rows in sight are one SVG, which can be saved. */
export function RowChart<Row>(props: RowChartProps<Row>): ReactNode {
  const { label, role, chart, rowHeight, headerHeight, describe, draw, isShaded, onActivate, onExpand, menu } = props;
  const { rowAt, cursor, onCursor } = props.rows;
  const id = useId();
  const rows = useRowWindow(props.rows, props);
  const { size, scroll, indexes, offset } = rows;
  const inSight = indexes.flatMap((index) => rowAt(index) ?? []);
  const drawing = draw(size.width, inSight);
  const current = indexes.includes(cursor) ? rowAt(cursor) : undefined;

  const showMenu = async (row: Row, at: { x: number; y: number }): Promise<void> => {
    if (menu) openMenu(at, await menu(row));
  };
  const actOn = (row: Row, event: KeyboardEvent): boolean => {
    if (event.key === "Enter") onActivate?.(row);
    else if (event.key === "ArrowRight" || event.key === "ArrowLeft") onExpand?.(row, event.key === "ArrowRight");
    else if (isMenuKey(event)) {
      const box = document.getElementById(`${id}-${cursor}`)?.getBoundingClientRect();
      if (box) void showMenu(row, { x: box.left + 80, y: box.bottom });
    } else return false;
    return true;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (isRowKey(event) && (rows.step(event.key) || (current !== undefined && actOn(current, event))))
      event.preventDefault();
  };

  const drawRow = (index: number, place: number): ReactNode => {
    const row = rowAt(index);
    if (row === undefined) return null;
    const { label, level, expanded } = describe(row);
    return (
      <g
        key={index}
        id={`${id}-${index}`}
        role={role === "tree" ? "treeitem" : "option"}
        className={`chart-row ${isShaded(row, index) ? "odd" : ""}`}
        transform={`translate(0 ${headerHeight + place * rowHeight - offset})`}
        aria-level={level}
        aria-expanded={expanded}
        aria-selected={index === cursor}
        onClick={() => onCursor(index)}
        onDoubleClick={() => onActivate?.(row)}
        onContextMenu={(event) => {
          event.preventDefault();
          onCursor(index);
          void showMenu(row, { x: event.clientX, y: event.clientY });
        }}
      >
        <title>{label}</title>
        <rect className="chart-row-ground" width={size.width} height={rowHeight} />
        {index === cursor && <rect className="chart-row-focus" width={2} height={rowHeight} />}
        <g aria-hidden>{drawing.row(row)}</g>
      </g>
    );
  };

  return (
    <>
      <div
        ref={rows.ref}
        className="grid row-chart"
        role={role}
        tabIndex={0}
        aria-label={label}
        aria-activedescendant={current === undefined ? undefined : `${id}-${cursor}`}
        onScroll={scroll.onScroll}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: scroll.height }}>
          <svg ref={chart} role="presentation" width={size.width} height={Math.min(size.height, scroll.height)}>
            {indexes.map(drawRow)}
            <g aria-hidden>
              <rect className="chart-header-ground" width={size.width} height={headerHeight} />
              <path className="chart-rule" d={`M0 ${headerHeight - 0.5}H${size.width}`} />
              {drawing.header}
            </g>
          </svg>
        </div>
      </div>
      <FollowButton rows={rows} />
    </>
  );
}
