import { LogNote, lacksPayload, logNotesOf } from "../../../captures/frame.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import { Trait } from "../../messages/messages.ts";
import { Result } from "../../transactions/exchanges.ts";
import { isOwed } from "../../transactions/matching.ts";
import { subjectLabel } from "../../transactions/subjects.ts";
import type { Facts, FindingKind, Suspect } from "../rule.ts";
import { defineRule } from "../rule.ts";

const MALFORMED_REQUEST: FindingKind = {
  code: "malformed-request",
  title: "Malformed request",
  severity: "warning",
  cause:
    "A request does not have the fields that its command must have, and was refused or not answered. The fault is its sender's, whatever status the receiver gave.",
  cure: "Mend the software that builds the request; the device that refused it needs nothing.",
  headline: (who, times) => `${who} sent a malformed request ${times}`,
};

export default defineRule("requests", [MALFORMED_REQUEST], function* (facts) {
  const { exchanges, transactions, messages } = facts;
  const wentWrong = (id: number): boolean => {
    if (!exchanges.isRequest[id] || messages.is(id, Trait.multicast)) return false;
    if (exchanges.answer[id] !== 0) return exchanges.result[exchanges.answer[id]] >= Result.partial;
    const wasAcked = messages.is(id, Trait.apsAcked | Trait.lastHopAcked);
    return isOwed(exchanges.due[id]) && wasAcked && transactions.reach(id) === "acknowledged";
  };
  for (const id of exchanges.rowsWhere(wentWrong)) {
    const answer = exchanges.answer[id];
    const problem = problemOf(facts, id);
    if (problem === undefined) continue;
    const sender = transactions.source(id);
    yield {
      kind: MALFORMED_REQUEST,
      severity: "warning",
      frame: transactions.frame(id),
      device: sender,
      group: `${exchanges.subject[id]}`,
      explain: (label) => ({
        what: `${label(sender)} sent a malformed ${subjectLabel(transactions.subject(id))} to ${label(transactions.destination(id) as Node)}, which ${answer === 0 ? "ignored" : "refused"} it.`,
        evidence: `${problem}.`,
        related: answer === 0 ? [] : [transactions.frame(answer)],
      }),
    };
  }
});

/** A vendor's command may only differ from our description of it, and a capture may hold only part of a frame. */
function problemOf({ capture, messages, transactions }: Facts, id: number): string | undefined {
  if (transactions.subject(id).isPrivate) return undefined;
  const packet = capture.packet(messages.content[id]);
  const { frame } = packet;
  if (
    lacksPayload(frame) ||
    logNotesOf(frame) & LogNote.rebuilt ||
    (packet.protocol === "zcl" && packet.zcl.clusterSpecific && packet.zcl.manufacturer !== ABSENT)
  )
    return undefined;
  if (packet.nwk.security.state !== "opened" && frame.cut) return undefined;
  packet.body();
  return packet.problems.find(({ severity }) => severity === "error")?.message;
}

/** For a finding about the reply to a request, or about its lack. */
export function suspectMalformed({ transactions }: Facts, request: number): Suspect[] {
  if (request === 0) return [];
  const frame = transactions.frame(request);
  return [{ codes: [MALFORMED_REQUEST.code], devices: [transactions.source(request)], from: frame, to: frame }];
}
