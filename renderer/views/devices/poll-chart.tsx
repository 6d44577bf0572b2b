import { extent, scaleLog } from "d3";
import { type ReactNode, useRef } from "react";
import type { DevicePage } from "../../../main/api/devices/devices.ts";
import { ChartExport } from "../../components/chart-export.tsx";
import { PointChart } from "../../components/point-chart.tsx";
import { Section } from "../../components/sheet.tsx";
import { durationText } from "../../components/time-axis.ts";
import { useSize } from "../../components/use-size.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";

const HEIGHT = 124;
/** Fast polls and long sleeps lie four orders of magnitude apart. */
const RUNGS = [0.001, 0.01, 0.1, 1, 10, 60, 600, 3600, 36_000, 86_400];

export function PollChart({ device, median }: { device: DevicePage; median: number }): ReactNode {
  const [measure, { width }] = useSize<HTMLDivElement>();
  const chart = useRef<SVGSVGElement>(null);
  const { data: plot, stale } = useQuery(width > 0 ? engine.devices.polls : undefined, device.id, width / 3);
  const [shortest = median, longest = median] = extent(plot?.points ?? [], ({ value }) => value);
  const low = RUNGS.findLast((rung) => rung < shortest / 1.1) ?? shortest;
  const high = RUNGS.find((rung) => rung > longest * 1.1) ?? longest;
  return (
    <Section
      title="Poll interval"
      note={`median ${durationText(median)}; a poll that was not heard lengthens one`}
      tools={<ChartExport chart={chart} name={`${device.address}-polls`} />}
    >
      <div ref={measure} style={{ minHeight: plot || stale ? HEIGHT : undefined }}>
        {plot && (
          <PointChart
            ref={chart}
            label="Poll interval over time"
            width={width}
            height={HEIGHT}
            plot={plot}
            scale={scaleLog().domain([low, high])}
            ticks={RUNGS.filter((rung) => rung >= low && rung <= high)}
            valueText={(seconds) => (seconds === 60 ? "1 min" : durationText(seconds))}
          />
        )}
        {!plot && !stale && width > 0 && <p className="muted">No poll matches. Widen the filter or the time span.</p>}
      </div>
    </Section>
  );
}
