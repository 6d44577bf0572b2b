import { BROADCAST_PAN } from "../../dissectors/ids.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import { labelOf, nameParty, nodeOf, type Party, type PartyName, receiverOf, senderOf } from "../devices/device-ref.ts";
import type { Finding } from "../findings/finding.ts";
import type { Mark, ProcedureKind, ProcedureOutcome, Story } from "../procedures/procedure.ts";
import type { Capture } from "../store/capture.ts";
import { procedureHeading } from "./wording.ts";

/**
 * `missed`: not heard, but a later step shows that it happened. `not-heard`: where the procedure stopped.
 * `not-reached`: would have come after that.
 */
export type StepState = "heard" | "refused" | "missed" | "not-heard" | "not-reached";

export interface ProcedureStep {
  step: string;
  name: string;
  state: StepState;
  frame: number | null;
  /** From the procedure's start; negative for a step that sets the scene. */
  offsetMs: number | null;
  /** From the step heard before it. */
  tookMs: number | null;
  tries: number;
  from: string | null;
  to: string | null;
  detail: string | null;
}

export interface ProcedureSummary {
  kind: ProcedureKind;
  title: string;
  device: PartyName | null;
  peer: PartyName | null;
  pan: string | null;
  frame: number;
  time: number;
  durationMs: number;
  outcome: ProcedureOutcome;
  summary: string;
  /** The code of the finding that it gave. */
  finding: string | null;
}

export interface Procedure extends ProcedureSummary {
  steps: ProcedureStep[];
}

const milliseconds = (seconds: number): number => Math.round(seconds * 1e4) / 10;

export const framesOf = (story: Story): number[] =>
  Object.values(story.marks)
    .flatMap((mark) => mark?.frame ?? [])
    .sort((a, b) => a - b);

export function summariseStory(capture: Capture, story: Story): ProcedureSummary {
  const { outcome, summary, fault } = story.verdict();
  const name = (party: Party | undefined): PartyName | null => (party === undefined ? null : nameParty(capture, party));
  return {
    kind: story.kind,
    title: story.title,
    device: name(story.subject),
    peer: name(story.peer),
    pan: story.pan === ABSENT || story.pan === BROADCAST_PAN ? null : hex16(story.pan),
    frame: story.firstFrame,
    time: timeJson(capture.timeOf(story.firstFrame)),
    durationMs: milliseconds(story.lastAt - story.began),
    outcome,
    summary,
    finding: fault?.kind.code ?? null,
  };
}

export function tellStory(capture: Capture, story: Story): Procedure {
  const summary = summariseStory(capture, story);
  const required = story.required();
  const stop = story.firstMissing();
  const stopIndex = stop === undefined ? required.length : required.indexOf(stop);
  const wasRefused = required.some((step) => story.marks[step]?.refused);

  // Heard steps go in the order of the air, and each of the others follows the step that it should have followed.
  let place = 0;
  const placed = Object.keys(story.steps)
    .filter((step) => story.marks[step] || required.includes(step))
    .map((step) => {
      place = story.marks[step]?.frame ?? place;
      return { step, place };
    })
    .sort((a, b) => a.place - b.place);

  let previous: Mark | undefined;
  const steps = placed.map(({ step }): ProcedureStep => {
    const mark = story.marks[step];
    const name = story.steps[step];
    if (mark === undefined) {
      const index = required.indexOf(step);
      const isVouchedFor = index < stopIndex || (summary.outcome === "complete" && story.completionProves(step));
      const state = isVouchedFor ? "missed" : index === stopIndex && !wasRefused ? "not-heard" : "not-reached";
      return {
        step,
        name,
        state,
        frame: null,
        offsetMs: null,
        tookMs: null,
        tries: 0,
        from: null,
        to: null,
        detail: null,
      };
    }
    const tookMs = previous ? milliseconds(mark.at - previous.at) : null;
    previous = mark;
    const packet = capture.packet(mark.frame);
    const [from, to] = [senderOf(capture, packet), receiverOf(capture, packet)];
    return {
      step,
      name,
      state: mark.refused ? "refused" : "heard",
      frame: mark.frame,
      offsetMs: milliseconds(mark.at - story.began),
      tookMs,
      tries: mark.tries,
      from: from === undefined ? null : labelOf(capture, from),
      to: to === undefined ? null : labelOf(capture, to),
      detail: summarise(packet),
    };
  });
  return { ...summary, steps };
}

export function findingOf(capture: Capture, story: Story): Finding | undefined {
  const { summary, fault } = story.verdict();
  if (fault === undefined) return undefined;
  const about = procedureHeading(story, story.subject && labelOf(capture, story.subject));
  const frames = framesOf(story);
  const frame = Object.values(story.marks).find((mark) => mark?.refused)?.frame ?? story.keyFrame;
  return {
    kind: fault.kind,
    severity: fault.severity,
    frame,
    related: frames.filter((other) => other !== frame),
    device: nodeOf(fault.culprit ?? story.subject),
    message: `${about}: ${summary} ${fault.advice ?? `${fault.kind.cause} ${fault.kind.cure}`}`,
    evidence: fault.evidence,
    group: `${typeof story.subject === "string" ? story.subject : ""} ${story.firstMissing() ?? ""}`,
  };
}
