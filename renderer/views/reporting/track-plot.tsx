import { curveLinear, curveStepAfter, line } from "d3";
import type { ReactNode } from "react";
import type { ConfigMark } from "../../../main/api/reporting/series-marks.ts";
import type { Track } from "../../../main/api/reporting/series-track.ts";
import type { TimeSpan } from "../../../main/workspace/state.ts";
import { fitText } from "../../components/fit-text.ts";
import { fitsScale } from "./row-labels.tsx";
import type { Spot, TimeScale, TrackGeometry } from "./track-geometry.ts";

/** Closer together than this on average, dots would only thicken the line. */
const PIXELS_PER_DOT = 7;
const OVERHANG_PIXELS = 8;

export const MARK_SHAPES: Record<ConfigMark["kind"] | "refused", string> = {
  bind: "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
  unbind: "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
  configure: "m-3.5 -4l8 4l-8 4z",
  response: "m3.5 -4l-8 4l8 4z",
  refused: "m-4 -2l2 -2l2 2l2 -2l2 2l-2 2l2 2l-2 2l-2 -2l-2 2l-2 -2l2 -2z",
};

/** Drawn with round caps, so that a thousand dots are one element. */
const dots = (spots: Spot[]): string => spots.map(({ x, y }) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join("");

const onePerPixel = (spots: Spot[]): Spot[] =>
  spots.filter(
    ({ x, y }, index) => index === 0 || Math.abs(x - spots[index - 1].x) + Math.abs(y - spots[index - 1].y) >= 1,
  );

/** Closes each run of a line along the baseline, which is quicker than tracing its points again. */
const areaUnder = (trace: string, baseline: number): string =>
  trace.replace(/M([^,]+)[^M]*/g, (run, firstX) => `${run}V${baseline}H${firstX}Z`);

/** The left edge and the width of the part of a span that is in sight. */
export function boxOf({ from, to }: TimeSpan, x: TimeScale): { x: number; width: number } {
  const [left, right] = x.range();
  const [start, end] = [from, to].map((time) =>
    Math.max(left - OVERHANG_PIXELS, Math.min(right + OVERHANG_PIXELS, x(time))),
  );
  return { x: start, width: Math.max(1, end - start) };
}

interface TrackPlotProps {
  track: Track;
  geometry: TrackGeometry;
  x: TimeScale;
  height: number;
}

export function TrackPlot(props: TrackPlotProps): ReactNode {
  const { track, geometry, x, height } = props;
  const { lane, gaps, marks } = geometry;
  return (
    <>
      {track.overdue.map((span) => {
        const box = boxOf(span, x);
        return (
          <g key={span.from} className="series-overdue">
            <rect {...box} height={height - 1} />
            <path d={`M${box.x} 0v${height - 1}`} />
            <text x={box.x + 7} y={(geometry.top + geometry.bottom) / 2 + 4}>
              {box.width > 100 ? "report overdue" : ""}
            </text>
          </g>
        );
      })}
      {lane &&
        track.bands.map((band) => {
          const top = band.max === undefined ? lane.top : lane.y(band.max);
          return (
            <rect
              key={`${band.from} ${band.to} ${band.min} ${band.max}`}
              className={`series-band ${band.confirmed ? "" : "unconfirmed"}`}
              {...boxOf(band, x)}
              y={top}
              height={Math.max(1, lane.y(band.min) - top)}
            />
          );
        })}
      <path className="series-gaps" d={dots(onePerPixel(gaps))} />
      <Values {...props} />
      {marks.map(({ frame, kind, refused, x, y }) => (
        <path
          key={`${frame} ${kind} ${refused}`}
          className={`series-mark ${refused ? "refused" : kind}`}
          d={`M${x} ${y}${MARK_SHAPES[refused ? "refused" : kind]}`}
        />
      ))}
    </>
  );
}

function Values({ track, geometry, x }: TrackPlotProps): ReactNode {
  const { values, isRead } = track.points;
  const { points, bottom } = geometry;
  const [left, right] = x.range();
  const hasValue = (_: Spot, index: number): boolean => Number.isFinite(values[index]);
  const curve = track.stepped ? curveStepAfter : curveLinear;
  const last = points.at(-1);
  const trace =
    line<Spot>(
      (spot) => spot.x,
      (spot) => spot.y,
    )
      .defined(hasValue)
      .curve(curve)
      .digits(1)(points) ?? "";
  const dotsOf = (read: number): string => {
    const isSparse = isRead.filter((each) => each === read).length * PIXELS_PER_DOT <= right - left;
    // A value between two that are missing has no line to show it.
    const isAlone = (spot: Spot, index: number): boolean => !hasValue(spot, index - 1) && !hasValue(spot, index + 1);
    return dots(
      points.filter(
        (spot, index) => isRead[index] === read && hasValue(spot, index) && (isSparse || isAlone(spot, index)),
      ),
    );
  };
  const [reports, reads] = [dotsOf(0), dotsOf(1)];
  const voids = points.filter((spot, index) => !hasValue(spot, index));
  return (
    <>
      {track.levels.length > 1 && <path className="series-area" d={areaUnder(trace, bottom + 2)} />}
      <path className="series-line" d={trace} />
      {track.stepped && last && hasValue(last, points.length - 1) && last.x < right && (
        <path
          className="series-line series-held"
          d={`M${Math.max(left - OVERHANG_PIXELS, last.x)} ${last.y}H${right}`}
        />
      )}
      <path className="series-dots read" d={reads} />
      <path className="series-dots hollow" d={reads} />
      <path className="series-dots" d={reports} />
      <path className="series-voids" d={voids.map(({ x, y }) => `M${x.toFixed(1)} ${y - 3}v6`).join("")} />
      {track.discrete && <StateNames track={track} geometry={geometry} x={x} />}
    </>
  );
}

/** States whose names are too long for the scale are named along their steps. */
function StateNames({ track, geometry, x }: Omit<TrackPlotProps, "height">): ReactNode {
  const { values } = track.points;
  if (track.levels.every(({ text }) => fitsScale(text))) return null;
  const [left, right] = x.range();
  const steps = geometry.points
    .map((spot, index) => ({ ...spot, value: values[index] }))
    .filter(({ value }, index) => index === 0 || value !== values[index - 1]);
  return steps.map(({ frame, value, y, x: start }, index) => {
    const from = Math.max(left, start) + 6;
    const room = Math.min(right, steps[index + 1]?.x ?? right) - from - 4;
    const name = room > 30 && track.levels.find((level) => level.value === value)?.text;
    return (
      name && (
        <text key={frame} className="series-state" x={from} y={y < geometry.top + 8 ? y + 13 : y - 4}>
          {fitText(name, room, "axis")}
        </text>
      )
    );
  });
}
