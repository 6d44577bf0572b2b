import type { TimeSpan } from "../workspace/state.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { Thinning } from "./thinning.ts";

export interface PlotPoint {
  frame: number;
  time: number;
  value: number;
}

export interface Plot {
  span: TimeSpan;
  /** As many as its resolution needs, from left to right. */
  points: PlotPoint[];
}

const MOST_BUCKETS = 4000;

export const bucketsWithin = (wanted: number): number => Math.max(1, Math.min(MOST_BUCKETS, Math.floor(wanted)));

/**
 * Plots a value of each of these frames that the filter and the time span show, over `span` or else the time that they
 * take. NaN leaves a frame out.
 */
export function plotOf(
  { capture, shown }: Workspace,
  frames: ArrayLike<number>,
  valueAt: (index: number) => number,
  buckets: number,
  span?: TimeSpan,
): Plot | undefined {
  const pointAt = (index: number): PlotPoint => ({
    frame: frames[index],
    time: capture.timeOf(frames[index]),
    value: valueAt(index),
  });
  const indexes = Uint32Array.from(frames, (_, index) => index).filter(
    (index) => shown.has(frames[index]) && Number.isFinite(valueAt(index) + capture.timeOf(frames[index])),
  );
  if (indexes.length === 0) return undefined;
  const taken = { from: Number.POSITIVE_INFINITY, to: Number.NEGATIVE_INFINITY };
  for (const index of indexes) {
    taken.from = Math.min(taken.from, capture.timeOf(frames[index]));
    taken.to = Math.max(taken.to, capture.timeOf(frames[index]));
  }
  const thinning = new Thinning(span ?? taken, bucketsWithin(buckets));
  for (const index of indexes) thinning.add(index + 1, capture.timeOf(frames[index]), valueAt(index));
  return { span: span ?? taken, points: thinning.points().map((point) => pointAt(point - 1)) };
}
