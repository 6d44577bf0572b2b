import type { Overdue } from "../../../analysis/findings/rules/report-overdue.ts";
import { overdueReports } from "../../../analysis/findings/rules/report-overdue.ts";
import type { Series } from "../../../analysis/reporting/series.ts";
import { clusterLabel } from "../../../analysis/transactions/subjects.ts";
import { unitOf } from "../../../dissectors/layout/meaning.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import type { ApiContext } from "../context.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { type Page, type PageRequest, pageOf } from "../page.ts";
import { perVersion } from "../per-version.ts";
import { mergedSpans } from "../thinning.ts";
import { attributeLabel, captionOf, type SeriesCaption } from "./series-caption.ts";
import { type Moment, momentAt, momentBeside, momentsOf, pointMoment } from "./series-moments.ts";
import { type Outline, type OutlineCriteria, outlineOf } from "./series-outline.ts";
import { type Track, trackOf, type Viewport } from "./series-track.ts";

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
  /** From the first value or configuration of any of them that passes the filter, to the last. */
  extent(series: number[]): TimeSpan | undefined;
  /** For the frame of a track's point or mark. */
  moment(series: number, frame: number): Moment | undefined;
  /** The point or configuration step after or before a frame; with no frame, the first or the last in the time span. */
  step(series: number, frame: number | undefined, direction: 1 | -1): Moment | undefined;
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
    for (const each of overdueReports(workspace.analysis)) {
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

    extent(ids): TimeSpan | undefined {
      const { analysis } = workspace;
      const times = ids
        .flatMap((id) => seriesWith(id) ?? [])
        .flatMap((series) => [
          momentBeside(analysis, series, 0, 1, passes),
          momentBeside(analysis, series, analysis.count + 1, -1, passes),
        ])
        .flatMap((moment) => moment?.time ?? [])
        .sort((a, b) => a - b);
      return times.length === 0 ? undefined : { from: times[0], to: times[times.length - 1] };
    },

    moment(id, frame): Moment | undefined {
      const series = seriesWith(id);
      return series && momentAt(workspace.analysis, series, frame);
    },

    step(id, from, direction): Moment | undefined {
      const { analysis, shown } = workspace;
      const series = seriesWith(id);
      if (!series) return undefined;
      if (from !== undefined) return momentBeside(analysis, series, from, direction, passes);
      return momentBeside(analysis, series, direction > 0 ? 0 : analysis.count + 1, direction, (each) =>
        shown.has(each),
      );
    },

    momentsOf: (frame) => (frame ? momentsOf(workspace.analysis, frame) : []),

    points(page, criteria): Page<PointRow> {
      const { capture, reporting } = workspace.analysis;
      const pairs = exported(criteria);
      return pageOf(page, pairs.length / 2, (row) => {
        const series = reporting.series[pairs[2 * row]];
        const item = reporting.itemAt(series, pairs[2 * row + 1]);
        return {
          ...pointMoment(workspace.analysis, series, pairs[2 * row + 1]),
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
