// The lanes of a summary, with times as shares of the axis, and no more marks than can be told apart.
import type { Analysis } from "../../analysis/analysis.ts";
import { clockText } from "../../analysis/results/diagnosis-text.ts";
import type { Lane, LaneMark, LaneState } from "../../analysis/results/lanes.ts";
import { describeDuration } from "../../dissectors/notation.ts";

export const LANE_WORDS: Record<LaneState | LaneMark["what"], string> = {
  present: "present",
  silent: "silent",
  "left-behind": "left behind",
  restarting: "restarting",
  restart: "restart",
  lost: "lost message",
};

export interface ChartLane {
  label: string;
  /** From 0 to 1. `present` comes first, to be drawn under the rest. */
  spans: { state: LaneState; from: number; to: number; title: string }[];
  marks: { what: LaneMark["what"]; at: number; title: string }[];
}

export interface LaneChart {
  lanes: ChartLane[];
  ticks: { at: number; label: string }[];
  start: string;
  end: string;
}

/** Two things of one kind that are nearer than this share of the axis are drawn as one. */
const RESOLUTION_SHARE = 1 / 200;
const MOST_TICKS = 7;
const TICK_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const DAY_S = 86_400;

/** Undefined when the capture has no times to draw. */
export function laneChartOf(analysis: Analysis, lanes: Lane[]): LaneChart | undefined {
  const { capture, clock, count } = analysis;
  if (lanes.length === 0 || !clock.isRunning) return undefined;
  let [start, end] = [capture.startTime, capture.startTime];
  for (let frame = 1; frame <= count; frame++) {
    const time = capture.timeOf(frame);
    if (time < start) start = time;
    if (time > end) end = time;
  }
  const share = (time: number): number => (time - start) / (end - start) || 0;
  const when = (time: number): string => clockText(time - capture.startTime);
  const once = <T>(items: T[], keyOf: (item: T) => string): T[] =>
    [...new Map(items.toReversed().map((item) => [keyOf(item), item])).values()].reverse();
  const slot = (at: number): number => Math.round(at / RESOLUTION_SHARE);

  const drawn = lanes.map(({ device, spans, marks }): ChartLane => {
    const bars = spans.map(({ state, from, to, frame }) => ({
      state,
      from: share(Math.min(from, to)),
      to: share(Math.max(from, to)),
      title: `${LANE_WORDS[state]} from ${when(from)} (frame ${frame}) for ${describeDuration(Math.abs(to - from))}`,
    }));
    const points = marks.map(({ what, time, frame }) => ({
      what,
      at: share(time),
      title: `${LANE_WORDS[what]} at ${when(time)} (frame ${frame})`,
    }));
    return {
      label: capture.labelOf(device.node),
      spans: once(bars, ({ state, from, to }) => `${state} ${slot(from)} ${slot(to)}`).sort(
        (a, b) => Number(b.state === "present") - Number(a.state === "present"),
      ),
      marks: once(points, ({ what, at }) => `${what} ${slot(at)}`),
    };
  });

  const least = (end - start) / MOST_TICKS;
  const step = TICK_STEPS_S.find((each) => each >= least) ?? Math.ceil(least / DAY_S) * DAY_S;
  const ticks = [];
  for (let index = Math.ceil((start - capture.startTime) / step); index * step <= end - capture.startTime; index++)
    ticks.push({ at: share(capture.startTime + index * step), label: clockText(index * step) });
  return { lanes: drawn, ticks, start: when(start), end: when(end) };
}
