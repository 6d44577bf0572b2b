// biome-ignore-all lint/a11y/useSemanticElements: a <table> cannot scroll through millions of rows
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus
import { ArrowDown, ArrowUp } from "lucide-react";
import type { PointerEvent, ReactNode } from "react";
import type { Sort } from "../../../main/api/page.ts";
import { type MenuItem, openContextMenu } from "../menu.tsx";
import type { Column } from "./column.ts";

const MIN_COLUMN_WIDTH = 32;

export interface HeaderProps<Row> {
  columns: Column<Row>[];
  sort?: Sort;
  /** Undefined for the table's own order. Without this, the columns do not sort. */
  onSort?(sort: Sort | undefined): void;
  headerMenu?(column: Column<Row>): MenuItem[];
}

function nextSort(sort: Sort | undefined, column: string): Sort | undefined {
  if (sort?.column !== column) return { column, descending: false };
  return sort.descending ? undefined : { column, descending: true };
}

export function GridHeader<Row>(props: HeaderProps<Row> & { onResize(id: string, width: number): void }): ReactNode {
  const { columns, sort, onSort, headerMenu, onResize } = props;
  const resize = (event: PointerEvent<HTMLElement>, id: string): void => {
    const cell = event.currentTarget.parentElement;
    if (!cell || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    onResize(id, Math.max(MIN_COLUMN_WIDTH, Math.round(event.clientX - cell.getBoundingClientRect().left)));
  };
  return (
    <div className="grid-row grid-header" role="row" aria-rowindex={1}>
      {columns.map((column) => {
        const direction = sort?.column === column.id ? (sort.descending ? "descending" : "ascending") : undefined;
        const title = (
          <>
            {!direction && column.heading}
            <span className={column.heading ? "visually-hidden" : "truncate"}>{column.title}</span>
          </>
        );
        return (
          <div
            key={column.id}
            role="columnheader"
            className={column.align}
            title={column.title}
            aria-sort={direction}
            onContextMenu={headerMenu && ((event) => openContextMenu(event, headerMenu(column)))}
          >
            {onSort && column.sortable !== false ? (
              <button type="button" onClick={() => onSort(nextSort(sort, column.id))}>
                {title}
                {direction && (sort?.descending ? <ArrowDown /> : <ArrowUp />)}
              </button>
            ) : (
              title
            )}
            <span
              className="grid-resizer"
              onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
              onPointerMove={(event) => resize(event, column.id)}
            />
          </div>
        );
      })}
    </div>
  );
}
