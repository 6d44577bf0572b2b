// Where a device did not keep to its reporting configuration.
import type { Analysis } from "../analysis.ts";
import { firstAbove, nextAfter, Table } from "../store/table.ts";
import { isPeriodic, REPORTING_OFF, type ReportingConfig, type Series } from "./series.ts";

export const LapseKind = { late: 1, tooSoon: 2, belowChange: 3, unchanged: 4, whileOff: 5 } as const;

/** Timers drift, and a report may wait for a retry or a route. */
export const lateAfter = (maxInterval: number): number => 1.25 * maxInterval + 10;
export const earlyBefore = (interval: number): number => 0.8 * interval - 0.5;

/** So many early reports of one value in a row are no coincidence. */
export const UNCHANGED_RUN = 5;

/** Gaps that looked wrong when they ended. Whether they were is judged later, with all that is known by then. */
export class Lapses extends Table {
  kind = new Uint8Array(0);
  series = new Uint32Array(0);
  /** An index into the series' `configs`. */
  config = new Uint32Array(0);
  /** The report before, or the frame that set the configuration; and the report, or new configuration, that ends it. */
  from = new Uint32Array(0);
  to = new Uint32Array(0);
}

export function earlyLapse(series: Series, config: ReportingConfig, gap: number, raw: number): number | undefined {
  if (gap < earlyBefore(config.minInterval)) return LapseKind.tooSoon;
  if (isPeriodic(config) && gap >= earlyBefore(config.maxInterval)) return undefined;
  const change = Math.abs(Number(config.change?.raw ?? 0));
  if (change > 0)
    return Math.abs(raw - series.lastReport.raw) < change * (1 - 1e-6) ? LapseKind.belowChange : undefined;
  return series.lastReport.unchangedRun >= UNCHANGED_RUN ? LapseKind.unchanged : undefined;
}

/** The ZCL's way of asking for the device's own default, of which nothing is known. */
export const isDefault = ({ minInterval, maxInterval }: ReportingConfig): boolean =>
  minInterval === REPORTING_OFF && maxInterval === 0;

/** A span without a report. */
export interface Silence {
  series: Series;
  config: ReportingConfig;
  from: number;
  to: number;
}

export interface Overdue extends Silence {
  /** When the report was due, and the length of the silence up to `to`, in seconds. */
  dueTime: number;
  length: number;
  /** Whether a report ends it. */
  endsInReport: boolean;
  /** How many reports were due in it, and how many of the device's messages the sniffer missed. */
  due: number;
  skipped: number;
}

/** The first frame at which a configuration is gone or has nowhere to report to. */
export function endOfConfig({ activities, bindings }: Analysis, series: Series, config: ReportingConfig): number {
  const history = bindings.of(series.device, series.endpoint, series.cluster.id);
  const last = history.findLast(({ frame }) => frame < config.frame);
  if (last?.action === "unbind") return config.frame;
  const unbind = history.find(({ action, frame }) => action === "unbind" && frame > config.frame);
  const reset = nextAfter(activities.of(series.device).resets, config.frame);
  return Math.min(unbind?.frame ?? Number.POSITIVE_INFINITY, reset ?? Number.POSITIVE_INFINITY);
}

/** A silence counts only as far as the sniffer listened, the device stayed, and its frames could be read. */
export function overdueIn(analysis: Analysis, silence: Silence): Overdue | undefined {
  const { capture, activities, pauses, reporting } = analysis;
  const { series, config, from } = silence;
  const device = activities.of(series.device);
  const unheardReport = nextAfter(reporting.unheardReports(series), from);
  const to = Math.min(
    silence.to,
    unheardReport ?? silence.to,
    pauses.listenedUntil(from),
    endOfConfig(analysis, series, config),
    nextAfter(device.leaves, from) ?? silence.to,
    nextAfter(device.unreadable, from) ?? silence.to,
  );
  const length = capture.timeOf(to) - capture.timeOf(from);
  if (!isPeriodic(config) || !(length > lateAfter(config.maxInterval))) return undefined;

  const { frame, count } = series.points;
  const endsInReport = to === unheardReport || frame[firstAbove(frame, to - 1, 1, count + 1)] === to;
  const periods = length / config.maxInterval;
  const due = Math.max(1, endsInReport ? Math.round(periods) - 1 : Math.floor(periods));
  const skipped = device.messageSkips.between(from, to);
  // A lost report or two, with the device's own counter to show that it did send something, is the sniffer's lapse.
  if (skipped >= due && due <= 2) return undefined;
  return {
    series,
    config,
    from,
    to,
    dueTime: capture.timeOf(from) + config.maxInterval,
    length,
    endsInReport,
    due,
    skipped,
  };
}
