import type { Analysis } from "../../../analysis/analysis.ts";
import { type DeviceRef, nameAt } from "../../../analysis/devices/device-ref.ts";
import type { Procedure, ProcedureKind, ProcedureOutcome } from "../../../analysis/procedures/procedure.ts";
import { type ProcedureSummaryJson, procedureSummaryJson } from "../../../analysis/results/procedure-json.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import type { SortKey } from "../sorted-ids.ts";

export const FAMILIES = ["Joining", "Keys", "Commissioning", "Alarms", "Time"] as const;
export type Family = (typeof FAMILIES)[number];

export const FAMILY_OF: Record<ProcedureKind, Family> = {
  join: "Joining",
  rejoin: "Joining",
  announcement: "Joining",
  scan: "Joining",
  leave: "Joining",
  "pan-change": "Joining",
  "link-key": "Keys",
  "key-switch": "Keys",
  touchlink: "Commissioning",
  "green-power": "Commissioning",
  steering: "Commissioning",
  "find-and-bind": "Commissioning",
  grouping: "Commissioning",
  enrolment: "Commissioning",
  alarm: "Alarms",
  arming: "Alarms",
  time: "Time",
};

export const WORST_FIRST: ProcedureOutcome[] = ["failed", "incomplete", "open", "complete"];

export interface ProcedureRecord {
  procedure: Procedure;
  outcome: ProcedureOutcome;
}

export interface ProcedureRow extends Omit<ProcedureSummaryJson, "device" | "peer"> {
  key: string;
  device: DeviceName | undefined;
  peer: DeviceName | undefined;
  /** The frame to look at first. */
  keyFrame: number;
}

/** It stays the same when a live capture is analysed anew. */
export const procedureKey = ({ kind, firstFrame }: Procedure): string => `${kind} ${firstFrame}`;

export const keyFrameOf = ({ procedure, outcome }: ProcedureRecord): number =>
  outcome === "complete" ? procedure.firstFrame : procedure.keyFrame;

export function optionalRefJson(capture: Capture, ref: DeviceRef | undefined): DeviceName | undefined {
  if (typeof ref !== "string") return ref && deviceName(capture, ref);
  return { address: ref, name: nameAt(capture, ref) };
}

export function procedureRow(analysis: Analysis, procedure: Procedure): ProcedureRow {
  const { capture } = analysis;
  const summary = procedureSummaryJson(analysis, procedure);
  return {
    ...summary,
    key: procedureKey(procedure),
    device: optionalRefJson(capture, procedure.subject),
    peer: optionalRefJson(capture, procedure.peer),
    keyFrame: keyFrameOf({ procedure, outcome: summary.outcome }),
  };
}

export function procedureSortKeys(capture: Capture): Record<string, (judged: ProcedureRecord) => SortKey> {
  const label = (ref: DeviceRef | undefined): SortKey => (typeof ref === "object" ? capture.labelOf(ref) : ref);
  return {
    time: ({ procedure }) => procedure.firstFrame,
    title: ({ procedure }) => procedure.title,
    device: ({ procedure }) => label(procedure.subject),
    peer: ({ procedure }) => label(procedure.peer),
    outcome: ({ outcome }) => WORST_FIRST.indexOf(outcome),
    took: ({ procedure }) => procedure.lastAt - procedure.began,
  };
}

/** The frame itself, and the first copy of the message that it repeats or relays. */
export function copiesOf({ folding, messages, count }: Analysis, frame: number): number[] {
  const message = frame <= count ? folding.messageOf(frame) : 0;
  return message === 0 ? [frame] : [frame, messages.firstFrame[message]];
}

/** The procedures of which a frame is a step. The one that it is most about, which began last, comes first. */
export function proceduresWith(analysis: Analysis, frame: number): Procedure[] {
  const copies = copiesOf(analysis, frame);
  const lead = ({ firstFrame }: Procedure): number => (firstFrame <= frame ? frame - firstFrame : firstFrame);
  return analysis.procedures.all
    .filter(
      ({ firstFrame, marks }) =>
        firstFrame === frame || Object.values(marks).some((mark) => mark && copies.includes(mark.frame)),
    )
    .sort((a, b) => lead(a) - lead(b));
}
