import { scalePoint } from "d3";
import { type ReactNode, type RefObject, useRef, useState } from "react";
import type { DeviceName } from "../../../main/api/device-name.ts";
import type { DiagramLine } from "../../../main/api/transactions/sequence-diagram.ts";
import type { TransactionCriteria } from "../../../main/api/transactions/transactions.ts";
import { deviceText } from "../../components/device-label.tsx";
import { fitText } from "../../components/fit-text.ts";
import { RowChart, type RowDescription, type RowDrawing } from "../../components/table/row-chart.tsx";
import { useEngineRows } from "../../components/table/use-engine-rows.ts";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { useTimeText, useTimeWidth } from "../../state/time-format.ts";
import { frameMenu } from "../packets/frame-menu.ts";
import { LINE_HEIGHT, Line, MARKS_WIDTH } from "./diagram-line.tsx";
import { assignLanes, laneKey } from "./lanes.ts";
import { OUTCOME_LOOKS } from "./outcomes.tsx";

const HEADER_HEIGHT = 38;
const LANE_WIDTH = 76;
const WIDEST_LANE = 260;
/** Lanes narrower than this have no room for a name, and their addresses take turns on two lines. */
const NARROWEST_NAMED_LANE = 44;
const DELAY_WIDTH = 56;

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

interface SequenceDiagramProps {
  criteria: TransactionCriteria;
  chart: RefObject<SVGSVGElement | null>;
}

export function SequenceDiagram({ criteria, chart }: SequenceDiagramProps): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const live = useWorkspace((state) => state.source?.live);
  const timeText = useTimeText();
  const left = MARKS_WIDTH + Math.max(DELAY_WIDTH, useTimeWidth(3) - 12);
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
  if (!rows || !busiest) return null;

  const fold = ({ transaction }: DiagramLine, open: boolean): void =>
    setUnfolded([...unfolded.filter((each) => each !== transaction), ...(open ? [transaction] : [])]);

  const draw = (width: number, inSight: DiagramLine[]): RowDrawing<DiagramLine> => {
    const ends = inSight.flatMap(({ from, to }) => [from, to]);
    const devices = assignLanes(lanes.current, ends, busiest, Math.floor((width - left) / LANE_WIDTH));
    lanes.current = devices;
    const step = Math.min(WIDEST_LANE, (width - left) / devices.length);
    // Labels begin at the first lane, so it stays near the times however few lanes there are.
    const first = left + Math.min(step, LANE_WIDTH) / 2;
    const scale = scalePoint(devices.map(laneKey), [first, first + step * (devices.length - 1)]);
    const x = (device: DeviceName): number => Math.round(scale(laneKey(device)) ?? 0) + 0.5;
    const lifelines = devices.map((device) => `M${x(device)} 0v${LINE_HEIGHT}`).join("");
    return {
      header: (
        <>
          <text className="muted diagram-time" x={left} y={30}>
            Time
          </text>
          {devices.map((device, place) => (
            <LaneHeading
              key={laneKey(device)}
              device={device}
              x={x(device)}
              width={place === 0 ? Math.min(step, LANE_WIDTH + 8) : step}
              isOdd={place % 2 === 1}
            />
          ))}
        </>
      ),
      row: (line) => (
        <>
          <path className="diagram-lifeline" d={lifelines} />
          <Line
            line={line}
            from={x(line.from)}
            to={x(line.to)}
            left={left}
            right={width}
            firstLane={x(devices[0])}
            time={timeText(line.time)}
            onFold={() => fold(line, !line.unfolded)}
          />
        </>
      ),
    };
  };

  return (
    <RowChart
      label="Sequence diagram"
      role="tree"
      chart={chart}
      rows={rows}
      rowHeight={LINE_HEIGHT}
      headerHeight={HEADER_HEIGHT}
      follow={live}
      describe={describe}
      draw={draw}
      isShaded={(line) => line.ordinal % 2 === 1}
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
