import { ChevronDown, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { describeDuration } from "../../../dissectors/notation.ts";
import type { DiagramLine } from "../../../main/api/transactions/sequence-diagram.ts";
import { fitText, textWidth } from "../../components/fit-text.ts";
import { OutcomeMark } from "./outcomes.tsx";

export const LINE_HEIGHT = 27;
const TEXT_Y = 14;
export const TIME_Y = TEXT_Y + 4;
const ARROW_Y = 20.5;
const ARROWHEAD_PIXELS = 7;
const GAP = 7;
const INDENT = 10;
/** How far an arrow reaches that has no lane to end at. */
const STUB_PIXELS = 34;
const FOLD_WIDTH = 20;
/** For the chevron and the outcome's mark, left of the time. */
export const MARKS_WIDTH = 34;

interface LineProps {
  line: DiagramLine;
  /** Where the lanes of its two ends are. */
  from: number;
  to: number;
  /** Where the times end and the lanes' room begins, and where that ends. */
  left: number;
  right: number;
  firstLane: number;
  time: string;
  /** A saved diagram has nothing to click. */
  onFold?(): void;
}

export function Line({ line, from, to, left, right, firstLane, time, onFold }: LineProps): ReactNode {
  const { kind, outcome, delay } = line;
  const Chevron = line.unfolded ? ChevronDown : ChevronRight;
  const delayText = kind === "silence" || !delay ? "" : `+${describeDuration(delay)}`;
  return (
    <>
      {kind === "request" && onFold && (
        // biome-ignore lint/a11y/noStaticElementInteractions: the arrow keys do the same
        <g className="diagram-fold muted" onClick={onFold} onDoubleClick={(event) => event.stopPropagation()}>
          <rect width={FOLD_WIDTH} height={LINE_HEIGHT} />
          <Chevron size={14} x={3} y={TEXT_Y - 7} />
        </g>
      )}
      {kind === "request" && <OutcomeMark outcome={outcome} x={MARKS_WIDTH - 7} y={TEXT_Y} />}
      <text className="muted diagram-time" x={left} y={TIME_Y}>
        {kind === "request" ? time : delayText}
      </text>
      <Arrow line={line} from={from} to={to} />
      <Label line={line} start={Math.min(from, to) + INDENT} left={firstLane + INDENT} right={right - GAP} />
    </>
  );
}

function Arrow({ line, from, to }: Pick<LineProps, "line" | "from" | "to">): ReactNode {
  const { kind, outcome, unacknowledged } = line;
  const direction = to < from ? -1 : 1;
  const end = from === to ? from + STUB_PIXELS : to;
  const className = `diagram-arrow diagram-${kind} ${kind === "hop" ? "muted" : `outcome-${outcome}`}`;
  if (kind === "silence" || unacknowledged) {
    // It stops short: a cross for a frame that was not acknowledged, a ring for a reply that was not heard.
    const stop = end - direction * (kind === "silence" ? 4 : GAP);
    return (
      <g className={unacknowledged ? `${className} diagram-lost` : className}>
        <path className="diagram-shaft" d={`M${from} ${ARROW_Y}H${stop - direction * 4}`} />
        {unacknowledged ? (
          <path d={`M${stop - 3} ${ARROW_Y - 3}l6 6m0 -6l-6 6`} />
        ) : (
          <circle cx={stop} cy={ARROW_Y} r={3} />
        )}
      </g>
    );
  }
  const head = `M${end - direction * ARROWHEAD_PIXELS} ${ARROW_Y - 3.5}L${end} ${ARROW_Y}l${-direction * ARROWHEAD_PIXELS} 3.5`;
  return (
    <g className={className}>
      <path className="diagram-shaft" d={`M${from} ${ARROW_Y}H${end}`} />
      <path className="diagram-head" d={head} />
      {kind === "request" && <circle className="diagram-head" cx={from} cy={ARROW_Y} r={2} />}
    </g>
  );
}

const labelText = ({ kind, frame, text, note }: DiagramLine): string =>
  kind === "hop" ? `Frame ${frame}: ${text}${note && ","}` : text;

/** The room right of the first lane that shows all of its label. */
export const labelWidth = (line: DiagramLine): number =>
  INDENT + textWidth(labelText(line)) + textWidth(` ${line.note}`) + 3 * GAP;

/** It begins at the arrow's left end, or further left if it would not fit otherwise. */
function Label({
  line,
  start,
  left,
  right,
}: Pick<LineProps, "line" | "left" | "right"> & { start: number }): ReactNode {
  const whole = labelText(line);
  const x = Math.max(left, Math.min(start, right - textWidth(`${whole} ${line.note}`) - GAP));
  const text = fitText(whole, right - x);
  const noteRoom = right - x - textWidth(text) - GAP;
  const isBad = line.kind !== "request" && line.kind !== "hop" && line.outcome !== "success";
  return (
    <text x={x} y={TEXT_Y}>
      <tspan className={isBad ? `outcome-${line.outcome}` : line.kind === "hop" ? "muted" : undefined}>{text}</tspan>
      {noteRoom >= Math.min(STUB_PIXELS, textWidth(line.note)) && (
        <tspan className={line.unacknowledged ? "diagram-lost" : "muted"} dx={line.kind === "hop" ? 4 : GAP}>
          {fitText(line.note, noteRoom)}
        </tspan>
      )}
    </text>
  );
}
