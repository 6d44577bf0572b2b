// A series as the command line, the window and the library give it.

import { unitOf } from "../../dissectors/layout/meaning.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { type NamedJson, timeJson, type ValueJson, valueJson } from "../../dissectors/output/json.ts";
import type { Analysis } from "../analysis.ts";
import type { Binding, BindingAction } from "../reporting/bindings.ts";
import { POINT_SOURCES, type PointSource } from "../reporting/readings.ts";
import type { ConfigState } from "../reporting/series.ts";
import { describeConfig, type ReportingConfig, type Series } from "../reporting/series.ts";
import { statusName } from "../transactions/results.ts";
import { type Spread, spreadOf } from "./spread.ts";

export interface SeriesJson extends SeriesHeadJson {
  points: PointJson[];
}

export interface ConfigJson {
  minInterval: number;
  maxInterval: number;
  change?: ValueJson;
  /** `every 30 s to 5 min, or on a change of 1 °C` */
  text: string;
  state: ConfigState;
  /** The device file that gives one that is `listed`. */
  origin?: string;
  status?: NamedJson;
  frame: number;
  time: number;
  responseFrame?: number;
}

export interface BindingJson {
  action: BindingAction;
  frame: number;
  time: number;
  target: string;
  /** The status with which it was refused. */
  refusal?: NamedJson;
}

export interface PointJson extends ValueJson {
  frame: number;
  time: number;
  source: PointSource;
}

/** All of a series but its points. */
export interface SeriesHeadJson {
  device: string;
  endpoint: number;
  cluster: NamedJson;
  attribute: NamedJson;
  /** The vendor's tag, for one of several values packed into the attribute. */
  entry?: number;
  unit?: string;
  /** The latest that was not refused. */
  config: ConfigJson | null;
  configs: ConfigJson[];
  bindings: BindingJson[];
  /** The seconds from one report to the next. */
  gaps: Spread | null;
}

function configJson({ capture }: Analysis, config: ReportingConfig): ConfigJson {
  const { minInterval, maxInterval, change, state, status, frame, responseFrame } = config;
  return {
    minInterval,
    maxInterval,
    change: change && valueJson(change),
    text: describeConfig(config),
    state,
    origin: config.origin,
    status: status ? { id: status, name: statusName(status) ?? null } : undefined,
    frame,
    time: timeJson(capture.timeOf(frame)),
    responseFrame,
  };
}

function bindingJson({ capture, bindings }: Analysis, binding: Binding): BindingJson {
  const { action, frame, target } = binding;
  const status = bindings.refusal(binding);
  const refusal = status === undefined ? undefined : { id: status, name: statusName(status, "zdp") ?? null };
  return { action, frame, time: timeJson(capture.timeOf(frame)), target, refusal };
}

/** Leaves out the gaps in which the capture paused. */
export function gapsOf({ capture, pauses }: Analysis, { points }: Series): Spread | undefined {
  const gaps = new Float64Array(points.count);
  let count = 0;
  let previous = 0;
  for (let point = 1; point <= points.count; point++) {
    if (!points.isFresh[point]) continue;
    const frame = points.frame[point];
    if (previous !== 0 && pauses.listenedUntil(previous) >= frame)
      gaps[count++] = Math.round((capture.timeOf(frame) - capture.timeOf(previous)) * 1000) / 1000;
    previous = frame;
  }
  return spreadOf(gaps.subarray(0, count));
}

export function seriesHeadJson(analysis: Analysis, series: Series): SeriesHeadJson {
  const { device, endpoint, cluster, attribute, entry, latest, config } = series;
  return {
    device: hex16(device.address),
    endpoint,
    cluster,
    attribute,
    entry,
    unit: latest && unitOf(latest),
    config: config ? configJson(analysis, config) : null,
    configs: series.configs.map((config) => configJson(analysis, config)),
    bindings: analysis.bindings.of(device, endpoint, cluster.id).map((binding) => bindingJson(analysis, binding)),
    gaps: gapsOf(analysis, series) ?? null,
  };
}

/** Points are numbered from 1. */
export function pointJson({ capture, reporting }: Analysis, series: Series, point: number): PointJson {
  const frame = series.points.frame[point];
  const item = reporting.itemAt(series, point);
  const source = POINT_SOURCES[series.points.source[point]];
  return { frame, time: timeJson(capture.timeOf(frame)), source, ...(item && valueJson(item)) };
}

/** A series, and the numbers of those of its points that pass the filter. */
export interface ChosenSeries {
  series: Series;
  points: Uint32Array;
}

/** By device, endpoint, cluster and attribute. */
export function chooseSeries(
  { reporting }: Analysis,
  matches: (frame: number) => boolean = () => true,
): ChosenSeries[] {
  const order = ({ device, endpoint, cluster, attribute }: Series): number[] => [
    device.address,
    device.id,
    endpoint,
    cluster.id,
    attribute.id,
  ];
  return reporting.series
    .map((series) => {
      const all = Uint32Array.from({ length: series.points.count }, (_, index) => index + 1);
      return { series, points: all.filter((point) => matches(series.points.frame[point])) };
    })
    .filter(({ series, points }) => points.length > 0 || series.configs.some(({ frame }) => matches(frame)))
    .sort((a, b) => order(a.series).reduce((result, key, index) => result || key - order(b.series)[index], 0));
}
