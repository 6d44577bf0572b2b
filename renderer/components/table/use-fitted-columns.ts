import { type RefObject, useLayoutEffect, useReducer, useRef } from "react";
import { flushSync } from "react-dom";
import type { Column } from "./column.ts";
import { fitWidths } from "./fit-widths.ts";
import { useWidest } from "./use-widest.ts";

/** Measuring lays the rows out twice, which is too much for each step of a scroll. */
const MEASURE_EVERY_MS = 200;

export type FittedColumn<Row> = Column<Row> & { width: number };

/** The width of each cell if nothing held it in, by column. */
function naturalWidths(table: HTMLElement, columns: number): number[][] {
  const template = table.style.getPropertyValue("--columns");
  table.style.setProperty("--columns", `repeat(${columns}, max-content)`);
  const rows = [...table.querySelectorAll(".grid-row")];
  const widths = Array.from({ length: columns }, (_, place) =>
    rows.map((row) => row.children[place]?.getBoundingClientRect().width ?? 0),
  );
  table.style.setProperty("--columns", template);
  return widths;
}

/**
 * The columns that there is room for, those with no `width` of their own as wide as the cells seen in them. The ref is
 * for the element that holds the rows and sets `--columns`.
 */
export function useFittedColumns<Row>(
  all: Column<Row>[],
  inSight: (Row | undefined)[],
  room: number,
): [FittedColumn<Row>[], RefObject<HTMLDivElement | null>] {
  const table = useRef<HTMLDivElement>(null);
  const measuredAt = useRef(Number.NEGATIVE_INFINITY);
  const measuredText = useRef<string | null>(null);
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const widest = useWidest();
  const rows = inSight.filter((row) => row !== undefined);
  const wantedBy = ({ id, width }: Column<Row>): number => width ?? widest(id);
  const isUnmeasured = all.some((column) => column.width === undefined && wantedBy(column) === 0);

  const isEmpty = ({ id, value }: Column<Row>): boolean => {
    const isFilled = (row: Row): boolean => (value(row) ?? "") !== "";
    return rows.length > 0 && widest(`filled ${id}`, [Number(rows.some(isFilled))]) === 0;
  };
  const fitted = (): FittedColumn<Row>[] => {
    // The first column names the row.
    const needs = all.map((column, place) => ({
      ...column,
      wanted: wantedBy(column),
      isEmpty: place > 0 && isEmpty(column),
    }));
    const widths = fitWidths(needs, room);
    return all.map((column, place) => ({ ...column, width: widths[place] })).filter(({ width }) => width > 0);
  };
  const isFixed = all.every(({ width }) => width !== undefined);
  const columns = isFixed || isUnmeasured ? all.map((column) => ({ ...column, width: wantedBy(column) })) : fitted();

  useLayoutEffect(() => {
    if (isFixed || rows.length === 0) return;
    const measure = (): void => {
      if (!table.current) return;
      // As when a view comes back. Reading the text needs no layout.
      const { textContent } = table.current;
      if (!isUnmeasured && textContent === measuredText.current) return;
      measuredText.current = textContent;
      measuredAt.current = performance.now();
      const widths = naturalWidths(table.current, columns.length);
      const widened = columns.filter(({ id }, place) => widest(id) < widest(id, widths[place]));
      // Before the frame is painted.
      if (widened.length > 0) flushSync(redraw);
    };
    const wait = isUnmeasured ? 0 : measuredAt.current + MEASURE_EVERY_MS - performance.now();
    if (wait > 0) {
      const timer = setTimeout(measure, wait);
      return () => clearTimeout(timer);
    }
    const frame = requestAnimationFrame(measure);
    return () => cancelAnimationFrame(frame);
  });

  return [columns, table];
}
