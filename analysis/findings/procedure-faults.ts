// What the rules about procedures share.

import type { Severity } from "../../dissectors/output/json-types.ts";
import type { DeviceRef } from "../devices/device-ref.ts";
import { labelOf, nodeOf } from "../devices/device-ref.ts";
import { procedureHeading } from "../procedures/heading.ts";
import type { Procedure } from "../procedures/procedure.ts";
import type { Facts, FindingKind, Occurrence } from "./rule.ts";

/** What a rule holds against a procedure. */
export interface Fault {
  kind: FindingKind;
  severity: Severity;
  /** The likely cause and what to try, where more can be said than the kind does. */
  advice?: string;
  evidence: string;
  /** The device at fault, when that is not the procedure's subject. */
  culprit?: DeviceRef;
}

/** An occurrence for each procedure of one class in which `faultOf` finds a fault. */
export function* faultsIn<P extends Procedure>(
  { capture, procedures }: Facts,
  type: abstract new (...parameters: never[]) => P,
  faultOf: (procedure: P) => Fault | undefined,
): Iterable<Occurrence> {
  for (const procedure of procedures.all) {
    const fault = procedure instanceof type ? faultOf(procedure) : undefined;
    if (fault === undefined) continue;
    const { kind, severity, advice, evidence, culprit } = fault;
    const { subject, marks } = procedure;
    const frame = Object.values(marks).find((mark) => mark?.refused)?.frame ?? procedure.keyFrame;
    yield {
      kind,
      severity,
      frame,
      device: nodeOf(culprit ?? subject),
      group: `${typeof subject === "string" ? subject : ""} ${procedure.firstMissing() ?? ""}`,
      procedure,
      explain: () => ({
        what: `${procedureHeading(procedure, subject && labelOf(capture, subject))}: ${procedure.result().summary}`,
        advice,
        evidence,
        related: procedure.frames.filter((other) => other !== frame),
      }),
    };
  }
}

export const REFUSAL_HEARD = "The refusal was heard.";
