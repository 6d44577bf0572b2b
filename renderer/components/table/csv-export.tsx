import { Sheet } from "lucide-react";
import type { ReactNode } from "react";
import { csvLine } from "../../../analysis/results/csv.ts";
import type { Sort } from "../../../main/api/page.ts";
import { nameAfterCapture, saveFile } from "../../files/save-file.ts";
import type { CellValue, Column } from "./column.ts";
import type { PageQuery } from "./use-engine-rows.ts";

const ROWS_AT_A_TIME = 1000;

/** Every row of an `EngineTable`, a page at a time. */
export async function* pagesOf<Row, Argument>(
  query: PageQuery<Row, Argument>,
  argument: Argument,
  sort?: Sort,
): AsyncIterable<readonly Row[]> {
  for (let start = 0, total = 1; start < total; start += ROWS_AT_A_TIME) {
    const page = await query({ start, count: ROWS_AT_A_TIME, sort }, argument);
    if (start === 0) total = page.total;
    yield page.rows;
  }
}

interface CsvExportProps<Row> {
  /** Goes into the file's name, after the capture's. */
  name: string;
  columns: Column<Row>[];
  /** The rows, or `() => pagesOf(…)`. */
  rows: readonly Row[] | (() => AsyncIterable<readonly Row[]>);
}

export async function saveCsv<Row>({ name, columns, rows }: CsvExportProps<Row>): Promise<void> {
  const line = (cells: CellValue[]): string => `${csvLine(cells)}\r\n`;
  // The byte order mark makes Excel read "°C" as UTF-8.
  const parts = [new Blob(["\ufeff", line(columns.map((column) => column.title))])];
  for await (const page of typeof rows === "function" ? rows() : [rows])
    parts.push(new Blob(page.map((row) => line(columns.map((column) => column.value(row))))));
  saveFile(nameAfterCapture(`${name}.csv`), parts);
}

export function CsvExport<Row>(props: CsvExportProps<Row>): ReactNode {
  return (
    <button
      type="button"
      className="button quiet icon"
      aria-label="Save as CSV"
      title="Save as CSV"
      onClick={() => saveCsv(props)}
    >
      <Sheet />
    </button>
  );
}
