import { type ReactNode, useState } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import type { Column } from "./column.ts";
import "./short-table.css";

const ROWS_AT_FIRST = 12;
const MORE_ROWS = 200;

interface ShortTableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  isSelected?(row: Row): boolean;
}

/** A table that is as tall as its rows, for a page that scrolls as a whole. */
export function ShortTable<Row>({ label, columns, rows, isSelected }: ShortTableProps<Row>): ReactNode {
  const [most, setMost] = useState(ROWS_AT_FIRST);
  return (
    <>
      <table className="short-table" aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ id, title, width, grow, align }) => (
              <th key={id} className={align} style={grow ? undefined : { width }}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, most).map((row, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: rows hold no state
            <tr key={index} aria-current={isSelected?.(row) || undefined}>
              {columns.map((column) => (
                <td key={column.id} className={column.align}>
                  {column.render ? column.render(row) : column.value(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > most && (
        <button type="button" className="link" onClick={() => setMost(most + MORE_ROWS)}>
          Show {Math.min(MORE_ROWS, rows.length - most)} more
          {rows.length - most > MORE_ROWS && ` of ${grouped(rows.length - most)}`}
        </button>
      )}
    </>
  );
}
