import type { Analysis } from "../../analysis/analysis.ts";
import type { Series } from "../../analysis/reporting/series.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { type DeviceName, deviceName } from "../api/device-name.ts";

/** `followed`: reported, configured, or read with changing values. `faulty`: overdue or refused. */
export type Scope = "followed" | "faulty" | "all";

export interface OutlineCriteria {
  scope: Scope;
  /** Words that must all be in the name of the device, the cluster or the attribute. */
  search: string;
}

/** How much room a series needs. */
export type Shape = "single" | "states" | "quantity" | "configured";

export interface Outline {
  devices: { device: DeviceName; series: number[]; shapes: Shape[] }[];
  counts: Record<Scope, number>;
}

const BASIC_CLUSTER = 0x0000;

function varies({ points: { value, count } }: Series): boolean {
  for (let point = 2; point <= count; point++) if (!Object.is(value[point], value[1])) return true;
  return false;
}

function shapeOf(series: Series): Shape {
  if (series.setups.length > 0) return "configured";
  if (!varies(series)) return "single";
  return series.discrete ? "states" : "quantity";
}

function anyPasses({ points, setups }: Series, passes: (frame: number) => boolean): boolean {
  for (let point = 1; point <= points.count; point++) if (passes(points.frame[point])) return true;
  return setups.some(({ frame, responseFrame }) => passes(frame) || passes(responseFrame ?? frame));
}

/** What changes comes before what does not, and what a device measures before what it is. */
const rankOf = (series: Series): number =>
  2 * Number(shapeOf(series) === "single") + Number(series.cluster.id === BASIC_CLUSTER);

/** The series by device, in the order in which they were first heard, so that a live capture only adds to it. */
export function outlineOf(
  { capture, reporting }: Analysis,
  { scope, search }: OutlineCriteria,
  passes: (frame: number) => boolean,
  isOverdue: (series: Series) => boolean,
): Outline {
  const words = search.toLowerCase().split(/\s+/);
  const counts = { followed: 0, faulty: 0, all: 0 };
  const byDevice = new Map<Node, { series: Series; rank: number }[]>();
  for (const series of reporting.series) {
    const name = `${capture.labelOf(series.device)} ${series.label}`.toLowerCase();
    if (!words.every((word) => name.includes(word)) || !anyPasses(series, passes)) continue;
    const scopes: Record<Scope, boolean> = {
      followed: series.reports > 0 || shapeOf(series) !== "single",
      faulty: isOverdue(series) || series.setups.at(-1)?.state === "rejected",
      all: true,
    };
    for (const each of Object.keys(scopes) as Scope[]) counts[each] += Number(scopes[each]);
    if (!scopes[scope]) continue;
    if (!byDevice.has(series.device)) byDevice.set(series.device, []);
    byDevice.get(series.device)?.push({ series, rank: rankOf(series) });
  }
  const isHub = (node: Node): number => Number(node.address === 0x0000);
  const devices = [...byDevice]
    .sort(([a], [b]) => isHub(a) - isHub(b))
    .map(([node, ranked]) => {
      const list = ranked.sort((a, b) => a.rank - b.rank).map(({ series }) => series);
      return { device: deviceName(capture, node), series: list.map(({ id }) => id), shapes: list.map(shapeOf) };
    });
  return { devices, counts };
}
