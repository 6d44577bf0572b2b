import { type ReactNode, useCallback, useRef, useState } from "react";
import type { Page, PageRequest } from "../../../main/api/page.ts";
import { useQuery } from "../../engine/use-query.ts";
import { Grid, type RowProps } from "./grid.tsx";

/** Rows are fetched in steps of this, with a step to spare above and below. */
const STEP = 40;

export type PageQuery<Row, Argument> = (page: PageRequest, argument: Argument) => Promise<Page<Row>>;

interface EngineTableProps<Row, Argument> extends RowProps<Row> {
  /** A method of the engine, which also does the sorting. */
  query: PageQuery<Row, Argument>;
  argument: Argument;
  /** The selected row's index among all the rows, which only the engine knows; -1 for none. */
  selectedIndex: number;
  onSelect(row: Row): void;
  /** Shown in place of a table with no rows. */
  empty: ReactNode;
}

/** A table of any length, of which the page holds only the rows in sight. */
export function EngineTable<Row, Argument>(props: EngineTableProps<Row, Argument>): ReactNode {
  const { query, argument, selectedIndex, onSelect, empty, ...common } = props;
  const [range, setRange] = useState({ start: 0, count: 3 * STEP });
  const onVisible = useCallback((first: number, count: number) => {
    const wanted = {
      start: Math.max(0, Math.floor(first / STEP) - 1) * STEP,
      count: (Math.ceil(count / STEP) + 3) * STEP,
    };
    setRange((old) => (old.start === wanted.start && old.count === wanted.count ? old : wanted));
  }, []);
  const { data: page, error } = useQuery(query, { ...range, sort: common.sort }, argument);

  // The cursor moves at once, and the selection catches up when the engine has answered.
  const [cursor, setCursor] = useState({ index: selectedIndex, selectedIndex });
  const unconfirmed = useRef<number[]>([]);
  if (cursor.selectedIndex !== selectedIndex) {
    const place = unconfirmed.current.indexOf(selectedIndex);
    unconfirmed.current = place < 0 ? [] : unconfirmed.current.slice(place + 1);
    setCursor({ index: unconfirmed.current.at(-1) ?? selectedIndex, selectedIndex });
  }

  if (error) throw new Error(error);
  if (!page) return null;
  if (page.total === 0) return empty;
  const rowAt = (index: number): Row | undefined => page.rows[index - page.start];
  const moveCursor = async (index: number): Promise<void> => {
    unconfirmed.current = [...unconfirmed.current.slice(-STEP), index];
    setCursor({ index, selectedIndex });
    const row = rowAt(index) ?? (await query({ start: index, count: 1, sort: common.sort }, argument)).rows[0];
    if (row !== undefined && (unconfirmed.current.at(-1) ?? index) === index) onSelect(row);
  };
  return (
    <Grid
      {...common}
      count={page.total}
      rowAt={rowAt}
      cursor={cursor.index}
      onCursor={moveCursor}
      onVisible={onVisible}
    />
  );
}
