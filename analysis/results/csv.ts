export type CsvCell = string | number | boolean | null | undefined;

function cellText(cell: CsvCell): string {
  const text = Number.isNaN(cell) ? "" : String(cell ?? "");
  // A spreadsheet would run text that begins like a formula.
  const inert = /^\s*[=+\-@\t\r]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row of CSV, without its line ending. */
export const csvLine = (cells: readonly CsvCell[]): string => cells.map(cellText).join(",");
