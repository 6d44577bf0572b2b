import type { ReactNode } from "react";
import { Grid, type RowProps } from "./grid.tsx";
import { type EngineRows, useEngineRows } from "./use-engine-rows.ts";

interface EngineTableProps<Row, Argument> extends RowProps<Row>, EngineRows<Row, Argument> {
  /** Shown in place of a table with no rows. */
  empty: ReactNode;
}

/** A table of any length, of which the page holds only the rows in sight. */
export function EngineTable<Row, Argument>(props: EngineTableProps<Row, Argument>): ReactNode {
  const rows = useEngineRows(props);
  if (!rows) return null;
  return rows.count === 0 ? props.empty : <Grid {...props} {...rows} />;
}
