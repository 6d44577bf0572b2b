import { useMomentText, useTimeText } from "../../state/time-format.ts";
import type { Column } from "./column.ts";

/** Shows a time as the axes do. A file gets the plain seconds, which a spreadsheet can add. */
export function useTimeColumn<Row>(title: string, timeOf: (row: Row) => number | null, decimals = 3): Column<Row> {
  const timeText = useTimeText();
  const momentText = useMomentText();
  return {
    id: "time",
    title,
    align: "right",
    value: (row) => timeText(timeOf(row) ?? Number.NaN, decimals),
    render: (row) => momentText(timeOf(row) ?? Number.NaN, decimals),
  };
}
