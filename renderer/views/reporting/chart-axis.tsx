import type { ReactNode } from "react";
import { deviceText } from "../../components/device-label.tsx";
import { fitText, textWidth } from "../../components/fit-text.ts";
import type { TimeTick } from "../../components/time-axis.ts";
import { INDENT } from "./row-labels.tsx";
import type { Row } from "./rows.ts";
import type { TimeScale } from "./track-geometry.ts";

export const AXIS_HEIGHT = 22;
const BASELINE = 15;

interface ChartAxisProps {
  ticks: TimeTick[];
  x: TimeScale;
  width: number;
  /** Its device is named here, once the heading has scrolled away. */
  topRow: Row | undefined;
}

export function ChartAxis({ ticks, x, width, topRow }: ChartAxisProps): ReactNode {
  return (
    <>
      <rect className="series-ground" width={width} height={AXIS_HEIGHT} />
      <path className="series-rule" d={`M0 ${AXIS_HEIGHT - 0.5}H${width}`} />
      {topRow?.series !== undefined && (
        <text className="series-small" x={INDENT} y={BASELINE}>
          {fitText(deviceText(topRow.owner.device), x.range()[0] - 2 * INDENT, "small")}
        </text>
      )}
      {ticks.map(({ time, label }) => (
        <g key={time} transform={`translate(${Math.round(x(time)) + 0.5})`}>
          <path className="series-rule" d={`M0 6V${AXIS_HEIGHT}`} />
          <text x={4} y={BASELINE}>
            {x(time) + 4 + textWidth(label, "axis") < width ? label : ""}
          </text>
        </g>
      ))}
    </>
  );
}
