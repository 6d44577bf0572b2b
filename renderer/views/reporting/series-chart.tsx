import { scaleLinear } from "d3";
import { type ReactNode, type RefObject, useCallback, useDeferredValue, useId, useMemo, useRef, useState } from "react";
import type { DeviceOutline } from "../../../main/api/reporting/series-outline.ts";
import type { Track } from "../../../main/api/reporting/series-track.ts";
import { deviceText } from "../../components/device-label.tsx";
import { fitWidths } from "../../components/table/fit-widths.ts";
import { useVirtualScroll } from "../../components/table/use-virtual-scroll.ts";
import { useWidest } from "../../components/table/use-widest.ts";
import { useTimeTicks } from "../../components/time-axis.ts";
import { useSize } from "../../components/use-size.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { AXIS_HEIGHT, ChartAxis } from "./chart-axis.tsx";
import { ChartLegend, LEGEND_HEIGHT } from "./chart-legend.tsx";
import { describeMoment, MomentTooltip } from "./moment-tooltip.tsx";
import { captionWidth, DeviceHeading, describeFaults, describeTrack, SCALE_WIDTH } from "./row-labels.tsx";
import { bottomOf, layOutRows, type Row, rowIndexAt } from "./rows.ts";
import { geometryOf, spotNear, type TimeScale } from "./track-geometry.ts";
import { boxOf } from "./track-plot.tsx";
import { MomentRing, type PlacedTrack, TrackRow } from "./track-row.tsx";
import { type Position, useChartPointer } from "./use-chart-pointer.ts";
import { useRowCursor } from "./use-row-cursor.ts";
import type { TimeZoom } from "./use-time-zoom.ts";

const CAPTION = { least: 150, usual: 310, share: 0.4 };
/** Room for a mark at either end of the time axis. */
const INSET_PIXELS = 8;
const PIXELS_PER_BUCKET = 2;
const PIXELS_PER_TICK = 78;
/** Tracks are fetched in steps of so many rows, so that some are at hand when scrolling begins. */
const STEP_ROWS = 4;

/** What is under the pointer. */
interface Target {
  row?: Row;
  frame?: number;
}

interface SeriesChartProps {
  devices: DeviceOutline[];
  zoom: TimeZoom;
  chart: RefObject<SVGSVGElement | null>;
}

/** After the widest caption, while that leaves the plots their share. */
function plotsLeft(width: number, widestCaption: number): number {
  const room = Math.max(CAPTION.least, Math.floor(width * CAPTION.share) - SCALE_WIDTH);
  return SCALE_WIDTH + fitWidths([{ wanted: widestCaption || CAPTION.usual, least: CAPTION.least }], room)[0];
}

/** Works out a row's geometry when it first comes into sight. */
function placeTracks(tracks: Track[], x: TimeScale): (row: Row) => PlacedTrack | undefined {
  const placed = new WeakMap<Row, PlacedTrack>();
  return (row) => {
    const track = tracks.find(({ id }) => id === row.series);
    if (track && !placed.has(row)) placed.set(row, { track, geometry: geometryOf(track, x, row.height) });
    return placed.get(row);
  };
}

/** One drawing of the rows in sight, with their labels, so that it can be saved as it stands. */
export function SeriesChart({ devices, zoom, chart }: SeriesChartProps): ReactNode {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [measure, size] = useSize<HTMLDivElement>();
  const attach = useCallback(
    (element: HTMLDivElement | null) => {
      scroller.current = element;
      return measure(element);
    },
    [measure],
  );
  const { width, height } = size;
  const room = Math.max(0, height - AXIS_HEIGHT - LEGEND_HEIGHT);
  const widest = useWidest();
  const [caption, setCaption] = useState(0);
  const left = plotsLeft(width, caption);
  const right = Math.max(width, left + 4 * INSET_PIXELS);
  const { from, to } = zoom.span;
  const x = useMemo(
    () => scaleLinear([from, to], [left + INSET_PIXELS, right - INSET_PIXELS]),
    [from, to, left, right],
  );
  const ticks = useTimeTicks(zoom.span, Math.floor((right - left) / PIXELS_PER_TICK));

  const [folded, setFolded] = useState<ReadonlySet<string>>(new Set());
  const fold = ({ key }: Row, wanted = !folded.has(key)): void =>
    setFolded(new Set(wanted ? [...folded, key] : [...folded].filter((each) => each !== key)));
  const rows = useMemo(() => layOutRows(devices, folded, room), [devices, folded, room]);
  const lastRow = rows[rows.length - 1];
  const scroll = useVirtualScroll(scroller, AXIS_HEIGHT + bottomOf(lastRow) + LEGEND_HEIGHT, height, false);
  const [first, last] = [rowIndexAt(rows, scroll.top), rowIndexAt(rows, scroll.top + room)];
  const topOf = (row: Row): number => AXIS_HEIGHT + row.top - Math.round(scroll.top);

  const nearby = rows.slice(
    Math.max(0, Math.floor(first / STEP_ROWS) - 1) * STEP_ROWS,
    (Math.ceil(last / STEP_ROWS) + 1) * STEP_ROWS,
  );
  const { data, error } = useQuery(
    width > 0 ? engine.reporting.tracks : undefined,
    nearby.flatMap(({ series }) => series ?? []),
    { span: zoom.span, buckets: (right - left) / PIXELS_PER_BUCKET },
  );
  const wanted = useMemo(() => widest("caption", data?.tracks.map(captionWidth)), [widest, data]);
  if (wanted !== caption) setCaption(wanted);
  // A new answer redraws every row, which React may then do in several tasks.
  const tracks = useDeferredValue(data?.tracks);
  const placed = useMemo(() => placeTracks(tracks ?? [], x), [tracks, x]);

  const frame = useSelection((selection) => selection.frame);
  const selectedTime = useQuery(frame ? engine.packets.timeOf : undefined, frame ?? 0).data;
  const cursor = useRowCursor({ rows, room, scroll, zoom, selectedTime, fold });

  function targetAt({ x: atX, y }: Position): Target {
    const row =
      y >= AXIS_HEIGHT && y < AXIS_HEIGHT + room ? rows[rowIndexAt(rows, y - AXIS_HEIGHT + scroll.top)] : undefined;
    const geometry = row && atX >= left ? placed(row)?.geometry : undefined;
    return { row, frame: row && geometry && spotNear(geometry, x, { x: atX, y: y - topOf(row) })?.frame };
  }
  const clicked = useRef<Target>({});
  const onDoubleClick = (): void => {
    const { row, frame } = clicked.current;
    if (frame) showFrame(frame);
    else if (row?.series !== undefined) void zoom.fit([row.series]);
  };
  const pointer = useChartPointer(chart, x, zoom, (at) => {
    const { row, frame } = targetAt(at);
    clicked.current = { row, frame };
    if (row) cursor.moveTo(row);
    if (frame) selectFrame(frame);
    else if (row && row.series === undefined) fold(row);
  });
  const hover = pointer.position ? targetAt(pointer.position) : {};
  const asked = useQuery(
    hover.frame ? engine.reporting.moment : undefined,
    hover.row?.series ?? 0,
    hover.frame ?? 0,
  ).data;
  const hovered = asked?.series === hover.row?.series ? asked : undefined;
  const current = cursor.moments.find(({ series }) => series === cursor.row?.series);
  if (error) throw new Error(error);

  function drawRow(row: Row): ReactNode {
    const { key, owner, series } = row;
    const drawn = placed(row);
    const isDevice = series === undefined;
    const ringed = [cursor.moments.find((moment) => moment.series === series), hover.row === row && hovered];
    return (
      <g
        key={key}
        id={`${id}${key}`}
        role="treeitem"
        aria-level={isDevice ? 1 : 2}
        aria-expanded={isDevice ? !folded.has(key) : undefined}
        aria-selected={row === cursor.row}
        className={isDevice ? "series-device" : "series-row"}
        transform={`translate(0 ${topOf(row)})`}
        color={row.colour}
      >
        <title>
          {drawn ? describeTrack(drawn.track) : `${deviceText(owner.device)} ${describeFaults(owner)}`.trim()}
        </title>
        <rect className="series-ground" width={isDevice ? width : left} height={row.height} />
        <rect className="series-cursor" width={2} height={row.height} />
        <path className="series-rule" d={`M0 ${row.height - 0.5}H${width}`} />
        {isDevice && <DeviceHeading owner={owner} folded={folded.has(key)} width={width} />}
        {drawn && <TrackRow {...drawn} x={x} left={left} right={right} height={row.height} />}
        {drawn && ringed[0] && <MomentRing moment={ringed[0]} geometry={drawn.geometry} x={x} />}
        {drawn && ringed[1] && <MomentRing moment={ringed[1]} geometry={drawn.geometry} x={x} />}
      </g>
    );
  }

  const inSight = rows.slice(first, last + 1);
  const rowsBottom = Math.min(AXIS_HEIGHT + room, topOf(lastRow) + lastRow.height);
  const upright = (time: number): string => `M${Math.round(x(time)) + 0.5} ${AXIS_HEIGHT}V${rowsBottom}`;
  return (
    <div className="series-chart">
      <div
        ref={attach}
        className="series-scroller"
        role="tree"
        tabIndex={0}
        aria-label="Series. Left and right step through the values; plus, minus and F zoom."
        aria-activedescendant={cursor.row && inSight.includes(cursor.row) ? `${id}${cursor.row.key}` : undefined}
        onScroll={scroll.onScroll}
        onKeyDown={cursor.onKeyDown}
      >
        <div style={{ height: Math.max(height, scroll.height) }}>
          <svg
            ref={chart}
            role="none"
            width={width}
            height={height}
            {...pointer.handlers}
            onDoubleClick={onDoubleClick}
          >
            <g aria-hidden>
              <path className="series-grid" d={ticks.map(({ time }) => upright(time)).join("")} />
              {data?.pauses.map((pause) => (
                <rect key={pause.from} className="series-pause" {...boxOf(pause, x)} height={Math.max(0, rowsBottom)} />
              ))}
            </g>
            {inSight.map(drawRow)}
            <g aria-hidden className="series-overlay">
              {hovered && <path className="series-hair" d={upright(hovered.time)} />}
              {selectedTime !== undefined && selectedTime >= from && selectedTime <= to && (
                <path className="series-selected" d={upright(selectedTime)} />
              )}
              {pointer.dragged && <rect className="series-dragged" {...boxOf(pointer.dragged, x)} height={height} />}
            </g>
            <g aria-hidden>
              <ChartAxis ticks={ticks} x={x} width={width} topRow={inSight[0]} />
              <ChartLegend width={width} top={height - LEGEND_HEIGHT} />
            </g>
          </svg>
        </div>
      </div>
      {hovered && hover.row && (
        <MomentTooltip
          moment={hovered}
          x={x(hovered.time)}
          row={{ top: topOf(hover.row), bottom: topOf(hover.row) + hover.row.height }}
          room={size}
        />
      )}
      <p className="visually-hidden" role="status">
        {current && describeMoment(current)}
      </p>
    </div>
  );
}
