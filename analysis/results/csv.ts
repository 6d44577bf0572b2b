import { printable } from "../../dissectors/notation.ts";

export type CsvCell = string | number | boolean | null | undefined;

function cellText(cell: CsvCell): string {
  const text = Number.isNaN(cell) ? "" : printable(String(cell ?? ""));
  // A spreadsheet would run text that begins like a formula.
  const inert = /^\s*[=+\-@]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row of CSV, without its line ending. Control characters are spelt out, as in `\x1b`. */
export const csvLine = (cells: readonly CsvCell[]): string => cells.map(cellText).join(",");
