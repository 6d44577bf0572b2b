import type { Analysis } from "../../../analysis/analysis.ts";
import type { Party } from "../../../analysis/devices/device-ref.ts";
import type { ProcedureKind, ProcedureOutcome, Story } from "../../../analysis/procedures/procedure.ts";
import { type ProcedureSummary, summariseStory } from "../../../analysis/results/procedure-json.ts";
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
  steering: "Commissioning",
  "find-and-bind": "Commissioning",
  grouping: "Commissioning",
  enrolment: "Commissioning",
  alarm: "Alarms",
  arming: "Alarms",
  time: "Time",
};

export const WORST_FIRST: ProcedureOutcome[] = ["failed", "incomplete", "open", "complete"];

export interface JudgedStory {
  story: Story;
  outcome: ProcedureOutcome;
}

export interface ProcedureRow extends Omit<ProcedureSummary, "device" | "peer"> {
  key: string;
  device: DeviceName | undefined;
  peer: DeviceName | undefined;
  /** The frame to look at first. */
  keyFrame: number;
}

/** It stays the same when a live capture is analysed anew. */
export const storyKey = ({ kind, firstFrame }: Story): string => `${kind} ${firstFrame}`;

export const keyFrameOf = ({ story, outcome }: JudgedStory): number =>
  outcome === "complete" ? story.firstFrame : story.keyFrame;

export function partyName(capture: Capture, party: Party | undefined): DeviceName | undefined {
  if (typeof party !== "string") return party && deviceName(capture, party);
  return { address: party, name: capture.deviceNames.get(party) };
}

export function procedureRow(capture: Capture, story: Story): ProcedureRow {
  const summary = summariseStory(capture, story);
  return {
    ...summary,
    key: storyKey(story),
    device: partyName(capture, story.subject),
    peer: partyName(capture, story.peer),
    keyFrame: keyFrameOf({ story, outcome: summary.outcome }),
  };
}

export function procedureSortKeys(capture: Capture): Record<string, (judged: JudgedStory) => SortKey> {
  const label = (party: Party | undefined): SortKey => (typeof party === "object" ? capture.labelOf(party) : party);
  return {
    time: ({ story }) => story.firstFrame,
    title: ({ story }) => story.title,
    device: ({ story }) => label(story.subject),
    peer: ({ story }) => label(story.peer),
    outcome: ({ outcome }) => WORST_FIRST.indexOf(outcome),
    took: ({ story }) => story.lastAt - story.began,
  };
}

/** The frame itself, and the first copy of the message that it repeats or relays. */
export function copiesOf({ folding, messages, count }: Analysis, frame: number): number[] {
  const message = frame <= count ? folding.messageOf(frame) : 0;
  return message === 0 ? [frame] : [frame, messages.firstFrame[message]];
}

/** The procedures of which a frame is a step. The one that it is most about, which began last, comes first. */
export function storiesWith(analysis: Analysis, frame: number): Story[] {
  const copies = copiesOf(analysis, frame);
  const lead = ({ firstFrame }: Story): number => (firstFrame <= frame ? frame - firstFrame : firstFrame);
  return analysis.network.procedures
    .filter(
      ({ firstFrame, marks }) =>
        firstFrame === frame || Object.values(marks).some((mark) => mark && copies.includes(mark.frame)),
    )
    .sort((a, b) => lead(a) - lead(b));
}
