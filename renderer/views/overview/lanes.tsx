import { type ScaleLinear, scaleLinear } from "d3";
import { type ReactNode, useId } from "react";
import type { LaneMark, LaneState } from "../../../analysis/results/lanes.ts";
import { counted } from "../../../captures/counts.ts";
import type { LaneRow } from "../../../main/api/overview/lane-rows.ts";
import { deviceText } from "../../components/device-label.tsx";
import { DeviceLink } from "../../components/device-link.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import { padded, TimeGrid } from "../../components/time-grid.tsx";
import { useSize } from "../../components/use-size.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useSpanBrush } from "../../shell/use-span-brush.ts";
import { showFrame } from "../../state/selection.ts";
import { AXIS_HEIGHT } from "../reporting/chart-axis.tsx";
import "./lanes.css";

const LANE_HEIGHT = 18;
const NAME_WIDTH = 210;
const MARGIN = 8;
const PIXELS_PER_BUCKET = 2;
/** How near a click must be to a mark or a span to choose its frame, and the least that a span is drawn as. */
const REACH_PIXELS = 6;
const NARROWEST_PIXELS = 2;

const STATES: Record<LaneState, { label: string; height: number }> = {
  present: { label: "Present", height: 4 },
  restarting: { label: "Restart loop", height: 12 },
  "left-behind": { label: "Left behind", height: 12 },
  silent: { label: "Silent", height: 10 },
};
const MARKS: Record<LaneMark["what"], { label: string; outline(x: number, y: number): string }> = {
  restart: { label: "Restart", outline: (x, y) => `M${x - 4} ${y + 3.5}h8l-4 -8z` },
  lost: { label: "Lost message", outline: (x, y) => `M${x - 3} ${y - 3}l6 6m0 -6l-6 6` },
};
const entriesOf = <Key extends string, Value>(record: Record<Key, Value>): [Key, Value][] =>
  Object.entries(record) as [Key, Value][];
const bar = (left: number, right: number, y: number, height: number): string =>
  `M${left} ${y - height / 2}h${Math.max(NARROWEST_PIXELS, right - left)}v${height}H${left}z`;

/** A lane for each device on the shared time axis, or for one. Dragging narrows every view to a time span. */
export function Lanes({ device }: { device?: number }): ReactNode {
  const [ref, { width: outer }] = useSize<HTMLDivElement>();
  const left = device === undefined ? NAME_WIDTH : 0;
  const width = Math.max(0, outer - left);
  const { data } = useQuery(
    width > 0 ? engine.overview.lanes : undefined,
    Math.ceil(width / PIXELS_PER_BUCKET),
    device,
  );
  const lanes = data?.lanes ?? [];
  const x = scaleLinear(data ? padded(data.span) : [0, 1], [MARGIN, width - MARGIN]).clamp(true);
  const brush = useSpanBrush(x, (time, event) => {
    const top = (event.currentTarget as Element).getBoundingClientRect().top;
    const frame = frameNear(lanes[Math.floor((event.clientY - top) / LANE_HEIGHT)], x(time), x);
    if (frame !== undefined) showFrame(frame, "findings");
  });
  const patterns = useId();
  const height = lanes.length * LANE_HEIGHT;
  const middleOf = (row: number): number => (row + 0.5) * LANE_HEIGHT;
  const fillOf = (state: LaneState): string | undefined =>
    state === "left-behind" || state === "restarting" ? `url("#${patterns}${state}")` : undefined;

  return (
    <div className="lanes">
      <div className="lanes-scroll">
        <div ref={ref} className="lanes-rows">
          {device === undefined && (
            <ul aria-label="Devices" style={{ width: NAME_WIDTH }}>
              {lanes.map(({ device, severity, text }) => (
                <li key={device.id} style={{ height: LANE_HEIGHT }} title={`${deviceText(device)}: ${text}`}>
                  {severity ? <SeverityIcon severity={severity} /> : <span className="lane-no-icon" />}
                  <DeviceLink device={device} />
                </li>
              ))}
            </ul>
          )}
          {width > 0 && (
            <svg
              width={width}
              height={height}
              role="img"
              aria-label={lanes.map((lane) => `${deviceText(lane.device)}: ${lane.text}`).join("; ") || "No device"}
              {...brush.handlers}
            >
              <defs>
                <pattern
                  id={`${patterns}left-behind`}
                  className="lane-pattern left-behind"
                  width={5}
                  height={5}
                  patternUnits="userSpaceOnUse"
                  patternTransform="rotate(45)"
                >
                  <rect width={3} height={5} />
                </pattern>
                <pattern
                  id={`${patterns}restarting`}
                  className="lane-pattern restarting"
                  width={4}
                  height={4}
                  patternUnits="userSpaceOnUse"
                >
                  <rect width={2} height={4} />
                </pattern>
              </defs>
              <TimeGrid x={x} bottom={height} brushed={brush.span} />
              {entriesOf(STATES).map(([state, { height }]) => (
                <path
                  key={state}
                  className={`lane-state ${state}`}
                  fill={fillOf(state)}
                  d={lanes
                    .flatMap(({ spans }, row) =>
                      spans.map((span) =>
                        span.state === state ? bar(x(span.from), x(span.to), middleOf(row), height) : "",
                      ),
                    )
                    .join("")}
                />
              ))}
              {entriesOf(MARKS).map(([what, { outline }]) => (
                <path
                  key={what}
                  className={`lane-mark ${what}`}
                  d={lanes
                    .flatMap(({ marks }, row) =>
                      marks.map((mark) => (mark.what === what ? outline(x(mark.time), middleOf(row)) : "")),
                    )
                    .join("")}
                />
              ))}
            </svg>
          )}
        </div>
        {data && data.more > 0 && (
          <p className="muted">and {counted(data.more, "more device")}, with no fault or less</p>
        )}
      </div>
      {width > 0 && (
        <svg className="lanes-axis" width={width} height={AXIS_HEIGHT} style={{ marginLeft: left }} aria-hidden>
          <TimeGrid x={x} bottom={0} brushed={undefined} />
        </svg>
      )}
      <ul className="lanes-legend" aria-label="Legend">
        {entriesOf(STATES).map(([state, { label, height }]) => (
          <li key={state}>
            <svg width={18} height={12} aria-hidden>
              <path className={`lane-state ${state}`} fill={fillOf(state)} d={bar(0, 18, 6, height)} />
            </svg>
            {label}
          </li>
        ))}
        {entriesOf(MARKS).map(([what, { label, outline }]) => (
          <li key={what}>
            <svg width={12} height={12} aria-hidden>
              <path className={`lane-mark ${what}`} d={outline(6, 6)} />
            </svg>
            {label}
          </li>
        ))}
      </ul>
    </div>
  );
}

/** The frame of the mark at a pixel, or else of the fault that lasts through it. */
function frameNear(lane: LaneRow | undefined, pixel: number, x: ScaleLinear<number, number>): number | undefined {
  const mark = lane?.marks.find(({ time }) => Math.abs(x(time) - pixel) <= REACH_PIXELS);
  const span = lane?.spans.find(
    ({ state, from, to }) => state !== "present" && x(from) - REACH_PIXELS <= pixel && pixel <= x(to) + REACH_PIXELS,
  );
  return (mark ?? span)?.frame;
}
