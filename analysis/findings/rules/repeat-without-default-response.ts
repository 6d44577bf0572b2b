import { COORDINATOR } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { describeDuration } from "../../../dissectors/notation.ts";
import { Trait } from "../../messages/messages.ts";
import { Due } from "../../transactions/exchanges.ts";
import { subjectLabel } from "../../transactions/subjects.ts";
import { suspectsOfLoss } from "../lost-messages.ts";
import type { Facts, FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const REPEAT_UNANSWERED: FindingKind = {
  code: "repeat-without-default-response",
  title: "Command repeated for want of a Default Response",
  severity: "warning",
  cause:
    "A device sent the same command with the same sequence number again after the Default Response that it asked for was not heard. The receiver may act on each, so that one press becomes several events.",
  cure: "Have the receiver send the Default Response, and drop commands whose sequence number it has just seen.",
};

/** A device that waits for a Default Response gives up within this many seconds. */
const DEFAULT_RESPONSE_WAIT_S = 5;

/** The same again under the same sequence number, soon after a message that arrived and got no Default Response. */
export function isRepeatForDefaultResponse({ capture, messages, exchanges, transactions }: Facts, id: number): boolean {
  const earlier = messages.repeatOf[id];
  if (!messages.is(id, Trait.exactRepeat) || exchanges.due[earlier] !== Due.defaultResponse) return false;
  // A gateway that gets no reply sends again by itself.
  if (messages.is(id, Trait.logged) && transactions.source(id).address === COORDINATOR) return false;
  const wait = capture.timeOf(transactions.frame(id)) - capture.timeOf(transactions.frame(earlier));
  const reach = transactions.reach(earlier);
  return (
    wait <= DEFAULT_RESPONSE_WAIT_S && (reach === "acknowledged" || reach === "unknown" || reach === "probably-missed")
  );
}

export default defineRule("requests", [REPEAT_UNANSWERED], function* (facts) {
  const { capture, messages, transactions, exchanges } = facts;
  for (const id of exchanges.rowsWhere((row) => isRepeatForDefaultResponse(facts, row))) {
    const device = transactions.destination(id) as Node;
    const [frame, earlier] = [transactions.frame(id), transactions.frame(messages.repeatOf[id])];
    yield {
      kind: REPEAT_UNANSWERED,
      severity: "warning",
      frame,
      device,
      group: `${messages.source[id]}`,
      suspects: suspectsOfLoss(facts, messages.repeatOf[id]),
      explain: (label) => ({
        related: [earlier],
        what: `${label(transactions.source(id))} repeated ${subjectLabel(transactions.subject(id))} when no Default Response was heard from ${label(device)}.`,
        advice: `One event may be taken for several: have the receiver answer${exchanges.answer[id] === 0 ? "" : " sooner"}.`,
        evidence: `The same command and sequence number as frame ${earlier}, ${describeDuration(capture.timeOf(frame) - capture.timeOf(earlier))} later, under a new APS counter: the application sent it again, not the stack.`,
      }),
    };
  }
});
