import type { ReactNode } from "react";
import { textWidth } from "../../components/fit-text.ts";
import { MARK_SHAPES } from "./track-plot.tsx";

export const LEGEND_HEIGHT = 22;
const SPACING = 14;

const mark = (kind: keyof typeof MARK_SHAPES): ReactNode => (
  <path className={`series-mark ${kind}`} d={`M5 0${MARK_SHAPES[kind]}`} />
);

/** Each has the width of its sign. Those that explain themselves least come first, for a narrow pane. */
const ENTRIES: [label: string, width: number, sign: ReactNode][] = [
  [
    "allowed interval, and the gap before each report",
    22,
    <g key="band">
      <rect className="series-band" y={-4} width={22} height={8} />
      <path className="series-gaps" d="M5 1h0M11 -1h0M17 0h0" />
    </g>,
  ],
  ["bind", 10, mark("bind")],
  ["configure", 10, mark("configure")],
  ["response", 10, mark("response")],
  ["refused", 10, mark("refused")],
  [
    "overdue",
    14,
    <g key="overdue" className="series-overdue">
      <rect y={-5} width={14} height={10} />
      <path d="M0 -5v10" />
    </g>,
  ],
  ["report", 6, <path key="report" className="series-dots" d="M3 0h0" />],
  [
    "read",
    6,
    <g key="read">
      <path className="series-dots read" d="M3 0h0" />
      <path className="series-dots hollow" d="M3 0h0" />
    </g>,
  ],
  ["no number", 4, <path key="void" className="series-voids" d="M2 -3v6" />],
  ["capture paused", 14, <rect key="pause" className="series-pause" y={-5} width={14} height={10} />],
];

export function ChartLegend({ width, top }: { width: number; top: number }): ReactNode {
  let next = 10;
  return (
    <g className="series-legend" transform={`translate(0 ${top})`}>
      <rect className="series-ground" width={width} height={LEGEND_HEIGHT} />
      <path className="series-rule" d={`M0 0.5H${width}`} />
      {ENTRIES.map(([label, signWidth, sign]) => {
        const left = next;
        next += signWidth + 5 + textWidth(label, "axis") + SPACING;
        return (
          next - SPACING < width && (
            <g key={label} transform={`translate(${left} ${LEGEND_HEIGHT / 2 + 0.5})`}>
              {sign}
              <text x={signWidth + 5} y={3.5}>
                {label}
              </text>
            </g>
          )
        );
      })}
    </g>
  );
}
