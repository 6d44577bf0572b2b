import type { Analysis } from "../../../analysis/analysis.ts";
import { POINT_SOURCES, type PointSource } from "../../../analysis/reporting/readings.ts";
import type { Series } from "../../../analysis/reporting/series.ts";
import { firstAbove } from "../../../analysis/store/table.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import { marksOf } from "./series-marks.ts";
import { bandsOf, gapBefore, valueText } from "./series-track.ts";

/** A point of a series, or a step in configuring it. */
export interface Moment {
  series: number;
  frame: number;
  time: number;
  text: string;
  /** Only a point has these. */
  source?: PointSource;
  value?: number;
  gap?: number;
  /** When the configuration allows the next report. */
  next?: TimeSpan;
}

export function pointMoment(analysis: Analysis, series: Series, point: number): Moment {
  const { frame, value, source } = series.points;
  return {
    series: series.id,
    frame: frame[point],
    time: analysis.capture.timeOf(frame[point]),
    text: valueText(analysis, series, point),
    source: POINT_SOURCES[source[point]],
    value: value[point],
    gap: gapBefore(analysis, series, point),
  };
}

function withNext(analysis: Analysis, series: Series, point: number): Moment {
  const moment = pointMoment(analysis, series, point);
  const { time } = moment;
  const band = bandsOf(analysis, series).findLast(({ from, to }) => from <= time && time <= to);
  if (!series.points.isFresh[point] || band?.max === undefined) return moment;
  return { ...moment, next: { from: time + band.min, to: time + band.max } };
}

const configMoments = (analysis: Analysis, series: Series): Moment[] =>
  marksOf(analysis, series).map(({ frame, time, text }) => ({ series: series.id, frame, time, text }));

/** `frame` is the first of its message. */
export function momentAt(analysis: Analysis, series: Series, frame: number): Moment | undefined {
  const { points } = series;
  const point = firstAbove(points.frame, frame, 1, points.count + 1) - 1;
  if (point >= 1 && points.frame[point] === frame) return withNext(analysis, series, point);
  return configMoments(analysis, series).find((moment) => moment.frame === frame);
}

/** The nearest after or before a frame, of those whose own frame passes. */
export function momentBeside(
  analysis: Analysis,
  series: Series,
  from: number,
  direction: 1 | -1,
  passes: (frame: number) => boolean,
): Moment | undefined {
  const { frame, count } = series.points;
  let point = direction > 0 ? firstAbove(frame, from, 1, count + 1) : firstAbove(frame, from - 1, 1, count + 1) - 1;
  const exists = (): boolean => point >= 1 && point <= count;
  while (exists() && !passes(frame[point])) point += direction;
  return [...configMoments(analysis, series), ...(exists() ? [withNext(analysis, series, point)] : [])]
    .filter((moment) => (moment.frame - from) * direction > 0 && passes(moment.frame))
    .sort((a, b) => (a.frame - b.frame) * direction)[0];
}

/** What a frame, or the message that it is a copy of, is to each series that it has a part in. */
export function momentsOf(analysis: Analysis, frame: number): Moment[] {
  const { folding, reporting, transactions } = analysis;
  const message = frame <= analysis.count ? folding.messageOf(frame) : 0;
  if (message === 0) return [];
  const ends = [transactions.source(message), transactions.destination(message)];
  return reporting.series
    .filter(({ device }) => ends.includes(device))
    .flatMap((series) => momentAt(analysis, series, transactions.frame(message)) ?? []);
}
