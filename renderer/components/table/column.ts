import type { ReactNode } from "react";
import type { WidthNeed } from "./fit-widths.ts";

export type CellValue = string | number | null | undefined;

export interface Column<Row> extends Pick<WidthNeed, "least" | "spare" | "grow"> {
  id: string;
  title: string;
  /** Stands in the header of a column that is too narrow for its title. */
  heading?: ReactNode;
  /** In pixels. Without it, the column is as wide as its content. */
  width?: number;
  align?: "right";
  sortable?: false;
  /** What is sorted and written to CSV, and shown unless there is `render`. */
  value(row: Row): CellValue;
  render?(row: Row): ReactNode;
}
