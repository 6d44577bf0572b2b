import { type KeyboardEvent, useEffect, useRef, useState } from "react";
import type { Moment } from "../../../main/api/reporting/series-moments.ts";
import type { VirtualScroll } from "../../components/table/use-virtual-scroll.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { bottomOf, type Row, rowIndexAt, seriesIn } from "./rows.ts";
import type { TimeZoom } from "./use-time-zoom.ts";

const NO_MOMENTS: Moment[] = [];

interface CursorOptions {
  rows: Row[];
  /** The height in which they scroll. */
  room: number;
  scroll: VirtualScroll;
  zoom: TimeZoom;
  selectedTime: number | undefined;
  /** With no `folded`, it toggles. */
  fold(row: Row, folded?: boolean): void;
}

export interface RowCursor {
  row: Row | undefined;
  /** What the selected frame is to each series. */
  moments: Moment[];
  moveTo(row: Row): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** The row that the keys act on. It goes to the series of a frame that is selected elsewhere. */
export function useRowCursor({ rows, room, scroll, zoom, selectedTime, fold }: CursorOptions): RowCursor {
  const [key, setKey] = useState<string>();
  const frame = useSelection((selection) => selection.frame);
  const answer = useQuery(engine.reporting.momentsOf, frame);
  const moments = answer.data ?? NO_MOMENTS;
  const index = rows.findIndex((each) => each.key === key);
  const row: Row | undefined = rows[index];

  function moveTo(target: Row): void {
    setKey(target.key);
    const [above, below] = [scroll.top - target.top, bottomOf(target) - scroll.top - room];
    if (Math.max(above, below) > 2 * target.height) scroll.scrollTo(target.top - room / 3);
    else if (above > 0) scroll.scrollTo(target.top);
    else if (below > 0) scroll.scrollTo(scroll.top + below);
  }

  const followed = useRef<number>(undefined);
  useEffect(() => {
    if (answer.stale || room <= 0 || followed.current === frame) return;
    followed.current = frame;
    const involved = rows.filter((each) => moments.some(({ series }) => seriesIn(each).includes(series)));
    // Of a folded device there is only the heading.
    const drawn = involved.filter(({ series }) => series !== undefined);
    const target = row && drawn.includes(row) ? row : (drawn[0] ?? involved[0]);
    if (target) moveTo(target);
  });
  // And again whenever the view is come back to.
  useEffect(() => {
    return () => {
      followed.current = undefined;
    };
  }, []);

  // Each step starts from where the one before ended, however fast the keys come.
  const stepping = useRef(Promise.resolve());
  function step(series: number, direction: 1 | -1): void {
    const { from, to } = zoom.span;
    const next = async (): Promise<void> => {
      const moment = await engine.reporting.step(series, useSelection.getState().frame, direction);
      if (!moment) return;
      selectFrame(moment.frame);
      const half = (to - from) / 2;
      if (moment.time < from || moment.time > to) zoom.show({ from: moment.time - half, to: moment.time + half });
    };
    stepping.current = stepping.current.then(next, next);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const goTo = (wanted: number): void => moveTo(rows[Math.max(0, Math.min(rows.length - 1, wanted))]);
    const sideways = (direction: 1 | -1): void => {
      if (event.shiftKey) zoom.shift(direction / 4);
      else if (row?.series !== undefined) step(row.series, direction);
      else if (row) fold(row, direction < 0);
    };
    const here = row?.top ?? scroll.top;
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => goTo(row ? index + 1 : rowIndexAt(rows, here)),
      ArrowUp: () => goTo(row ? index - 1 : rowIndexAt(rows, here)),
      PageDown: () => goTo(rowIndexAt(rows, here + room)),
      PageUp: () => goTo(rowIndexAt(rows, here - room)),
      Home: () => goTo(0),
      End: () => goTo(rows.length),
      ArrowLeft: () => sideways(-1),
      ArrowRight: () => sideways(1),
      Enter: () => (row && row.series === undefined ? fold(row) : frame && showFrame(frame)),
      "+": () => zoom.scale(0.5, selectedTime),
      "=": () => zoom.scale(0.5, selectedTime),
      "-": () => zoom.scale(2, selectedTime),
      f: () => row && zoom.fit(seriesIn(row)),
      Escape: zoom.reset,
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  return { row, moments, moveTo, onKeyDown };
}
