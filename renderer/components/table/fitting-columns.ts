import type { Column } from "./column.ts";

/** The leading columns that there is room for, and at least one. */
export function fittingColumns<Row>(columns: Column<Row>[], width: number): Column<Row>[] {
  let used = 0;
  return columns.filter((column, index) => {
    used += column.width;
    return index === 0 || used <= width;
  });
}
