import { scaleLinear } from "d3";
import type { ReactNode, RefObject } from "react";
import type { ByteRange } from "../../../analysis/ota/image.ts";
import type { ImageReport } from "../../../analysis/ota/image-report.ts";
import { coverageText } from "../../../analysis/results/wording.ts";
import { grouped } from "../../../dissectors/notation.ts";
import { useSize } from "../../components/use-size.ts";

const [BAR_TOP, BAR_HEIGHT, HOLE_DEPTH, HEIGHT] = [8, 18, 4, 45];
const TICK_WIDTH = 90;

/** The file from left to right. A hole also shows below the bar, so that the smallest is seen, and not by colour alone. */
export function CoverageMap({ image, ref }: { image: ImageReport; ref: RefObject<SVGSVGElement | null> }): ReactNode {
  const [measure, { width }] = useSize<HTMLDivElement>();
  const { size, fileLength, heard, missing, disagreements } = image;
  const x = scaleLinear([0, size ?? fileLength], [0, width]).clamp(true);
  const bars = (ranges: ByteRange[], top: number, height: number): string => {
    const paths = ranges.map(({ start, end }) => {
      const left = Math.min(width - 1, Math.round(x(start)));
      return `M${left} ${top}v${height}H${Math.max(left + 1, Math.round(x(end)))}V${top}z`;
    });
    return [...new Set(paths)].join("");
  };
  const disputed = new Set(disagreements.map(({ offset }) => `M${Math.round(x(offset))} ${BAR_TOP}l-4 -7h8z`));
  const ticks = x.ticks(width / TICK_WIDTH).filter((tick) => Number.isInteger(tick) && x(tick) < width - 50);
  return (
    <div ref={measure} className="coverage-map">
      <svg ref={ref} width={width} height={HEIGHT} role="img" aria-label={`Coverage: ${coverageText(image)} heard`}>
        <path className="coverage-heard" d={bars(heard, BAR_TOP, BAR_HEIGHT)} />
        <path className="coverage-hole" d={bars(missing, BAR_TOP, BAR_HEIGHT)} />
        <path className="coverage-missing" d={bars(missing, BAR_TOP + BAR_HEIGHT, HOLE_DEPTH)} />
        <path className="coverage-disputed" d={[...disputed].join("")} />
        {ticks.map((tick) => (
          <g key={tick} transform={`translate(${Math.round(x(tick)) + 0.5})`}>
            <line y1={BAR_TOP + BAR_HEIGHT + HOLE_DEPTH} y2={HEIGHT} />
            <text x={3} y={HEIGHT - 2}>
              {grouped(tick)}
            </text>
          </g>
        ))}
      </svg>
    </div>
  );
}
