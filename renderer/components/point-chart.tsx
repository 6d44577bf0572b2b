import { least, type ScaleContinuousNumeric, type ScaleLinear, scaleLinear } from "d3";
import { type KeyboardEvent, type ReactNode, type RefObject, useState } from "react";
import type { Plot, PlotPoint } from "../../main/api/plot.ts";
import { useSpanBrush } from "../shell/use-span-brush.ts";
import { selectFrame, useSelection } from "../state/selection.ts";
import { useMomentText } from "../state/time-format.ts";
import { AXIS_HEIGHT, padded, TimeGrid } from "./time-grid.tsx";

const [LEFT, RIGHT, TOP] = [58, 6, 10];
/** Dots closer than this would only thicken the line. */
const DOT_PIXELS = 4;

export interface ChartScales {
  x: ScaleLinear<number, number>;
  y: ScaleContinuousNumeric<number, number>;
}

interface PointChartProps {
  label: string;
  ref: RefObject<SVGSVGElement | null>;
  width: number;
  height: number;
  plot: Plot;
  /** With its domain set. */
  scale: ChartScales["y"];
  ticks: number[];
  valueText(value: number): string;
  joined?: boolean;
  /** Drawn under the points. */
  children?(scales: ChartScales): ReactNode;
}

/** Values over time. A click or the arrow keys select a point's frame, and a drag sets the time span. */
export function PointChart(props: PointChartProps): ReactNode {
  const { label, ref, width, height, plot, scale, ticks, valueText, joined, children } = props;
  const { points } = plot;
  const frame = useSelection((selection) => selection.frame);
  const timeText = useMomentText();
  const [hovered, setHovered] = useState<PlotPoint>();
  const bottom = height - AXIS_HEIGHT;
  const x = scaleLinear(padded(plot.span), [LEFT, width - RIGHT]);
  const y = scale.copy().range([bottom, TOP]);
  const { span, handlers } = useSpanBrush(x, () => hovered && selectFrame(hovered.frame));
  const selected = points.find((point) => point.frame === frame);
  const place = ({ time, value }: PlotPoint): string => `${x(time).toFixed(1)} ${y(value).toFixed(1)}`;
  const describe = ({ time, value }: PlotPoint): string => `${valueText(value)} at ${timeText(time)}`;

  function onKeyDown(event: KeyboardEvent<SVGSVGElement>): void {
    const moves: Record<string, PlotPoint | undefined> = {
      ArrowRight: points.find((point) => point.frame > (frame ?? 0)),
      ArrowLeft: points.findLast((point) => point.frame < (frame ?? Number.POSITIVE_INFINITY)),
      Home: points[0],
      End: points.at(-1),
    };
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key in moves) event.preventDefault();
    else handlers.onKeyDown?.(event);
    const next = moves[event.key];
    if (next) selectFrame(next.frame);
  }

  return (
    <div className="time-chart">
      <svg
        ref={ref}
        width={width}
        height={height}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that its label names
        tabIndex={0}
        aria-label={`${label}. The arrow keys go from point to point.`}
        {...handlers}
        onKeyDown={onKeyDown}
        onPointerLeave={() => setHovered(undefined)}
        onMouseMove={({ clientX, clientY, currentTarget }) => {
          const { left, top } = currentTarget.getBoundingClientRect();
          setHovered(
            least(points, ({ time, value }) => Math.hypot(left + x(time) - clientX, top + y(value) - clientY)),
          );
        }}
      >
        <g className="time-grid">
          {ticks.map((tick) => (
            <g key={tick} transform={`translate(0 ${Math.round(y(tick)) + 0.5})`}>
              <line x1={LEFT} x2={width - RIGHT} />
              <text x={LEFT - 6} dy="0.32em" textAnchor="end">
                {valueText(tick)}
              </text>
            </g>
          ))}
        </g>
        <TimeGrid x={x} bottom={bottom} brushed={span} />
        {children?.({ x, y })}
        {joined && <path className="plot-line" d={`M${points.map(place).join("L")}`} />}
        {(!joined || points.length * DOT_PIXELS < width) && (
          <path className="plot-dots" d={points.map((point) => `M${place(point)}h0`).join("")} />
        )}
        {[...new Set([selected, hovered])].map(
          (point) =>
            point && (
              <circle key={point.frame} className="plot-cursor" cx={x(point.time)} cy={y(point.value)} r={4.5} />
            ),
        )}
      </svg>
      <span className="visually-hidden" aria-live="polite">
        {selected && describe(selected)}
      </span>
      {hovered && (
        <div
          className="tooltip"
          style={{
            top: Math.max(0, y(hovered.value) - 34),
            ...(x(hovered.time) < width / 2 ? { left: x(hovered.time) + 10 } : { right: width - x(hovered.time) + 10 }),
          }}
        >
          {describe(hovered)}
          <span className="muted"> · frame {hovered.frame}</span>
        </div>
      )}
    </div>
  );
}
