import type { Analysis } from "../../../analysis/analysis.ts";
import type { Overdue } from "../../../analysis/findings/rules/report-overdue.ts";
import { POINT_SOURCES } from "../../../analysis/reporting/readings.ts";
import { isDefault, isPeriodic, REPORTING_OFF, type Series } from "../../../analysis/reporting/series.ts";
import { describe } from "../../../dissectors/layout/meaning.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import { mergedSpans, Thinning } from "../thinning.ts";
import type { SeriesCaption } from "./series-caption.ts";
import { type ConfigMark, marksOf } from "./series-marks.ts";

export interface Samples {
  frames: Uint32Array;
  times: Float64Array;
  values: Float64Array;
}

/** The gaps between reports that a configuration allows, for as long as it held. `max` is undefined for no limit. */
export interface Band extends TimeSpan {
  min: number;
  max: number | undefined;
  confirmed: boolean;
}

/** A series over a time span, at a resolution. */
export interface Track extends SeriesCaption {
  /** NaN stands for "no value", and for text. */
  points: Samples & { isRead: Uint8Array };
  /** Seconds from each report back to the one before. */
  gaps: Samples;
  /** Values in words, rising: every state of a discrete series, or the least and the greatest of a quantity. */
  levels: { value: number; text: string }[];
  /** The last value up to the end of the span. */
  latest: string | undefined;
  bands: Band[];
  overdue: TimeSpan[];
  marks: ConfigMark[];
}

export interface Viewport {
  span: TimeSpan;
  buckets: number;
}

const MOST_STATES = 8;
const BUCKETS_PER_MARK = 12;

export function valueText({ reporting }: Analysis, series: Series, point: number): string {
  const item = reporting.itemAt(series, point);
  return item ? describe(item) : "no value";
}

export function bandsOf(analysis: Analysis, series: Series): Band[] {
  const { capture, count } = analysis;
  const held = series.configs.filter(({ state }) => state !== "rejected");
  return held.flatMap((config, index) => {
    if (config.maxInterval === REPORTING_OFF || isDefault(config)) return [];
    const end = Math.min(held[index + 1]?.frame ?? count, analysis.reporting.endOf(series, config));
    return {
      from: capture.timeOf(config.frame),
      to: capture.timeOf(end),
      min: config.minInterval,
      max: isPeriodic(config) ? config.maxInterval : undefined,
      confirmed: config.state !== "unconfirmed",
    };
  });
}

/** Hubs send the same configuration again and again. */
function joinedBands(bands: Band[]): Band[] {
  const joined: Band[] = [];
  for (const band of bands) {
    const last = joined.at(-1);
    if (last?.to === band.from && last.min === band.min && last.max === band.max && last.confirmed === band.confirmed)
      last.to = band.to;
    else joined.push(band);
  }
  return joined;
}

/** Seconds since the report before; NaN for a read, a repeat, the first report, and across a pause in the capture. */
export function gapBefore({ capture, pauses }: Analysis, { points }: Series, point: number): number {
  const previous = points.isFresh[point] ? points.isFresh.lastIndexOf(1, point - 1) : -1;
  const [from, to] = [points.frame[previous], points.frame[point]];
  return previous > 0 && pauses.listenedUntil(from) >= to ? capture.timeOf(to) - capture.timeOf(from) : Number.NaN;
}

function levelsOf(analysis: Analysis, series: Series, points: number[]): Track["levels"] {
  const { value } = series.points;
  const examples = new Map(
    points.filter((point) => Number.isFinite(value[point])).map((point) => [value[point], point]),
  );
  const values = [...examples.keys()].sort((a, b) => a - b);
  const isNamed = (_: number, index: number): boolean =>
    (series.discrete && values.length <= MOST_STATES) || index === 0 || index === values.length - 1;
  return values
    .filter(isNamed)
    .map((each) => ({ value: each, text: valueText(analysis, series, examples.get(each) ?? 0) }));
}

/** One of each kind where several would be drawn on top of each other. */
function thinnedMarks(marks: ConfigMark[], { span: { from, to }, buckets }: Viewport): ConfigMark[] {
  const places = new Map<string, ConfigMark>();
  for (const mark of marks) {
    const place = Math.floor((buckets * (mark.time - from)) / (to - from) / BUCKETS_PER_MARK);
    if (mark.time >= from && mark.time <= to) places.set(`${place} ${mark.kind} ${mark.refused}`, mark);
  }
  return [...places.values()].sort((a, b) => a.frame - b.frame);
}

export function trackOf(
  analysis: Analysis,
  series: Series,
  viewport: Viewport,
  passes: (frame: number) => boolean,
  overdue: Overdue[],
): Omit<Track, keyof SeriesCaption> {
  const { capture } = analysis;
  const { span, buckets } = viewport;
  const { frame, value, source, count } = series.points;
  const timeOf = (point: number): number => capture.timeOf(frame[point]);
  const [values, gaps] = [new Thinning(span, buckets), new Thinning(span, buckets)];
  const hasGaps = series.config !== undefined;
  for (let point = 1; point <= count; point++) {
    if (!passes(frame[point])) continue;
    const time = timeOf(point);
    values.add(point, time, value[point]);
    const gap = hasGaps && time >= span.from && time <= span.to ? gapBefore(analysis, series, point) : Number.NaN;
    if (gap >= 0) gaps.add(point, time, gap);
  }
  const [points, gapPoints] = [values.points(), gaps.points()];
  const latest = points.findLast((point) => timeOf(point) <= span.to);
  return {
    points: {
      frames: Uint32Array.from(points, (point) => frame[point]),
      times: Float64Array.from(points, timeOf),
      values: Float64Array.from(points, (point) => value[point]),
      isRead: Uint8Array.from(points, (point) => Number(POINT_SOURCES[source[point]] === "read")),
    },
    gaps: {
      frames: Uint32Array.from(gapPoints, (point) => frame[point]),
      times: Float64Array.from(gapPoints, timeOf),
      values: Float64Array.from(gapPoints, (point) => gapBefore(analysis, series, point)),
    },
    levels: levelsOf(analysis, series, points),
    latest: latest === undefined ? undefined : valueText(analysis, series, latest),
    bands: joinedBands(bandsOf(analysis, series))
      .filter(({ from, to }) => to >= span.from && from <= span.to)
      .slice(-buckets),
    overdue: mergedSpans(
      overdue.map(({ dueTime, to }) => ({ from: dueTime, to: capture.timeOf(to) })),
      span,
      buckets,
    ),
    marks: thinnedMarks(marksOf(analysis, series), viewport),
  };
}
