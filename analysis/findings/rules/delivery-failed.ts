// Messages that did not arrive, by a log's own word, or where no ZCL reply was due whose lack would have shown it.

import { UNLOGGED_CLUSTER } from "../../../captures/frame.ts";
import { General } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import { Trait } from "../../messages/messages.ts";
import { addToGroup } from "../../store/group-by.ts";
import { isOwed } from "../../transactions/matching.ts";
import { HOLD_TIME_S, MAC_TRIES } from "../../transactions/reach.ts";
import { isOrderOrAlarm, subjectLabel } from "../../transactions/subjects.ts";
import { failedHopAdvice, failedHopEvidence, lastHopOf, suspectsOfLoss } from "../lost-messages.ts";
import type { Facts, FindingKind, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { failureOf, MEANINGS, statedFailures } from "../stated-failures.ts";
import { outOfReach } from "../suspects.ts";

const DELIVERY_FAILED: FindingKind = {
  code: "delivery-failed",
  title: "Message not delivered",
  severity: {
    error: "it was a command or an alarm",
    warning: "it kept happening between the same two devices, or a log says that a request failed",
    note: "a report or reply was lost now and then",
  },
  cause:
    "A gateway's log says that a message failed. Or one that needs no ZCL reply was tried on one hop until the radio gave up, and no ack came at any layer.",
  cure: "The finding explains a log's status. Otherwise check that the next hop has power and is in reach.",
  headline: (who, times) => `A message to ${who} failed ${times}`,
};

/** So many losses between two devices are more than a mesh has now and then. */
const REPEATED_LOSSES = 5;

export default defineRule("requests", [DELIVERY_FAILED], function* (facts) {
  const { exchanges, messages } = facts;
  const wasRepeated = new Uint8Array(messages.count + 1);
  for (let id = 1; id <= messages.count; id++) wasRepeated[messages.repeatOf[id]] = 1;
  const losses = new Map<string, number[]>();
  for (let id = 1; id <= exchanges.count; id++) {
    if (!isLost(facts, id) || wasRepeated[id]) continue;
    const key = `${messages.source[id]} ${messages.destination[id]}`;
    addToGroup(losses, key, id);
  }
  for (const ids of losses.values()) for (const id of ids) yield occurrenceOf(facts, id, ids.length >= REPEATED_LOSSES);
  for (const id of statedFailures(facts)) yield statedOccurrence(facts, id);
});

function isLost({ messages, exchanges, folding, devices, pauses }: Facts, id: number): boolean {
  if (messages.tries[id] < MAC_TRIES || !messages.is(id, Trait.zcl) || isOwed(exchanges.due[id])) return false;
  if (messages.is(id, Trait.multicast | Trait.apsAcked | Trait.lastHopAcked | Trait.replyProven)) return false;
  const lastCopy = messages.lastCopy[id];
  if (exchanges.answer[id] !== 0 || folding.macAckOf(lastCopy) !== 0 || !folding.hearsMacAcks) return false;
  const receiver = devices.withId(messages.destination[id]);
  return !receiver.isGoneAt(lastCopy) && pauses.listenedAfter(lastCopy) >= HOLD_TIME_S;
}

function occurrenceOf(facts: Facts, id: number, isRepeated: boolean): Occurrence {
  const { transactions, exchanges, messages } = facts;
  const subject = transactions.subject(id);
  const receiver = transactions.destination(id) as Node;
  const lesser = isRepeated ? "warning" : "note";
  return {
    kind: DELIVERY_FAILED,
    severity: exchanges.isRequest[id] && isOrderOrAlarm(subject) ? "error" : lesser,
    frame: transactions.frame(id),
    device: receiver,
    group: `${messages.source[id]}`,
    suspects: suspectsOfLoss(facts, id),
    explain: (label) => ({
      what: `${label(transactions.source(id))} sent ${subjectLabel(subject)} to ${label(receiver)}, and it did not arrive.`,
      advice: failedHopAdvice(label(lastHopOf(facts, id).to ?? receiver)),
      evidence: failedHopEvidence(facts, id),
      related: transactions.requestFrames(id).slice(1),
    }),
  };
}

function statedOccurrence(facts: Facts, id: number): Occurrence {
  const { transactions, exchanges, messages } = facts;
  // A log may say that a message failed, and not what it was.
  const subject = messages.is(id, Trait.zcl | Trait.zdp) ? transactions.subject(id) : undefined;
  const [sender, receiver] = [transactions.source(id), transactions.destination(id)];
  const frame = transactions.frame(id);
  const failure = failureOf(facts, id);
  const { says, advice, isCoordinators } = MEANINGS[failure];
  const isMinor = subject?.general === General.defaultResponse || (receiver === undefined && !isCoordinators);
  const isOrder = subject !== undefined && exchanges.isRequest[id] === 1 && isOrderOrAlarm(subject);
  const cluster = messages.cluster[id] === UNLOGGED_CLUSTER ? "" : ` of cluster ${hex16(messages.cluster[id])}`;
  return {
    kind: DELIVERY_FAILED,
    severity: isMinor ? "note" : isOrder ? "error" : "warning",
    frame,
    device: receiver,
    network: facts.devices.of(sender).network,
    group: failure,
    suspects: isCoordinators
      ? [{ codes: ["coordinator-cannot-send"], devices: [sender], from: frame, to: frame }]
      : outOfReach([receiver], frame, frame),
    explain: (label) => ({
      what: `${subject ? subjectLabel(subject) : `A message${cluster}`} to ${receiver ? label(receiver) : "a group, or to all,"} failed. The log says that ${says}.`,
      advice,
      evidence: "The gateway's own log states the failure.",
      related: [],
    }),
  };
}
