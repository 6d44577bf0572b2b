import type { ScaleLinear } from "d3";
import type { ReactNode } from "react";
import type { TimeSpan } from "../../main/workspace/state.ts";
import { useWorkspace } from "../engine/engine.ts";
import { useTimeTicks } from "./time-axis.ts";
import "./time-grid.css";

export const AXIS_HEIGHT = 18;
const TICK_WIDTH = 100;

interface TimeGridProps {
  x: ScaleLinear<number, number>;
  bottom: number;
  /** As `useSpanBrush` gives it. */
  brushed: TimeSpan | undefined;
}

/** What lies behind a chart over time: its ticks, and the span that is being dragged out. */
export function TimeGrid({ x, bottom, brushed }: TimeGridProps): ReactNode {
  const [[from, to], [left, right]] = [x.domain(), x.range()];
  const ticks = useTimeTicks({ from, to }, Math.floor((right - left) / TICK_WIDTH));
  const isDragging = useWorkspace((state) => state.span) !== brushed;
  return (
    <g className="time-grid">
      {ticks.map(({ time, label }) => (
        <g key={time} transform={`translate(${Math.round(x(time)) + 0.5})`}>
          <line y2={bottom + 3} />
          <text y={bottom + 14} textAnchor={x(time) > right - 24 ? "end" : "middle"}>
            {label}
          </text>
        </g>
      ))}
      <line className="time-base" x1={left} x2={right} y1={bottom + 0.5} y2={bottom + 0.5} />
      {brushed && isDragging && <rect x={x(brushed.from)} width={x(brushed.to) - x(brushed.from)} height={bottom} />}
    </g>
  );
}

/** Room around a span, so that one of no length can be drawn too. */
export function padded({ from, to }: TimeSpan): [number, number] {
  const room = (to - from) / 100 || 1;
  return [from - room, to + room];
}
