import type { Analysis } from "../../../analysis/analysis.ts";
import type { Series } from "../../../analysis/reporting/series.ts";
import { ClusterId, COORDINATOR } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { type DeviceName, deviceName } from "../device-name.ts";

/** `followed`: reported, configured, or read with changing values. `faulty`: overdue or refused. */
export type Scope = "followed" | "faulty" | "all";

export interface OutlineCriteria {
  scope: Scope;
  /** Words that must all be in the name of the device, the cluster or the attribute. */
  search: string;
}

/** How much room a series needs. Only one that is `configured` has an allowed interval to show. */
export type Shape = "single" | "states" | "quantity" | "configured";

export interface DeviceOutline {
  device: DeviceName;
  /** How many of its series have a report overdue, and how many were refused. */
  overdue: number;
  refused: number;
  series: number[];
  shapes: Shape[];
}

export interface Outline {
  devices: DeviceOutline[];
  /** Of the series that pass the filter and the search. */
  counts: Record<Scope, number>;
  /** Of all that the capture has. */
  total: number;
}

interface Entry {
  series: Series;
  shape: Shape;
  varies: boolean;
}

const HOUSEKEEPING_CLUSTERS: number[] = [ClusterId.basic, ClusterId.powerConfiguration];

function hasChanged({ points: { value, count } }: Series): boolean {
  for (let point = 2; point <= count; point++) if (!Object.is(value[point], value[1])) return true;
  return false;
}

export const isFollowed = (series: Series): boolean =>
  series.reports > 0 || series.configs.length > 0 || hasChanged(series);

const isRefused = ({ configs }: Series): boolean => configs.at(-1)?.state === "rejected";

function entryOf(series: Series): Entry {
  const varies = hasChanged(series);
  const shape = series.config ? "configured" : !varies ? "single" : series.discrete ? "states" : "quantity";
  return { series, shape, varies };
}

function anyPasses({ points, configs }: Series, passes: (frame: number) => boolean): boolean {
  for (let point = 1; point <= points.count; point++) if (passes(points.frame[point])) return true;
  return configs.some(({ frame, responseFrame }) => passes(frame) || passes(responseFrame ?? frame));
}

/** What changes comes before what does not, and what a device measures before its battery and what it is. */
const rankOf = ({ series, shape, varies }: Entry): number =>
  (varies ? 0 : shape === "single" ? 4 : 2) + Number(HOUSEKEEPING_CLUSTERS.includes(series.cluster.id));

/**
 * The series by device: first the devices with a report overdue, then those with a value that changes, last the
 * coordinator. Otherwise they stand as first heard, so that the rows of a live capture seldom move.
 */
export function outlineOf(
  { capture, reporting }: Analysis,
  { scope, search }: OutlineCriteria,
  passes: (frame: number) => boolean,
  isOverdue: (series: Series) => boolean,
): Outline {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const isNamed = ({ device, label }: Series, word: string): boolean =>
    `${capture.labelOf(device)} ${label}`.toLowerCase().includes(word);
  const counts = { followed: 0, faulty: 0, all: 0 };
  const byDevice = new Map<Node, Entry[]>();
  for (const series of reporting.series) {
    if (!words.every((word) => isNamed(series, word)) || !anyPasses(series, passes)) continue;
    const scopes = { followed: isFollowed(series), faulty: isOverdue(series) || isRefused(series), all: true };
    for (const each of Object.keys(scopes) as Scope[]) counts[each] += Number(scopes[each]);
    if (!scopes[scope]) continue;
    if (!byDevice.has(series.device)) byDevice.set(series.device, []);
    byDevice.get(series.device)?.push(entryOf(series));
  }
  const ranked = [...byDevice].map(([node, entries]) => {
    entries.sort((a, b) => rankOf(a) - rankOf(b));
    const outline: DeviceOutline = {
      device: deviceName(capture, node),
      overdue: entries.filter(({ series }) => isOverdue(series)).length,
      refused: entries.filter(({ series }) => isRefused(series)).length,
      series: entries.map(({ series }) => series.id),
      shapes: entries.map(({ shape }) => shape),
    };
    return { outline, rank: outline.overdue > 0 ? 0 : node.address === COORDINATOR ? 3 : entries[0].varies ? 1 : 2 };
  });
  const devices = ranked.sort((a, b) => a.rank - b.rank).map(({ outline }) => outline);
  return { devices, counts, total: reporting.series.length };
}
