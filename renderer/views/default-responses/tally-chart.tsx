import { cumsum, scaleLinear, sum } from "d3";
import { type ReactNode, type RefObject, useImperativeHandle } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import type { Answer, AnswerTally } from "../../../main/api/default-responses/answers.ts";
import type { DrawChart } from "../../components/chart-export.tsx";
import { deviceText } from "../../components/device-label.tsx";
import { fitText, textWidth } from "../../components/fit-text.ts";
import type { Column } from "../../components/table/column.ts";
import type { WidthNeed } from "../../components/table/fit-widths.ts";
import { fitWidths } from "../../components/table/fit-widths.ts";
import { RowChart, type RowDrawing } from "../../components/table/row-chart.tsx";
import { useEngineRows } from "../../components/table/use-engine-rows.ts";
import type { Widest } from "../../components/table/use-widest.ts";
import { useWidest } from "../../components/table/use-widest.ts";
import { wholeChart } from "../../components/table/whole-chart.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { OutcomeMark } from "../transactions/outcomes.tsx";
import { ANSWER_LOOKS, ANSWERS } from "./answer-looks.ts";

const ROW_HEIGHT = 22;
const HEADER_HEIGHT = 25;
const TEXT_Y = 15;
const PADDING = 8;
const COUNT_WIDTH = 68;
const ADDRESS_WIDTH = 50;
/** One error among thousands of successes must still show. */
const THINNEST_BAR_PIXELS = 3;

const errorsText = ({ errors }: AnswerTally): string =>
  errors.map(({ label, count }) => (errors.length > 1 ? `${count} × ${label}` : label)).join(", ");

export const TALLY_COLUMNS: Column<AnswerTally>[] = [
  { id: "device", title: "Device", value: (tally) => deviceText(tally.device) },
  { id: "cluster", title: "Cluster", value: (tally) => tally.cluster },
  ...ANSWERS.map((id) => ({ id, title: ANSWER_LOOKS[id].label, value: (tally: AnswerTally) => tally[id] })),
  { id: "errors", title: "Error statuses", value: errorsText },
];

function describe(tally: AnswerTally): string {
  const counts = ANSWERS.filter((id) => tally[id] > 0).map(
    (id) => `${tally[id]} ${ANSWER_LOOKS[id].label.toLowerCase()}`,
  );
  return [`${deviceText(tally.device)}, ${tally.cluster}: ${counts.join(", ")}`, errorsText(tally)]
    .filter(Boolean)
    .join(". ");
}

/** Each kind's share, from the left: errors tall, gaps hollow, successes low. */
function Shares({ tally, x, width }: { tally: AnswerTally; x: number; width: number }): ReactNode {
  const present = ANSWERS.filter((id) => tally[id] > 0);
  const scale = scaleLinear(
    [0, tally.error + tally.missing + tally.success],
    [0, width - present.length * (THINNEST_BAR_PIXELS + 2)],
  );
  let next = x;
  return present.map((id) => {
    const [start, length] = [next, THINNEST_BAR_PIXELS + Math.round(scale(tally[id]))];
    const height = id === "success" ? 3 : 9;
    next += length + 2;
    const className = `tally-${id} outcome-${ANSWER_LOOKS[id].look}`;
    return (
      <rect
        key={id}
        className={className}
        x={start + 0.5}
        y={(ROW_HEIGHT - height) / 2}
        width={length}
        height={height}
      />
    );
  });
}

const SHARES = { wanted: 180, least: 60 };

/** What the columns of these rows need, the counts being as one. */
function needsOf(tallies: AnswerTally[], widest: Widest): WidthNeed[] {
  const wanted = (title: string, width: (tally: AnswerTally) => number): number =>
    2 * PADDING + widest(title, [textWidth(title), ...tallies.map(width)]);
  return [
    { wanted: wanted("Device", ({ device }) => textWidth(device.name ?? "") + ADDRESS_WIDTH), least: 130 },
    { wanted: wanted("Cluster", ({ cluster }) => textWidth(cluster)), least: 100 },
    { wanted: ANSWERS.length * COUNT_WIDTH + 2 * PADDING },
    { ...SHARES, spare: 0 },
    { wanted: wanted("Error statuses", (tally) => textWidth(errorsText(tally))), least: 230, grow: true },
  ];
}

function draw(width: number, widths: number[]): RowDrawing<AnswerTally> {
  const [clusterX, countsX, sharesX, errorsX] = cumsum(widths);
  const hasShares = errorsX > sharesX;
  const countX = (place: number): number => countsX + (place + 1) * COUNT_WIDTH;
  const headings: [string, number][] = [
    ["Device", PADDING],
    ["Cluster", clusterX],
    [hasShares ? "Share" : "", sharesX],
    ["Error statuses", errorsX],
  ];
  return {
    header: (
      <g className="tally-headings muted">
        {headings.map(([title, x]) => (
          <text key={title} x={x} y={TEXT_Y + 1}>
            {title}
          </text>
        ))}
        {ANSWERS.map((id, place) => (
          <text key={id} className="tally-count" x={countX(place)} y={TEXT_Y + 1}>
            {ANSWER_LOOKS[id].label}
          </text>
        ))}
      </g>
    ),
    row(tally): ReactNode {
      const name = fitText(tally.device.name ?? "", clusterX - 2 * PADDING - ADDRESS_WIDTH);
      return (
        <>
          <text x={PADDING} y={TEXT_Y}>
            {name}
          </text>
          <text className={name ? "mono muted" : "mono"} x={PADDING + (name ? textWidth(name) + 5 : 0)} y={TEXT_Y}>
            {tally.device.address}
          </text>
          <text x={clusterX} y={TEXT_Y}>
            {fitText(tally.cluster, countsX - clusterX + PADDING)}
          </text>
          {ANSWERS.map(
            (id, place) =>
              tally[id] > 0 && (
                <g key={id}>
                  <text className="tally-count" x={countX(place) - 18} y={TEXT_Y}>
                    {grouped(tally[id])}
                  </text>
                  <OutcomeMark outcome={ANSWER_LOOKS[id].look} x={countX(place) - 7} y={ROW_HEIGHT / 2} />
                </g>
              ),
          )}
          {hasShares && <Shares tally={tally} x={sharesX} width={errorsX - sharesX - 2 * PADDING} />}
          <text x={errorsX} y={TEXT_Y}>
            {fitText(errorsText(tally), width - errorsX - PADDING)}
          </text>
        </>
      );
    },
  };
}

const LAYOUT = {
  rowHeight: ROW_HEIGHT,
  headerHeight: HEADER_HEIGHT,
  isShaded: (_: AnswerTally, index: number) => index % 2 === 1,
};

interface TallyChartProps {
  answers: Answer[];
  chosen: AnswerTally | undefined;
  onChoose(tally: AnswerTally): void;
  chart: RefObject<DrawChart | null>;
}

export function TallyChart({ answers, chosen, onChoose, chart }: TallyChartProps): ReactNode {
  const rows = useEngineRows({
    query: engine.defaultResponses.tallies,
    argument: answers,
    selectedIndex: useQuery(engine.defaultResponses.tallyOf, chosen?.key, answers).data ?? -1,
    onSelect: onChoose,
  });
  const widest = useWidest();
  useImperativeHandle(
    chart,
    () => () =>
      wholeChart({
        ...LAYOUT,
        query: engine.defaultResponses.tallies,
        argument: answers,
        draw: (all) => {
          const widths = needsOf(all, widest).map(({ wanted }) => Math.ceil(wanted));
          return { ...draw(sum(widths), widths), width: sum(widths) };
        },
      }),
  );
  if (!rows) return null;
  return (
    <RowChart
      label="Statuses by device and cluster"
      role="listbox"
      rows={rows}
      {...LAYOUT}
      describe={(tally) => ({ label: describe(tally) })}
      draw={(width, inSight) => draw(width, fitWidths(needsOf(inSight, widest), width))}
    />
  );
}
