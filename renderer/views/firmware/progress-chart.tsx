import { extent, scaleLinear } from "d3";
import { type ReactNode, useRef } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import type { TransferRow } from "../../../main/api/firmware/firmware.ts";
import type { TransferProgress } from "../../../main/api/firmware/transfer-progress.ts";
import { ChartExport } from "../../components/chart-export.tsx";
import { type ChartScales, PointChart } from "../../components/point-chart.tsx";
import { Section } from "../../components/sheet.tsx";
import { useSize } from "../../components/use-size.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";

const HEIGHT = 180;
const WORD_WIDTH = 30;

export function ProgressChart({ transfer }: { transfer: TransferRow }): ReactNode {
  const [measure, { width }] = useSize<HTMLDivElement>();
  const chart = useRef<SVGSVGElement>(null);
  const isNarrowed = useIsNarrowed();
  const { data: plot, stale } = useQuery(width > 0 ? engine.firmware.progress : undefined, transfer.frame, width / 2);
  const [lowest = 0, highest = 0] = extent(plot?.points ?? [], ({ value }) => value);
  // The whole file shows how far it got; a part is looked at for its detail.
  const domain = isNarrowed ? [lowest, highest + 1] : [0, Math.max(highest + 1, transfer.size ?? 0)];
  const scale = scaleLinear().domain(domain);
  return (
    <Section
      title="Offset against time"
      note={plot?.repeats.length ? "in bytes; × is a repeat" : "in bytes"}
      tools={<ChartExport chart={chart} name={`${transfer.device.address}-transfer`} />}
    >
      <div ref={measure} style={{ minHeight: plot || stale ? HEIGHT : undefined }}>
        {plot && (
          <PointChart
            ref={chart}
            label="Offset against time"
            width={width}
            height={HEIGHT}
            plot={plot}
            scale={scale}
            ticks={scale.ticks(4).filter(Number.isInteger)}
            valueText={(offset) => grouped(offset)}
            joined
          >
            {(scales) => <Hindrances progress={plot} {...scales} />}
          </PointChart>
        )}
        {!plot && !stale && width > 0 && (
          <p className="muted">
            {isNarrowed
              ? "No block or request for one matches. Widen the filter or the time span."
              : "No block or request for one was heard. Sniff nearer to the device or its parent."}
          </p>
        )}
      </div>
    </Section>
  );
}

function Hindrances({ progress: { pauses, repeats }, x, y }: { progress: TransferProgress } & ChartScales): ReactNode {
  const [bottom, top] = y.range();
  const within = x.copy().clamp(true);
  const crosses = repeats.map(({ time, value }) => `M${x(time) - 3.5} ${y(value) - 3.5}l7 7m0 -7l-7 7`);
  return (
    <>
      {pauses.map(({ kind, from, to }) => (
        <g key={`${kind} ${from}`} className={`pause ${kind}`}>
          <rect x={within(from)} width={Math.max(1, within(to) - within(from))} y={top} height={bottom - top} />
          {within(to) - within(from) > WORD_WIDTH && (
            <text x={within(from) + 4} y={top + 12}>
              {kind}
            </text>
          )}
        </g>
      ))}
      <path className="repeats" d={crosses.join("")} />
    </>
  );
}
