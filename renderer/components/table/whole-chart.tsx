import type { ReactNode } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import { toast } from "../toast.tsx";
import { pagesOf } from "./csv-export.tsx";
import type { RowDrawing } from "./row-chart.tsx";
import type { PageQuery } from "./use-engine-rows.ts";
import type { RowLayout } from "./use-row-window.ts";

/** Some 250,000 pixels, or 15 MB: about what a viewer of SVG will still open. */
const MOST_ROWS = 10_000;

interface WholeChart<Row, Argument> extends RowLayout {
  query: PageQuery<Row, Argument>;
  argument: Argument;
  /** At whatever width leaves nothing cut. */
  draw(rows: Row[]): RowDrawing<Row> & { width: number };
  isShaded(row: Row, index: number): boolean;
}

/** A `RowChart` with all its rows, for `ChartExport`. */
export async function wholeChart<Row, Argument>(chart: WholeChart<Row, Argument>): Promise<ReactNode> {
  const { query, argument, rowHeight, headerHeight, isShaded } = chart;
  const { total } = await query({ start: 0, count: 1 }, argument);
  const rows: Row[] = [];
  for await (const page of pagesOf(query, argument)) if (rows.push(...page) >= MOST_ROWS) break;
  const note =
    total > rows.length &&
    `The first ${grouped(rows.length)} rows of ${grouped(total)}. A filter or a time span chooses others.`;
  if (note) toast(note);

  const { width, header, row } = chart.draw(rows);
  const bottom = headerHeight + rows.length * rowHeight;
  return (
    <div className="row-chart">
      <svg role="img" aria-label="Chart" width={width} height={bottom + (note ? headerHeight : 0)}>
        {rows.map((each, index) => (
          <g
            // biome-ignore lint/suspicious/noArrayIndexKey: it is drawn once
            key={index}
            className="chart-row odd"
            transform={`translate(0 ${headerHeight + index * rowHeight})`}
          >
            {isShaded(each, index) && <rect className="chart-row-ground" width={width} height={rowHeight} />}
            {row(each)}
          </g>
        ))}
        <path className="chart-rule" d={`M0 ${headerHeight - 0.5}H${width}`} />
        {header}
        {note && (
          <text x={8} y={bottom + headerHeight * 0.7}>
            {note}
          </text>
        )}
      </svg>
    </div>
  );
}
