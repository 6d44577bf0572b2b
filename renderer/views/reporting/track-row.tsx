import { memo, type ReactNode } from "react";
import type { Moment } from "../../../main/api/reporting/series-moments.ts";
import type { Track } from "../../../main/api/reporting/series-track.ts";
import { SCALE_WIDTH, TrackCaption, TrackScale } from "./row-labels.tsx";
import type { TimeScale, TrackGeometry } from "./track-geometry.ts";
import { boxOf, TrackPlot } from "./track-plot.tsx";

export interface PlacedTrack {
  track: Track;
  geometry: TrackGeometry;
}

interface TrackRowProps extends PlacedTrack {
  x: TimeScale;
  /** The plot's edges, a little outside the time axis. */
  left: number;
  right: number;
  height: number;
}

/** Not drawn again while only the pointer moves. */
export const TrackRow = memo(function TrackRow({ track, geometry, x, left, right, height }: TrackRowProps): ReactNode {
  const width = right - left;
  return (
    <>
      <TrackCaption track={track} width={left - SCALE_WIDTH} height={height} />
      <TrackScale track={track} geometry={geometry} right={left} />
      <svg x={left} width={width} height={height} viewBox={`${left} 0 ${width} ${height}`} aria-hidden>
        {/* The plot has a tooltip of its own, so it does not take the row's. */}
        <title />
        <TrackPlot track={track} geometry={geometry} x={x} height={height} />
      </svg>
    </>
  );
});

/** Rings a point or a mark, and shows when the report after it is allowed. */
export function MomentRing({
  moment,
  geometry,
  x,
}: {
  moment: Moment;
  geometry: TrackGeometry;
  x: TimeScale;
}): ReactNode {
  const [from, to] = x.domain();
  if (moment.time < from || moment.time > to) return null;
  const { lane, marks } = geometry;
  const y =
    moment.value === undefined ? marks.find(({ frame }) => frame === moment.frame)?.y : geometry.y(moment.value);
  return (
    <>
      {lane && moment.next && moment.next.from < to && (
        <rect className="series-next" {...boxOf(moment.next, x)} y={lane.top} height={lane.bottom - lane.top} />
      )}
      {y !== undefined && <circle className="series-ring" cx={x(moment.time)} cy={y} r={moment.source ? 4.5 : 7} />}
    </>
  );
}
