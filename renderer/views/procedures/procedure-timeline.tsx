import { least, scaleLinear } from "d3";
import { type ReactNode, type RefObject, useState } from "react";
import type { ProcedureRow } from "../../../main/api/procedures/procedure-rows.ts";
import type { TimelineMark } from "../../../main/api/procedures/procedure-timeline.ts";
import type { ProcedureCriteria } from "../../../main/api/procedures/procedures.ts";
import { durationText } from "../../components/time-axis.ts";
import { AXIS_HEIGHT, padded, TimeGrid } from "../../components/time-grid.tsx";
import { useSize } from "../../components/use-size.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useSpanBrush } from "../../shell/use-span-brush.ts";

const [LANE_HEIGHT, TOP, RIGHT] = [17, 4, 12];
const LABEL_WIDTHS = { family: 104, device: 150 };
const LONGEST_LABEL = 23;
const MARK_PIXELS = 7;
const SHAPES = {
  complete: "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0",
  open: "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0",
  incomplete: "m0 -5l5 9h-10z",
  failed: "m0 -5.5l5.5 5.5l-5.5 5.5l-5.5 -5.5z",
  alarm: "m-1.5 -6h3v12h-3z",
};

interface ProcedureTimelineProps {
  ref: RefObject<SVGSVGElement | null>;
  criteria: ProcedureCriteria;
  selected: ProcedureRow | undefined;
  onChoose(mark: TimelineMark): void;
}

const shortened = (label: string): string =>
  label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 8)}…${label.slice(-7)}` : label;

/** When each procedure began and how long it ran. The list below it offers the same to the keyboard. */
export function ProcedureTimeline({ ref, criteria, selected, onChoose }: ProcedureTimelineProps): ReactNode {
  const [measure, { width }] = useSize<HTMLDivElement>();
  const [hover, setHover] = useState<{ mark: TimelineMark; lane: number; at: number }>();
  const left = LABEL_WIDTHS[criteria.family ? "device" : "family"];
  const buckets = Math.floor((width - left - RIGHT) / MARK_PIXELS);
  const timeline = useQuery(buckets > 0 ? engine.procedures.timeline : undefined, criteria, buckets).data;
  const lanes = timeline?.lanes ?? [];
  const x = scaleLinear(padded(timeline?.span ?? { from: 0, to: 1 }), [left, width - RIGHT]).clamp(true);
  const { span, handlers } = useSpanBrush(x, () => hover && onChoose(hover.mark));
  const bottom = TOP + lanes.length * LANE_HEIGHT;
  const middleOf = (lane: number): number => TOP + (lane + 0.5) * LANE_HEIGHT;

  function hoverAt(at: number, y: number): typeof hover {
    const lane = Math.floor((y - TOP) / LANE_HEIGHT);
    const near = lanes[lane]?.marks.filter(({ from, to }) => at > x(from) - MARK_PIXELS && at < x(to) + MARK_PIXELS);
    const mark = near && least(near, ({ from }) => Math.abs(x(from) - at));
    return mark && { mark, lane, at };
  }

  return (
    <div ref={measure} className="time-chart procedure-timeline">
      {lanes.length > 0 && (
        <svg
          ref={ref}
          width={width}
          height={bottom + AXIS_HEIGHT}
          role="img"
          aria-label={`Timeline of ${lanes.map(({ label }) => label).join(", ")}`}
          style={hover && { cursor: "pointer" }}
          {...handlers}
          onPointerLeave={() => setHover(undefined)}
          onMouseMove={({ clientX, clientY, currentTarget }) => {
            const box = currentTarget.getBoundingClientRect();
            setHover(hoverAt(clientX - box.left, clientY - box.top));
          }}
        >
          <TimeGrid x={x} bottom={bottom} brushed={span} />
          {selected && Number.isFinite(selected.time) && (
            <rect
              className="timeline-selected"
              x={x(selected.time) - MARK_PIXELS}
              width={x(selected.time + selected.durationMs / 1000) - x(selected.time) + 2 * MARK_PIXELS}
              height={bottom}
            />
          )}
          {lanes.map(({ label, marks }, lane) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: two networks' devices may have one label
            <g key={lane} transform={`translate(0 ${middleOf(lane)})`}>
              <text className="timeline-lane" x={10} dy="0.35em">
                {shortened(label)}
              </text>
              {marks.map(({ key, from, to, outcome, isAlarm }) => (
                <g key={key} className={`timeline-mark ${outcome}${isAlarm ? " alarm" : ""}`}>
                  <rect x={x(from)} width={x(to) - x(from)} y={-3} height={6} />
                  <path d={`M${x(from)} 0${SHAPES[isAlarm ? "alarm" : outcome]}`} />
                  {key === selected?.key && <circle className="plot-cursor" cx={x(from)} r={7} />}
                </g>
              ))}
            </g>
          ))}
        </svg>
      )}
      {hover && (
        <div
          className="tooltip"
          style={{
            top: middleOf(hover.lane) + 12,
            ...(hover.at < width / 2 ? { left: hover.at } : { right: width - hover.at }),
          }}
        >
          {hover.mark.title}: {hover.mark.outcome}
          <span className="muted">
            {hover.mark.count > 1
              ? ` · and ${hover.mark.count - 1} more; drag to look closer`
              : ` · ${durationText(hover.mark.to - hover.mark.from)}`}
          </span>
        </div>
      )}
    </div>
  );
}
