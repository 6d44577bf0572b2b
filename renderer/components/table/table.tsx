import { type ReactNode, useMemo, useState } from "react";
import type { Sort } from "../../../main/api/page.ts";
import type { CellValue, Column } from "./column.ts";
import { Grid, type RowProps } from "./grid.tsx";

interface TableProps<Row> extends Omit<RowProps<Row>, "sort" | "onSort"> {
  rows: readonly Row[];
  initialSort?: Sort;
  isSelected?(row: Row): boolean;
  onSelect?(row: Row): void;
}

const collator = new Intl.Collator(undefined, { numeric: true });

function sortRows<Row>(rows: readonly Row[], column: Column<Row> | undefined, descending: boolean): readonly Row[] {
  if (!column) return rows;
  const isEmpty = (value: CellValue): boolean =>
    value === null || value === undefined || value === "" || Number.isNaN(value);
  const compare = (a: CellValue, b: CellValue): number => {
    // Empty cells go last either way.
    if (isEmpty(a) || isEmpty(b)) return Number(isEmpty(a)) - Number(isEmpty(b));
    const order = typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b));
    return descending ? -order : order;
  };
  return rows
    .map((row) => ({ row, value: column.value(row) }))
    .sort((a, b) => compare(a.value, b.value))
    .map(({ row }) => row);
}

/** A sortable table of rows that the page holds: up to a few thousand. For more, see `EngineTable`. */
export function Table<Row>({ rows, initialSort, isSelected, onSelect, ...common }: TableProps<Row>): ReactNode {
  const [sort, setSort] = useState(initialSort);
  const [clicked, setClicked] = useState(-1);
  const column = common.columns.find(({ id }) => id === sort?.column);
  const sorted = useMemo(() => sortRows(rows, column, sort?.descending ?? false), [rows, column, sort]);
  // Several rows may answer to one selection; the one that was clicked then wins.
  const clickedHolds = clicked >= 0 && clicked < sorted.length && (isSelected?.(sorted[clicked]) ?? true);
  return (
    <Grid
      {...common}
      sort={sort}
      onSort={setSort}
      count={sorted.length}
      rowAt={(index) => sorted[index]}
      cursor={clickedHolds ? clicked : sorted.findIndex((row) => isSelected?.(row))}
      onCursor={(index) => {
        setClicked(index);
        onSelect?.(sorted[index]);
      }}
    />
  );
}
