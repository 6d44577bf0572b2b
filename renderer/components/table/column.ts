import type { ReactNode } from "react";

export type CellValue = string | number | null | undefined;

export interface Column<Row> {
  id: string;
  title: string;
  /** Stands in the header of a column that is too narrow for its title. */
  heading?: ReactNode;
  /** In pixels. */
  width: number;
  /** Takes the room that is left over. */
  grow?: boolean;
  align?: "right";
  sortable?: false;
  /** What is sorted and written to CSV, and shown unless there is `render`. */
  value(row: Row): CellValue;
  render?(row: Row): ReactNode;
}
