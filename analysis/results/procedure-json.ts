import { BROADCAST_PAN } from "../../dissectors/ids.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Analysis } from "../analysis.ts";
import {
  type DeviceRef,
  type DeviceRefJson,
  deviceRefJson,
  labelOf,
  receiverOf,
  senderOf,
} from "../devices/device-ref.ts";
import type { Mark, Procedure, ProcedureKind, ProcedureOutcome } from "../procedures/procedure.ts";

/**
 * `missed`: not heard, but a later step shows that it happened. `not-heard`: where the procedure stopped.
 * `not-reached`: would have come after that.
 */
export type StepState = "heard" | "refused" | "missed" | "not-heard" | "not-reached";

export interface ProcedureStepJson {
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

export interface ProcedureSummaryJson {
  kind: ProcedureKind;
  title: string;
  device: DeviceRefJson | null;
  peer: DeviceRefJson | null;
  pan: string | null;
  frame: number;
  time: number;
  durationMs: number;
  outcome: ProcedureOutcome;
  summary: string;
  /** The code of the finding that it gave. */
  finding: string | null;
}

export interface ProcedureJson extends ProcedureSummaryJson {
  steps: ProcedureStepJson[];
}

const milliseconds = (seconds: number): number => Math.round(seconds * 1e4) / 10;

export function procedureSummaryJson({ capture, findings }: Analysis, procedure: Procedure): ProcedureSummaryJson {
  const { outcome, summary } = procedure.result();
  const finding = findings.ofProcedure(procedure);
  const name = (ref: DeviceRef | undefined): DeviceRefJson | null =>
    ref === undefined ? null : deviceRefJson(capture, ref);
  return {
    kind: procedure.kind,
    title: procedure.title,
    device: name(procedure.subject),
    peer: name(procedure.peer),
    pan: procedure.pan === ABSENT || procedure.pan === BROADCAST_PAN ? null : hex16(procedure.pan),
    frame: procedure.firstFrame,
    time: timeJson(capture.timeOf(procedure.firstFrame)),
    durationMs: milliseconds(procedure.lastAt - procedure.began),
    outcome,
    summary,
    finding: finding === undefined ? null : findings.groupOf(finding).kind.code,
  };
}

export function procedureJson(analysis: Analysis, procedure: Procedure): ProcedureJson {
  const { capture } = analysis;
  const summary = procedureSummaryJson(analysis, procedure);
  const required = procedure.required();
  const stop = procedure.firstMissing();
  const stopIndex = stop === undefined ? required.length : required.indexOf(stop);
  const wasRefused = required.some((step) => procedure.marks[step]?.refused);

  // Heard steps go in the order of the air, and each of the others follows the step that it should have followed.
  let place = 0;
  const placed = Object.keys(procedure.steps)
    .filter((step) => procedure.marks[step] || required.includes(step))
    .map((step) => {
      place = procedure.marks[step]?.frame ?? place;
      return { step, place };
    })
    .sort((a, b) => a.place - b.place);

  let previous: Mark | undefined;
  const steps = placed.map(({ step }): ProcedureStepJson => {
    const mark = procedure.marks[step];
    const name = procedure.steps[step];
    if (mark === undefined) {
      const index = required.indexOf(step);
      const isVouchedFor = index < stopIndex || (summary.outcome === "complete" && procedure.completionProves(step));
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
      offsetMs: milliseconds(mark.at - procedure.began),
      tookMs,
      tries: mark.tries,
      from: from === undefined ? null : labelOf(capture, from),
      to: to === undefined ? null : labelOf(capture, to),
      detail: summarise(packet),
    };
  });
  return { ...summary, steps };
}
