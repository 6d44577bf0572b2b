import { colours, output } from "./output.ts";

export interface Column<Row> {
  title: string;
  text(row: Row): string;
  alignRight?: true;
  /** A longer cell pushes the rest of its row aside. */
  widest?: number;
  /** Colours the cell on a terminal. */
  paint?(text: string, row: Row): string;
}

/** Widths come from this many rows, so that a table of any length prints in flat memory. */
const ROWS_MEASURED = 2000;
const WIDEST_COLUMN = 40;

/** Prints aligned columns under a heading. The cells' text must already be safe to print. */
export async function printTable<Row>(columns: Column<Row>[], rows: Iterable<Row>): Promise<void> {
  let widths: number[] | undefined;
  let held: { cells: string[]; painted: string[] }[] = [];
  const print = (cells: string[], painted: string[]): void => {
    const padded = painted.map((text, index) => {
      const padding = " ".repeat(Math.max(0, (widths?.[index] ?? 0) - cells[index].length));
      return columns[index].alignRight ? padding + text : text + padding;
    });
    output.line(padded.join("  ").trimEnd());
  };
  const printHeld = async (): Promise<void> => {
    if (widths === undefined && held.length > 0) {
      const titles = columns.map(({ title }) => title);
      widths = titles.map((title, index) =>
        Math.max(
          title.length,
          ...held.map(({ cells }) => Math.min(columns[index].widest ?? WIDEST_COLUMN, cells[index].length)),
        ),
      );
      print(titles, titles.map(colours.bold));
    }
    for (const { cells, painted } of held) print(cells, painted);
    held = [];
    await output.flush();
  };
  for (const row of rows) {
    const cells = columns.map((column) => column.text(row));
    held.push({ cells, painted: cells.map((text, index) => columns[index].paint?.(text, row) ?? text) });
    if (held.length === ROWS_MEASURED) await printHeld();
  }
  await printHeld();
}
