import { max, scaleLinear, scaleSqrt } from "d3";
import { X, ZoomIn, ZoomOut } from "lucide-react";
import { type ReactNode, useState } from "react";
import { counted } from "../../dissectors/notation.ts";
import type { FindingMark } from "../../main/api/traffic.ts";
import type { TimeSpan } from "../../main/workspace/state.ts";
import { durationText, useTimeTicks } from "../components/time-axis.ts";
import { useSize } from "../components/use-size.ts";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { applySpan } from "../state/narrowing.ts";
import { selectFrame, showFrame, useSelection } from "../state/selection.ts";
import { useMomentText } from "../state/time-format.ts";
import { useSpanBrush } from "./use-span-brush.ts";
import "./traffic-strip.css";

const BAR_WIDTH = 3;
const MARGIN = 12;
const [MARKS_Y, BARS_TOP, BARS_BOTTOM, HEIGHT] = [7, 14, 46, 61];
const MARK_SHAPES = {
  error: "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
  warning: "m0 -4l4.5 8h-9z",
  note: "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0 -4 0",
};

/** Frames over time, with findings and the selected frame marked. Dragging narrows every view. */
export function TrafficStrip(): ReactNode {
  const [measure, { width }] = useSize<HTMLDivElement>();
  const [zoom, setZoom] = useState<TimeSpan>();
  const [hover, setHover] = useState<{ at: number; mark?: FindingMark }>();
  const frame = useSelection((selection) => selection.frame);
  const buckets = Math.floor((width - 2 * MARGIN) / BAR_WIDTH);
  const traffic = useQuery(buckets > 0 ? engine.traffic.traffic : undefined, buckets, zoom).data;
  const selectedTime = useQuery(frame ? engine.packets.timeOf : undefined, frame ?? 0).data;
  const timeText = useMomentText();

  const domain = traffic?.span ?? { from: 0, to: 1 };
  const x = scaleLinear([domain.from, domain.to], [MARGIN, width - MARGIN]);
  const markAt = (across: number, down: number): FindingMark | undefined =>
    down < BARS_TOP ? traffic?.marks.findLast(({ time }) => Math.abs(x(time) - across) < 6) : undefined;
  const { span, handlers } = useSpanBrush(x, async (time, { nativeEvent }) => {
    const mark = markAt(x(time), nativeEvent.offsetY);
    if (mark) return showFrame(mark.frame, "findings");
    const target = await engine.packets.nearest(time);
    if (target) selectFrame(target);
  });
  const ticks = useTimeTicks(traffic?.span, Math.floor(width / 110));
  const height = scaleSqrt([0, max(traffic?.all ?? []) || 1], [0, BARS_BOTTOM - BARS_TOP]);
  const step = (width - 2 * MARGIN) / (traffic?.all.length ?? 1);
  const bars = (counts: Uint32Array): string =>
    Array.from(counts, (count, index) => {
      const left = Math.round(MARGIN + index * step);
      return count
        ? `M${left} ${BARS_BOTTOM}v${-Math.max(1, Math.round(height(count)))}h${BAR_WIDTH - 1}V${BARS_BOTTOM}`
        : "";
    }).join("");

  const [left, right] = span ? [span.from, span.to].map((time) => Math.max(0, Math.min(width, x(time)))) : [0, 0];
  const hovered = hover && traffic?.all[Math.floor((hover.at - MARGIN) / step)];
  const clear = (): void => {
    setZoom(undefined);
    void applySpan(undefined);
  };

  return (
    <section ref={measure} className="traffic-strip" aria-label="Traffic over time">
      <svg
        width={width}
        height={HEIGHT}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that its label names
        tabIndex={0}
        aria-label="Time span. Drag, or press plus and minus to zoom, the arrows to move and Escape to clear."
        {...handlers}
        onPointerLeave={() => setHover(undefined)}
        onMouseMove={({ clientX, nativeEvent, buttons, currentTarget }) => {
          const at = clientX - currentTarget.getBoundingClientRect().left;
          setHover(buttons ? undefined : { at, mark: markAt(at, nativeEvent.offsetY) });
        }}
      >
        {ticks.map(({ time, label }) => (
          <g key={time} className="strip-tick" transform={`translate(${Math.round(x(time)) + 0.5})`}>
            <line y1={BARS_TOP} y2={HEIGHT - 4} />
            {x(time) < width - 60 && (
              <text x={4} y={HEIGHT - 4}>
                {label}
              </text>
            )}
          </g>
        ))}
        <line className="strip-base" x1={MARGIN} x2={width - MARGIN} y1={BARS_BOTTOM + 0.5} y2={BARS_BOTTOM + 0.5} />
        {traffic?.all.some((count, bucket) => count !== traffic.passing[bucket]) && (
          <path className="strip-all" d={bars(traffic.all)} />
        )}
        {traffic && <path className="strip-passing" d={bars(traffic.passing)} />}
        {traffic?.marks.map(({ frame, time, severity }) => (
          <path key={frame} className={`strip-mark ${severity}`} d={`M${x(time)} ${MARKS_Y}${MARK_SHAPES[severity]}`} />
        ))}
        {span && (
          <>
            <path
              className="strip-outside"
              d={`M0 0H${left}V${BARS_BOTTOM}H0zM${right} 0H${width}V${BARS_BOTTOM}H${right}z`}
            />
            <rect className="strip-span" x={left} width={Math.max(1, right - left)} y={-1} height={HEIGHT + 2} />
            <path className="strip-edges" d={`M${left} 0V${HEIGHT}M${right} 0V${HEIGHT}`} />
          </>
        )}
        {selectedTime !== undefined && Number.isFinite(selectedTime) && (
          <path className="strip-selected" d={`M${x(selectedTime)} ${BARS_TOP - 2}V${BARS_BOTTOM}l-3 5h6l-3 -5`} />
        )}
      </svg>
      {(span || zoom) && (
        <div
          className="strip-controls"
          style={right > width - 170 && left > 170 ? { right: width - left + 6 } : { right: 6 }}
        >
          {span && <span>{durationText(span.to - span.from)}</span>}
          {span && (span.from !== zoom?.from || span.to !== zoom.to) && (
            <StripButton label="Zoom the strip to the time span" run={() => setZoom(span)} icon={<ZoomIn />} />
          )}
          {zoom && <StripButton label="Zoom the strip out" run={() => setZoom(undefined)} icon={<ZoomOut />} />}
          <StripButton label="Clear the time span" run={clear} icon={<X />} />
        </div>
      )}
      {hover && hovered !== undefined && (
        <div
          className="tooltip"
          style={{
            top: HEIGHT - 8,
            ...(hover.at < width / 2 ? { left: hover.at + 8 } : { right: width - hover.at + 8 }),
          }}
        >
          {hover.mark ? hover.mark.title : `${timeText(x.invert(hover.at))} · ${counted(hovered, "frame")}`}
          <span className="muted"> · {hover.mark ? `frame ${hover.mark.frame}` : "drag to narrow every view"}</span>
        </div>
      )}
    </section>
  );
}

function StripButton({ label, run, icon }: { label: string; run(): void; icon: ReactNode }): ReactNode {
  return (
    <button type="button" className="button quiet icon" aria-label={label} title={label} onClick={run}>
      {icon}
    </button>
  );
}
