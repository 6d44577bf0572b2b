import type { Analysis } from "../../../analysis/analysis.ts";
import { BlockEvent, type Transfer } from "../../../analysis/ota/transfer.ts";
import { firstAbove } from "../../../analysis/store/table.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { type Plot, type PlotPoint, plotOf } from "../plot.ts";
import { copiesOf } from "../procedures/procedure-rows.ts";

/** Offset against time. */
export interface TransferProgress extends Plot {
  repeats: PlotPoint[];
  pauses: (TimeSpan & { kind: "stall" | "wait" })[];
}

export function progressOf(workspace: Workspace, transfer: Transfer, buckets: number): TransferProgress | undefined {
  const { capture } = workspace;
  const { frames, offsets, events } = transfer;
  const plot = plotOf(workspace, frames.values, (row) => offsets.at(row), buckets);
  if (plot === undefined) return undefined;
  const isRepeat = (row: number): boolean =>
    events.at(row) === BlockEvent.repeatedRequest || events.at(row) === BlockEvent.repeatedBlock;
  const repeatAt = (row: number): number => (isRepeat(row) ? offsets.at(row) : Number.NaN);
  return {
    ...plot,
    repeats: plotOf(workspace, frames.values, repeatAt, buckets, plot.span)?.points ?? [],
    pauses: transfer.pauses
      .map(({ kind, frame, seconds }) => ({ kind, from: capture.timeOf(frame), to: capture.timeOf(frame) + seconds }))
      .filter(({ from, to }) => from < plot.span.to && to > plot.span.from),
  };
}

function holds(transfer: Transfer, frame: number): boolean {
  const { frames, firstFrame, notifyFrame, queryFrame, offerFrame, endRequest, endResponseFrame, abort } = transfer;
  const around = [firstFrame, notifyFrame, queryFrame, offerFrame, endRequest?.frame, endResponseFrame, abort?.frame];
  return (
    around.includes(frame) ||
    transfer.nextQuery?.frame === frame ||
    transfer.pauses.some((pause) => pause.frame === frame) ||
    frames.at(firstAbove(frames.values, frame) - 1) === frame
  );
}

/** The transfer that a frame, or the message that it is a copy of, belongs to. */
export function transferWith(analysis: Analysis, frame: number): Transfer | undefined {
  const copies = copiesOf(analysis, frame);
  return analysis.updates.transfers.find((transfer) => copies.some((copy) => holds(transfer, copy)));
}
