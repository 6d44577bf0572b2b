import { useCallback, useRef, useState } from "react";
import type { Page, PageRequest, Sort } from "../../../main/api/page.ts";
import { useQuery } from "../../engine/use-query.ts";
import type { RowSource } from "./use-row-window.ts";

/** Rows are fetched in steps of this, with a step to spare above and below. */
const STEP_ROWS = 40;

export type PageQuery<Row, Argument> = (page: PageRequest, argument: Argument) => Promise<Page<Row>>;

export interface EngineRows<Row, Argument> {
  /** A method of the engine, which also does the sorting. */
  query: PageQuery<Row, Argument>;
  argument: Argument;
  sort?: Sort;
  /** The selected row's index among all the rows, which only the engine knows; -1 for none. */
  selectedIndex: number;
  /** Where several rows answer to one selection, this lets the cursor stay on the one that it was put on. */
  isSelected?(row: Row): boolean;
  onSelect(row: Row): void;
}

/** Holds the rows in sight and a few around them. Undefined until the first have come. */
export function useEngineRows<Row, Argument>(props: EngineRows<Row, Argument>): RowSource<Row> | undefined {
  const { query, argument, sort, selectedIndex, isSelected, onSelect } = props;
  const [range, setRange] = useState({ start: 0, count: 3 * STEP_ROWS });
  const onVisible = useCallback((first: number, count: number) => {
    const wanted = {
      start: Math.max(0, Math.floor(first / STEP_ROWS) - 1) * STEP_ROWS,
      count: (Math.ceil(count / STEP_ROWS) + 3) * STEP_ROWS,
    };
    setRange((old) => (old.start === wanted.start && old.count === wanted.count ? old : wanted));
  }, []);
  const { data: page, error, stale } = useQuery(query, { ...range, sort }, argument);
  const rowAt = (index: number): Row | undefined => page?.rows[index - page.start];

  // The cursor moves at once, and the selection catches up when the engine has answered.
  const [cursor, setCursor] = useState({ index: selectedIndex, selectedIndex });
  const unconfirmed = useRef<number[]>([]);
  if (cursor.selectedIndex !== selectedIndex) {
    const row = rowAt(cursor.index);
    const wasPut = unconfirmed.current.at(-1) === cursor.index;
    const holds = wasPut && !stale && selectedIndex >= 0 && row !== undefined && isSelected?.(row);
    const place = unconfirmed.current.indexOf(selectedIndex);
    unconfirmed.current = place < 0 || holds ? [] : unconfirmed.current.slice(place + 1);
    setCursor({ index: holds ? cursor.index : (unconfirmed.current.at(-1) ?? selectedIndex), selectedIndex });
  }

  if (error) throw new Error(error);
  if (!page) return undefined;
  const onCursor = async (index: number): Promise<void> => {
    unconfirmed.current = [...unconfirmed.current.slice(-STEP_ROWS), index];
    setCursor({ index, selectedIndex });
    const row = rowAt(index) ?? (await query({ start: index, count: 1, sort }, argument)).rows[0];
    if (row !== undefined && (unconfirmed.current.at(-1) ?? index) === index) onSelect(row);
  };
  return { count: page.total, rowAt, cursor: cursor.index, onCursor, onVisible };
}
