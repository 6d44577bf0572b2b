import { max, scalePoint } from "d3";
import { type ReactNode, type RefObject, useImperativeHandle, useRef, useState } from "react";
import type { DeviceName } from "../../../main/api/device-name.ts";
import type { DiagramLine } from "../../../main/api/transactions/sequence-diagram.ts";
import type { TransactionCriteria } from "../../../main/api/transactions/transactions.ts";
import type { DrawChart } from "../../components/chart-export.tsx";
import { deviceText } from "../../components/device-label.tsx";
import { fitText, textWidth } from "../../components/fit-text.ts";
import { RowChart, type RowDescription, type RowDrawing } from "../../components/table/row-chart.tsx";
import { useEngineRows } from "../../components/table/use-engine-rows.ts";
import { useWidest } from "../../components/table/use-widest.ts";
import { wholeChart } from "../../components/table/whole-chart.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { useMomentText } from "../../state/time-format.ts";
import { frameMenu } from "../packets/frame-menu.ts";
import { LINE_HEIGHT, Line, labelWidth, MARKS_WIDTH, TIME_Y } from "./diagram-line.tsx";
import { assignLanes, laneKey } from "./lanes.ts";
import { OUTCOME_LOOKS } from "./outcomes.tsx";

const HEADER_HEIGHT = 38;
const LANE_WIDTH = 76;
const WIDEST_LANE = 260;
/** Lanes narrower than this have no room for a name, and their addresses take turns on two lines. */
const NARROWEST_NAMED_LANE = 44;
const DELAY_WIDTH = 56;
const GAP = 12;

function describe({ kind, outcome, unfolded, frame, from, to, text, note }: DiagramLine): RowDescription {
  const ends = `${deviceText(from)} to ${deviceText(to)}`;
  const label = `${kind === "silence" ? "" : `Frame ${frame}, `}${ends}: ${text}${note && ` (${note})`}`;
  if (kind !== "request") return { label, level: kind === "hop" ? 3 : 2 };
  return { label: `${label}. ${OUTCOME_LOOKS[outcome].label}`, level: 1, expanded: unfolded };
}

function LaneHeading(props: { device: DeviceName; x: number; width: number; isOdd: boolean }): ReactNode {
  const { device, x, width, isOdd } = props;
  const isNarrow = width < NARROWEST_NAMED_LANE;
  return (
    <g className="diagram-lane-heading">
      <title>{deviceText(device)}</title>
      {device.name && !isNarrow && (
        <text x={x} y={16}>
          {fitText(device.name, width - 4)}
        </text>
      )}
      <text className={device.name && !isNarrow ? "mono muted" : "mono"} x={x} y={isNarrow && !isOdd ? 16 : 30}>
        {device.address.slice(-6)}
      </text>
    </g>
  );
}

interface DiagramLayout {
  devices: DeviceName[];
  /** Where the frame numbers end, if there are any, and where the times do. */
  framesRight?: number;
  left: number;
  /** From one lane to the next, and the room of the first. */
  step: number;
  firstWidth: number;
  width: number;
  timeText(time: number): string;
  fold?(line: DiagramLine, open: boolean): void;
}

function drawLines({
  devices,
  framesRight,
  left,
  step,
  firstWidth,
  width,
  timeText,
  fold,
}: DiagramLayout): RowDrawing<DiagramLine> {
  const first = left + firstWidth / 2;
  const scale = scalePoint(devices.map(laneKey), [first, first + step * (devices.length - 1)]);
  const x = (device: DeviceName): number => Math.round(scale(laneKey(device)) ?? 0) + 0.5;
  const lifelines = devices.map((device) => `M${x(device)} 0v${LINE_HEIGHT}`).join("");
  return {
    header: (
      <>
        <text className="muted diagram-time" x={left} y={30}>
          Time
        </text>
        {framesRight && (
          <text className="muted diagram-time" x={framesRight} y={30}>
            Frame
          </text>
        )}
        {devices.map((device, place) => (
          <LaneHeading
            key={laneKey(device)}
            device={device}
            x={x(device)}
            width={place === 0 ? Math.min(step, firstWidth + 8) : step}
            isOdd={place % 2 === 1}
          />
        ))}
      </>
    ),
    row: (line) => (
      <>
        <path className="diagram-lifeline" d={lifelines} />
        {framesRight && line.kind !== "silence" && (
          <text className="diagram-time" x={framesRight} y={TIME_Y}>
            {line.frame}
          </text>
        )}
        <Line
          line={line}
          from={x(line.from)}
          to={x(line.to)}
          left={left}
          right={width}
          firstLane={x(devices[0])}
          time={timeText(line.time)}
          onFold={fold && (() => fold(line, !line.unfolded))}
        />
      </>
    ),
  };
}

/** For a file: a lane for every device, frame numbers, and no word cut. */
function drawWhole(
  lines: DiagramLine[],
  timeText: DiagramLayout["timeText"],
): RowDrawing<DiagramLine> & { width: number } {
  const widestOf = (texts: string[]): number => Math.ceil(max([...new Set(texts)], (text) => textWidth(text)) ?? 0);
  const devices = assignLanes(
    [],
    lines.flatMap(({ from, to }) => [from, to]),
    [],
    0,
  );
  const framesRight = MARKS_WIDTH + widestOf(["Frame", ...lines.map(({ frame }) => String(frame))]) + GAP;
  const left = framesRight + Math.max(DELAY_WIDTH, widestOf(lines.map(({ time }) => timeText(time)))) + GAP;
  const step = Math.max(LANE_WIDTH, widestOf(devices.map(({ name }) => name ?? "")) + GAP);
  const width = left + Math.max(step * devices.length, step / 2 + Math.ceil(max(lines, labelWidth) ?? 0));
  return { ...drawLines({ devices, framesRight, left, step, firstWidth: step, width, timeText }), width };
}

const LAYOUT = {
  rowHeight: LINE_HEIGHT,
  headerHeight: HEADER_HEIGHT,
  isShaded: (line: DiagramLine) => line.ordinal % 2 === 1,
};

interface SequenceDiagramProps {
  criteria: TransactionCriteria;
  chart: RefObject<DrawChart | null>;
}

export function SequenceDiagram({ criteria, chart }: SequenceDiagramProps): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const live = useWorkspace((state) => state.source?.live);
  const timeText = useMomentText();
  const widest = useWidest();
  const [unfolded, setUnfolded] = useState<number[]>([]);
  const argument = { ...criteria, unfolded };
  const busiest = useQuery(engine.transactions.lanes, criteria).data;
  const lanes = useRef<DeviceName[]>([]);
  const rows = useEngineRows({
    query: engine.transactions.lines,
    argument,
    selectedIndex: useQuery(engine.transactions.lineOf, frame, argument).data ?? -1,
    isSelected: (line) => line.frame === frame,
    onSelect: (line) => selectFrame(line.frame),
  });
  useImperativeHandle(
    chart,
    () => () =>
      wholeChart({
        ...LAYOUT,
        query: engine.transactions.lines,
        argument,
        draw: (lines) => drawWhole(lines, timeText),
      }),
  );
  if (!rows || !busiest) return null;

  const fold = ({ transaction }: DiagramLine, open: boolean): void =>
    setUnfolded([...unfolded.filter((each) => each !== transaction), ...(open ? [transaction] : [])]);

  const draw = (width: number, inSight: DiagramLine[]): RowDrawing<DiagramLine> => {
    const times = inSight.map(({ time }) => textWidth(timeText(time)));
    const left = MARKS_WIDTH + Math.ceil(widest("time", [DELAY_WIDTH, ...times]));
    const ends = inSight.flatMap(({ from, to }) => [from, to]);
    const devices = assignLanes(lanes.current, ends, busiest, Math.floor((width - left) / LANE_WIDTH));
    lanes.current = devices;
    const step = Math.min(WIDEST_LANE, (width - left) / devices.length);
    // Labels begin at the first lane, so it stays near the times however few lanes there are.
    return drawLines({ devices, left, step, firstWidth: Math.min(step, LANE_WIDTH), width, timeText, fold });
  };

  return (
    <RowChart
      label="Sequence diagram"
      role="tree"
      rows={rows}
      {...LAYOUT}
      follow={live}
      describe={describe}
      draw={draw}
      onActivate={(line) => showFrame(line.frame)}
      onExpand={fold}
      menu={async (line) => [
        {
          label: line.unfolded ? "Fold hops and retries" : "Unfold hops and retries",
          run: () => fold(line, !line.unfolded),
        },
        "line",
        ...(await frameMenu(line.frame, undefined)),
      ]}
    />
  );
}
