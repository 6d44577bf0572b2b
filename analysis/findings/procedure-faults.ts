// What the rules about procedures share.

import { LogNote, logNotesOf } from "../../captures/frame.ts";
import { BROADCAST_PAN } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { DeviceRef } from "../devices/device-ref.ts";
import { nodeOf } from "../devices/device-ref.ts";
import { procedureHeading } from "../procedures/heading.ts";
import type { Procedure } from "../procedures/procedure.ts";
import type { Facts, FindingKind, Occurrence, Suspect } from "./rule.ts";

/** What a rule holds against a procedure. */
export interface Fault {
  kind: FindingKind;
  severity: Severity;
  /** The likely cause and what to try, where more can be said than the kind does. */
  advice?: string;
  evidence: string;
  /** The device at fault, when that is not the procedure's subject. */
  culprit?: DeviceRef;
  /** Beyond either end being out of reach. */
  suspects?: Suspect[];
}

/** An occurrence for each procedure of one class in which `faultOf` finds a fault. */
export function* faultsIn<P extends Procedure>(
  { capture, devices, procedures }: Facts,
  type: abstract new (...parameters: never[]) => P,
  faultOf: (procedure: P) => Fault | undefined,
): Iterable<Occurrence> {
  for (const procedure of procedures.all) {
    const fault = procedure instanceof type ? faultOf(procedure) : undefined;
    if (fault === undefined) continue;
    const { kind, severity, advice, evidence, culprit, suspects = [] } = fault;
    const { subject, peer, marks, pan, firstFrame, lastFrame } = procedure;
    const refusal = Object.values(marks).find((mark) => mark?.refused)?.frame;
    // A step that is lacking proves nothing in a log that would not have shown it.
    const isOneSided = (logNotesOf(capture.frame(firstFrame)) & LogNote.replyUnlogged) !== 0;
    if (isOneSided && refusal === undefined) continue;
    const frame = refusal ?? procedure.keyFrame;
    const device = nodeOf(culprit ?? subject);
    yield {
      kind,
      severity,
      frame,
      device,
      network: device || pan === ABSENT || pan === BROADCAST_PAN ? undefined : devices.networkOn(pan),
      // What was refused did arrive.
      suspects: [...suspects, ...(refusal ? [] : absentDuring(nodeOf(subject), nodeOf(peer), firstFrame, lastFrame))],
      group: `${typeof subject === "string" ? subject : ""} ${procedure.firstMissing() ?? ""}`,
      procedure,
      explain: (label) => ({
        what: `${procedureHeading(procedure, typeof subject === "object" ? label(subject) : subject)}: ${procedure.result().summary}`,
        advice,
        evidence,
        related: procedure.frames.filter((other) => other !== frame),
      }),
    };
  }
}

/** A device that joins was away until then, and that is no reason for the join to fail. */
function absentDuring(subject: Node | undefined, peer: Node | undefined, first: number, last: number): Suspect[] {
  return [
    { codes: ["child-not-polling"], devices: [subject], from: first, to: last },
    { codes: ["device-silent"], devices: [peer], from: last, to: last },
  ];
}

export const REFUSAL_HEARD = "The refusal was heard.";
