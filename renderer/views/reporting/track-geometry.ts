// Where a track's parts lie within its row: for drawing them, and for finding what is under the pointer.
import { least, max, type ScaleLinear, scaleLinear, scaleSqrt } from "d3";
import type { ConfigMark } from "../../../main/api/reporting/series-marks.ts";
import type { Track } from "../../../main/api/reporting/series-track.ts";

export type TimeScale = ScaleLinear<number, number>;

export interface Spot {
  frame: number;
  x: number;
  y: number;
}

export interface TrackGeometry {
  /** The room for the values, and the height of one. */
  top: number;
  bottom: number;
  y(value: number): number;
  /** Below the values, where there is a configuration: the seconds between reports. */
  lane: { top: number; bottom: number; y(seconds: number): number } | undefined;
  points: Spot[];
  gaps: Spot[];
  marks: (Spot & ConfigMark)[];
}

const PADDING = 7;
const LANE_SHARE = 0.24;
/** The lane goes this far beyond the longest interval allowed, and longer gaps stay at its top. */
const LANE_HEADROOM = 1.5;
const MARK_SPACING = 9;
const MARK_REACH_PIXELS = 6;

function valueScale({ levels, discrete, points }: Track, top: number, bottom: number): (value: number) => number {
  const values = levels.map(({ value }) => value);
  if (values.length < 2) return () => (top + bottom) / 2;
  // States are evenly spaced, whatever their numbers.
  const isEveryStateNamed =
    discrete && points.values.every((value) => !Number.isFinite(value) || values.includes(value));
  const scale = isEveryStateNamed
    ? scaleLinear(
        values,
        values.map((_, index) => bottom - (index * (bottom - top)) / (values.length - 1)),
      )
    : scaleLinear([values[0], values[values.length - 1]], [bottom, top]);
  return (value) => (Number.isFinite(value) ? scale(value) : bottom);
}

function laneOf({ bands, gaps }: Track, height: number): TrackGeometry["lane"] {
  if (bands.length === 0) return undefined;
  const bottom = height - 3;
  const top = bottom - Math.round(height * LANE_SHARE);
  const longest = max(bands, (band) => band.max ?? Math.max(band.min, max(gaps.values) ?? 0)) || 1;
  return { top, bottom, y: scaleSqrt([0, longest * LANE_HEADROOM], [bottom, top]).clamp(true) };
}

/** A bind and a configuration come within a second, so they stand side by side until the zoom parts them. */
function placeMarks(marks: ConfigMark[], x: TimeScale, y: number): TrackGeometry["marks"] {
  let free = Number.NEGATIVE_INFINITY;
  return marks.map((mark) => {
    const place = Math.min(Math.max(x(mark.time), free), x(mark.time) + 4 * MARK_SPACING);
    free = place + MARK_SPACING;
    return { ...mark, x: place, y };
  });
}

export function geometryOf(track: Track, x: TimeScale, height: number): TrackGeometry {
  const lane = laneOf(track, height);
  const [top, bottom] = [PADDING, lane ? lane.top - 5 : height - PADDING];
  const y = valueScale(track, top, bottom);
  const spots = ({ frames, times, values }: Track["gaps"], yOf: (value: number) => number): Spot[] =>
    Array.from(frames, (frame, index) => ({ frame, x: x(times[index]), y: yOf(values[index]) }));
  return {
    top,
    bottom,
    y,
    lane,
    points: spots(track.points, y),
    gaps: lane ? spots(track.gaps, lane.y) : [],
    marks: placeMarks(track.marks, x, lane ? (lane.top + lane.bottom) / 2 : height - PADDING),
  };
}

/** Height counts for little, so that sweeping along a row reads its values, yet enough to pick out a spike or a mark. */
export function spotNear(
  { points, gaps, marks }: TrackGeometry,
  x: TimeScale,
  at: Omit<Spot, "frame">,
): Spot | undefined {
  const [left, right] = x.range();
  const inSight = (spot: Spot): boolean => spot.x >= left - 1 && spot.x <= right + 1;
  const touched = least(
    marks.filter((mark) => Math.hypot(mark.x - at.x, mark.y - at.y) <= MARK_REACH_PIXELS),
    (mark) => Math.abs(mark.x - at.x),
  );
  const spots = points.length > 0 ? [...points, ...gaps] : marks;
  return touched ?? least(spots.filter(inSight), (spot) => Math.hypot(spot.x - at.x, (spot.y - at.y) / 4));
}
