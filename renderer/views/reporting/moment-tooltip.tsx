import type { ReactNode } from "react";
import type { Moment } from "../../../main/api/reporting/series-moments.ts";
import { durationText } from "../../components/time-axis.ts";
import { useMomentText } from "../../state/time-format.ts";

const OFFSET_PIXELS = 10;

function describeSource({ source, gap }: Moment): string | undefined {
  return gap !== undefined && gap >= 0 ? `${source}, ${durationText(gap)} after the one before` : source;
}

export const describeMoment = (moment: Moment): string =>
  [moment.text, describeSource(moment), `frame ${moment.frame}`].filter(Boolean).join("; ");

interface MomentTooltipProps {
  moment: Moment;
  x: number;
  /** It stands below or above the row, so as not to hide it. */
  row: { top: number; bottom: number };
  room: { width: number; height: number };
}

export function MomentTooltip({ moment, x, row, room }: MomentTooltipProps): ReactNode {
  const timeText = useMomentText();
  const source = describeSource(moment);
  const place = {
    ...(x < room.width - 300 ? { left: x + OFFSET_PIXELS } : { right: room.width - x + OFFSET_PIXELS }),
    ...(row.bottom < room.height - 70 ? { top: row.bottom - 4 } : { bottom: room.height - row.top - 4 }),
  };
  return (
    <div className="tooltip series-tooltip" role="tooltip" style={place}>
      <strong>{moment.text}</strong>
      {source && <p>{source}</p>}
      <p className="muted">
        {timeText(moment.time)} · frame {moment.frame}
      </p>
    </div>
  );
}
