import type { Overdue } from "../../analysis/reporting/lapses.ts";
import { POINT_SOURCES, type PointSource } from "../../analysis/reporting/readings.ts";
import type { Series } from "../../analysis/reporting/series.ts";
import { firstAbove } from "../../analysis/table.ts";
import { clusterLabel } from "../../analysis/transactions/subjects.ts";
import { unitOf } from "../../dissectors/layout/meaning.ts";
import { perVersion } from "../views/per-version.ts";
import { marksOf } from "../views/series-marks.ts";
import { type Outline, type OutlineCriteria, outlineOf } from "../views/series-outline.ts";
import {
  attributeLabel,
  bandsOf,
  captionOf,
  gapBefore,
  type SeriesCaption,
  type Track,
  trackOf,
  type Viewport,
  valueText,
} from "../views/series-track.ts";
import { mergedSpans } from "../views/thinning.ts";
import type { TimeSpan } from "../workspace/state.ts";
import type { ApiContext } from "./context.ts";
import { type DeviceName, deviceName } from "./device-name.ts";
import { type Page, type PageRequest, pageOf } from "./page.ts";

/** A point of a series, or a step in setting it up. */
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

export interface PointRow extends Moment {
  device: DeviceName;
  endpoint: number;
  cluster: string;
  attribute: string;
  unit: string | undefined;
}

export interface ReportingApi {
  /** The filter picks the series. The time span does not, since a series that is silent in it is worth seeing. */
  outline(criteria: OutlineCriteria): Outline;
  tracks(series: number[], viewport: Viewport): { tracks: Track[]; pauses: TimeSpan[] };
  /** The point nearest in time. */
  nearest(series: number, time: number): Moment | undefined;
  /** The point or set-up after or before a frame. */
  step(series: number, frame: number, direction: 1 | -1): Moment | undefined;
  /** What a frame is to each series that it has a part in. */
  momentsOf(frame: number | undefined): Moment[];
  /** Every point of the outline's series that passes the filter and the time span. */
  points(page: PageRequest, criteria: OutlineCriteria): Page<PointRow>;
}

const MOST_BUCKETS = 4000;
const MOST_TRACKS = 200;

export function reportingApi({ workspace }: ApiContext): ReportingApi {
  const passes = (frame: number): boolean => workspace.shown.passesFilter(frame);
  /** Undefined for an id from before the analysis was made anew. */
  const seriesWith = (id: number): Series | undefined => workspace.analysis.reporting.series[id];
  const captions = perVersion(workspace, () => new Map<Series, SeriesCaption>());

  const overdue = perVersion(workspace, () => {
    const bySeries = new Map<Series, Overdue[]>();
    for (const each of workspace.analysis.reporting.overdue()) {
      if (!bySeries.has(each.series)) bySeries.set(each.series, []);
      bySeries.get(each.series)?.push(each);
    }
    return bySeries;
  });

  const outline = perVersion(workspace, (criteria: OutlineCriteria) =>
    outlineOf(workspace.analysis, criteria, passes, (series) => overdue().has(series)),
  );

  /** Series ids and point numbers, by turns. */
  const exported = perVersion(workspace, (criteria: OutlineCriteria) => {
    const pairs: number[] = [];
    for (const id of outline(criteria).devices.flatMap(({ series }) => series)) {
      const { frame, count } = workspace.analysis.reporting.series[id].points;
      for (let point = 1; point <= count; point++) if (workspace.shown.has(frame[point])) pairs.push(id, point);
    }
    return Uint32Array.from(pairs);
  });

  function pointAt(series: Series, point: number): Moment {
    const { analysis } = workspace;
    const { frame, value, source, isFresh } = series.points;
    const time = analysis.capture.timeOf(frame[point]);
    const band = isFresh[point] ? bandsOf(analysis, series).findLast(({ from, to }) => from <= time && time <= to) : undefined;
    return {
      series: series.id,
      frame: frame[point],
      time,
      text: valueText(analysis, series, point),
      source: POINT_SOURCES[source[point]],
      value: value[point],
      gap: gapBefore(analysis, series, point),
      next: band?.max === undefined ? undefined : { from: time + band.min, to: time + band.max },
    };
  }

  const setupMoments = (series: Series): Moment[] =>
    marksOf(workspace.analysis, series).map(({ frame, time, text }) => ({ series: series.id, frame, time, text }));

  return {
    outline,

    tracks(ids, { span, buckets: wanted }): ReturnType<ReportingApi["tracks"]> {
      const { analysis } = workspace;
      const { capture, pauses } = analysis;
      const buckets = Math.max(1, Math.min(MOST_BUCKETS, Math.floor(wanted)));
      const tracks = ids.slice(0, MOST_TRACKS).flatMap((id) => {
        const series = seriesWith(id);
        if (!series) return [];
        const caption = captions().get(series) ?? captionOf(analysis, series);
        captions().set(series, caption);
        return { ...caption, ...trackOf(analysis, series, { span, buckets }, passes, overdue().get(series) ?? []) };
      });
      const breaks = pauses.frames.map((frame) => ({ from: capture.timeOf(frame), to: capture.timeOf(frame + 1) }));
      return { tracks, pauses: mergedSpans(breaks, span, buckets) };
    },

    nearest(id, time): Moment | undefined {
      const series = seriesWith(id);
      if (!series) return undefined;
      const { capture, shown } = workspace;
      const { frame, count } = series.points;
      let [best, least] = [0, Number.POSITIVE_INFINITY];
      for (let point = 1; point <= count; point++) {
        const distance = Math.abs(capture.timeOf(frame[point]) - time);
        if (distance < least && shown.has(frame[point])) [best, least] = [point, distance];
      }
      return best === 0 ? undefined : pointAt(series, best);
    },

    step(id, from, direction): Moment | undefined {
      const series = seriesWith(id);
      if (!series) return undefined;
      const { frame, count } = series.points;
      let point = direction > 0 ? firstAbove(frame, from, 1, count + 1) : firstAbove(frame, from - 1, 1, count + 1) - 1;
      const exists = (): boolean => point >= 1 && point <= count;
      while (exists() && !passes(frame[point])) point += direction;
      return [...setupMoments(series), ...(exists() ? [pointAt(series, point)] : [])]
        .filter((moment) => (moment.frame - from) * direction > 0)
        .sort((a, b) => (a.frame - b.frame) * direction)[0];
    },

    momentsOf(selected): Moment[] {
      const { folding, reporting, transactions } = workspace.analysis;
      const message = selected ? folding.messageOf(selected) : 0;
      if (message === 0) return [];
      const first = transactions.frame(message);
      const ends = [transactions.source(message), transactions.destination(message)];
      return reporting.series
        .filter(({ device }) => ends.includes(device))
        .flatMap((series) => {
          const { frame, count } = series.points;
          const point = firstAbove(frame, first, 1, count + 1) - 1;
          if (point >= 1 && frame[point] === first) return pointAt(series, point);
          return setupMoments(series).find((moment) => moment.frame === first) ?? [];
        });
    },

    points(page, criteria): Page<PointRow> {
      const { capture, reporting } = workspace.analysis;
      const pairs = exported(criteria);
      return pageOf(page, pairs.length / 2, (row) => {
        const series = reporting.series[pairs[2 * row]];
        const item = reporting.itemAt(series, pairs[2 * row + 1]);
        return {
          ...pointAt(series, pairs[2 * row + 1]),
          device: deviceName(capture, series.device),
          endpoint: series.endpoint,
          cluster: clusterLabel(series.cluster),
          attribute: attributeLabel(series),
          unit: item && unitOf(item),
        };
      });
    },
  };
}
