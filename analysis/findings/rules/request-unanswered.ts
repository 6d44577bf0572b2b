// Requests whose reply was not heard.

import { isFailure } from "../../../captures/frame.ts";
import { ClusterId, COORDINATOR, General, Zdp } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { counted, describeDuration, hex16 } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/output/json-types.ts";
import { Trait } from "../../messages/messages.ts";
import { firstAbove, nextAfter } from "../../store/table.ts";
import { Due } from "../../transactions/exchanges.ts";
import { isOwed } from "../../transactions/matching.ts";
import type { Reach } from "../../transactions/reach.ts";
import { HOLD_TIME_S, skipsAround } from "../../transactions/reach.ts";
import { isOrderOrAlarm, subjectLabel } from "../../transactions/subjects.ts";
import { failedHopAdvice, failedHopEvidence, lastHopOf, suspectsOfLoss } from "../lost-messages.ts";
import type { Explanation, Facts, FindingKind, Label, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { BIND_FAILED } from "./command-failed.ts";
import { suspectMalformed } from "./malformed-request.ts";
import { isRepeatForDefaultResponse } from "./repeat-without-default-response.ts";

const BY_REACH = {
  error: "a command or alarm did not get through",
  warning: "no reply came",
  note: "the sniffer may have missed the reply, a question was answered when asked again, the hub took the message, or its receiver was rejoining",
};

const DEFAULT_RESPONSE_MISSING: FindingKind = {
  code: "default-response-missing",
  title: "Default Response owed and not heard",
  severity: BY_REACH,
  cause:
    "A unicast command with no response of its own, and with the disable bit clear, got no Default Response. The command did not arrive, its receiver slept, or the receiver's firmware does not answer.",
  cure: "The evidence says how far the command got. Mend the link or the polling if it did not arrive; otherwise have the receiver answer, or the sender set the disable bit.",
};

const REQUEST_UNANSWERED: FindingKind = {
  code: "request-unanswered",
  title: "Request not answered",
  severity: BY_REACH,
  cause:
    "A request that has a response of its own, such as Read Attributes, got neither that nor a Default Response. It did not arrive, its receiver slept, or the receiver dropped it.",
  cure: "The evidence says how far the request got. Wake a sleeping device before asking it, mend a weak link, and check the endpoint and profile of a request that arrived.",
};

const ONE_SIDED_LINK: FindingKind = {
  code: "one-sided-link",
  title: "Only one side of a link is heard",
  severity: "note",
  cause: "Requests to a device are heard, and nothing from it. It is most likely out of the sniffer's range.",
  cure: "Put the sniffer between the two devices. Until then, their unanswered requests are not held against either.",
};

/** From this many requests on, a receiver that is never heard is taken to be out of range. */
const ONE_SIDED_REQUESTS = 3;
/** A device announces itself within this of asking to rejoin. */
const REJOINING_S = 1;
const NOT_JUDGED: ReadonlySet<Reach> = new Set(["left", "reply-missed", "unreadable"]);
const DOUBTFUL: ReadonlySet<Reach> = new Set(["probably-missed", "reply-held", "out-of-range", "lost-on-route"]);

/** What all the requests together show. */
interface Totals {
  /** By receiver: the requests to it while it is out of range. */
  unheard: Map<number, { first: number; count: number }>;
  /** By request: a later repeat of it that was answered. */
  madeGood: Map<number, number>;
  /** The requests that a log says failed, at that try or a later one. */
  stated: Set<number>;
}

function totalsOf({ exchanges, messages, transactions, devices }: Facts): Totals {
  const totals: Totals = { unheard: new Map(), madeGood: new Map(), stated: new Set() };
  for (let id = exchanges.count; id > 0; id--) {
    if (!isOwed(exchanges.due[id])) continue;
    const answered = exchanges.answer[id] === 0 ? totals.madeGood.get(id) : id;
    const earlier = messages.repeatOf[id];
    if (earlier !== 0 && answered !== undefined && exchanges.answer[earlier] === 0)
      totals.madeGood.set(earlier, answered);
    if (isFailure(messages.delivery(id))) totals.stated.add(id);
    if (totals.stated.has(id) && messages.is(id, Trait.exactRepeat)) totals.stated.add(earlier);
    const receiver = messages.destination[id];
    if (!devices.withId(receiver).isInEarshot && transactions.reach(id) === "out-of-range")
      totals.unheard.set(receiver, { first: id, count: 1 + (totals.unheard.get(receiver)?.count ?? 0) });
  }
  return totals;
}

export default defineRule(
  "requests",
  [DEFAULT_RESPONSE_MISSING, REQUEST_UNANSWERED, ONE_SIDED_LINK],
  function* (facts) {
    const { exchanges, messages, transactions } = facts;
    const { unheard, madeGood, stated } = totalsOf(facts);
    for (const id of exchanges.rowsWhere((row) => exchanges.answer[row] === 0 && isOwed(exchanges.due[row]))) {
      // What a log says failed has a finding of its own, which also stands for the tries before it.
      if (stated.has(id)) continue;
      const reach = transactions.reach(id);
      if (reach === undefined || NOT_JUDGED.has(reach)) continue;
      const requests = reach === "out-of-range" ? unheard.get(messages.destination[id]) : undefined;
      if (requests !== undefined && requests.count >= ONE_SIDED_REQUESTS) {
        if (requests.first === id) yield oneSided(facts, id, requests.count);
      } else if (isWorthSaying(facts, id, reach, madeGood.has(id)))
        yield unanswered(facts, id, reach, madeGood.get(id));
    }
  },
);

function isWorthSaying(facts: Facts, id: number, reach: Reach, isMadeGood: boolean): boolean {
  const { messages, exchanges } = facts;
  if (messages.is(id, Trait.zdp))
    return messages.cluster[id] === Zdp.bind && !isMadeGood && !isDoubtful(facts, id, reach);
  if (exchanges.due[id] !== Due.defaultResponse) return true;
  // Not every log has the Default Responses, and a repeat has a finding of its own.
  return !messages.is(id, Trait.logged) && !isRepeatForDefaultResponse(facts, id);
}

function isDoubtful(facts: Facts, id: number, reach: Reach): boolean {
  const { folding, devices, messages } = facts;
  if (reach === "acknowledged") return mayHaveMissedReply(facts, id);
  if (reach !== "unknown") return DOUBTFUL.has(reach);
  if (!folding.hearsMacAcks) return !messages.is(id, Trait.logged) && mayHaveMissedReply(facts, id);
  // A sender that does not try again had its ack. Unless the receiver's counters say otherwise, the sniffer missed more.
  return skipsAround(facts, devices.withId(messages.destination[id]), id) !== 0;
}

/** Where the receiver's counters do not tell, a sniffer that has missed frames of either end may have missed this. */
function mayHaveMissedReply(facts: Facts, id: number): boolean {
  const { devices, messages } = facts;
  const [sender, receiver] = [messages.source[id], messages.destination[id]].map((node) => devices.withId(node));
  if (skipsAround(facts, receiver, id) !== undefined) return false;
  return [sender, receiver].some(({ frameSkips }) => frameSkips.after.length > 0);
}

/** A parent hands a child what it held for it as soon as the child polls, even in the middle of a rejoin. */
function arrivedWhileRejoining({ capture, devices, messages }: Facts, id: number): boolean {
  const sent = messages.lastCopy[id];
  const announcement = nextAfter(devices.withId(messages.destination[id]).announcements, sent);
  return announcement !== undefined && capture.timeOf(announcement) - capture.timeOf(sent) <= REJOINING_S;
}

function oneSided({ transactions }: Facts, id: number, count: number): Occurrence {
  const device = transactions.destination(id) as Node;
  return {
    kind: ONE_SIDED_LINK,
    severity: "note",
    frame: transactions.frame(id),
    device,
    group: "",
    explain: (label) => ({
      related: [],
      what: `The sniffer hears requests to ${label(device)} but nothing from it, so whether it answers is unknown.`,
      advice: "Move the sniffer closer to it.",
      evidence: `${counted(count, "request")} without a reply, and no ack, reply or frame from its radio in the whole capture. No run of MAC retries shows it to be gone.`,
    }),
  };
}

function unanswered(facts: Facts, id: number, reach: Reach, madeGood: number | undefined): Occurrence {
  const { exchanges, messages, transactions } = facts;
  const isDefault = exchanges.due[id] === Due.defaultResponse;
  const isReport = transactions.subject(id).general === General.reportAttributes;
  const isLost = reach === "no-mac-ack" && madeGood === undefined && isOrderOrAlarm(transactions.subject(id));
  const isQuestionRepeated = madeGood !== undefined && !isOrderOrAlarm(transactions.subject(id));
  // Many hubs take reports and events, and never say so.
  const isTakenByHub = isDefault && reach === "acknowledged" && transactions.destination(id)?.address === COORDINATOR;
  const isHarmless =
    isQuestionRepeated || isTakenByHub || (reach === "acknowledged" && arrivedWhileRejoining(facts, id));
  const lesser = isLost ? "error" : "warning";
  const asksForTime = messages.cluster[id] === ClusterId.time && messages.is(id, Trait.zcl);
  const timeService = {
    codes: ["time-unanswered"],
    devices: [transactions.destination(id)],
    from: 1,
    to: transactions.frame(id),
  };
  const severity: Severity = isDoubtful(facts, id, reach) || isHarmless ? "note" : lesser;
  return {
    kind: messages.is(id, Trait.zdp) ? BIND_FAILED : isDefault ? DEFAULT_RESPONSE_MISSING : REQUEST_UNANSWERED,
    severity,
    frame: transactions.frame(id),
    device: reach === "reply-held" ? transactions.source(id) : transactions.destination(id),
    // A device that ignores one command is another matter than one that nothing reaches.
    group: `${messages.source[id]} ${reach === "acknowledged" && !isReport ? exchanges.subject[id] : reach}`,
    suspects: [...suspectMalformed(facts, id), ...suspectsOfLoss(facts, id), ...(asksForTime ? [timeService] : [])],
    explain: (label) => explainUnanswered(facts, label, id, reach, madeGood),
  };
}

function explainUnanswered(
  facts: Facts,
  label: Label,
  id: number,
  reach: Reach,
  madeGood: number | undefined,
): Explanation {
  const { exchanges, messages, transactions, folding } = facts;
  const sender = label(transactions.source(id));
  const receiver = label(transactions.destination(id) as Node);
  const reply = exchanges.due[id] === Due.defaultResponse ? "Default Response" : "response";
  const { advice, evidence, frames = [] } = reasonFor(facts, label, id, reach);
  const repeat = madeGood === undefined ? [] : [transactions.frame(madeGood)];
  const acks = [folding.macAckOf(messages.lastCopy[id]), ...folding.apsAcksOf(id)];
  const related = new Set([...transactions.requestFrames(id).slice(1), ...acks, ...frames, ...repeat]);
  return {
    related: [...related].filter((frame) => frame !== 0).sort((a, b) => a - b),
    what: `${sender} sent ${subjectLabel(transactions.subject(id))} to ${receiver}, and no ${reply} was heard.`,
    advice,
    evidence: madeGood === undefined ? evidence : `${evidence} A repeat of it in frame ${repeat[0]} was answered.`,
  };
}

interface Reason {
  advice: string;
  evidence: string;
  frames?: number[];
}

function reasonFor(facts: Facts, label: Label, id: number, reach: Reach): Reason {
  const { capture, messages, devices } = facts;
  const receiver = devices.withId(messages.destination[id]);
  const { mac } = capture.packet(messages.lastCopy[id]);
  const [from, to] = [hex16(mac.source & 0xffff), hex16(mac.destination & 0xffff)];
  switch (reach) {
    case "no-mac-ack":
      return failedHop(facts, label, id, from);
    case "asleep":
      return sleptThrough(facts, id, to);
    case "acknowledged":
      return arrivedUnanswered(facts, id);
    case "lost-on-route":
      return {
        advice: "The capture does not show where it was lost, or whether it was. A capture beside the receiver would.",
        evidence: `It was last heard going from ${from} to ${to}, and no further, though the sniffer does hear the receiver.`,
      };
    case "reply-held":
      return {
        advice:
          "The sender may have slept, or lost its parent, before it could fetch the reply. Its firmware should go on polling after it sends, or ask for no reply.",
        evidence: `The sender sleeps, and was not heard to keep polling its parent in the ${HOLD_TIME_S} s for which a frame is held.`,
      };
    case "probably-missed":
      return {
        advice: "The sniffer probably missed it; move the sniffer closer to be sure.",
        evidence: `The receiver's counters skip ${counted(skipsAround(facts, receiver, id) ?? 0, "step")} about then, so it sent something that was not heard.`,
      };
    case "out-of-range":
      return {
        advice: "The device may be out of the sniffer's range.",
        evidence: "No ack, reply or frame from its radio was heard in this capture.",
      };
    default:
      return {
        advice:
          "The capture does not show whether the request or its reply was lost. A capture beside the receiver would.",
        evidence: messages.is(id, Trait.logged)
          ? "The log holds no reply, and a log shows no acks."
          : `It was last heard going from ${from} to ${to}. No ack from the receiver shows that it arrived, and no run of retries that it did not.`,
      };
  }
}

function failedHop(facts: Facts, label: Label, id: number, from: string): Reason {
  const { capture, messages, devices } = facts;
  const evidence = failedHopEvidence(facts, id);
  const receiver = devices.withId(messages.destination[id]);
  const lastCopy = messages.lastCopy[id];
  const poll = receiver.polls[firstAbove(receiver.polls, lastCopy) - 1];
  const sincePoll = poll === undefined ? Number.NaN : capture.timeOf(lastCopy) - capture.timeOf(poll);
  if (messages.is(id, Trait.lastHopHeard) && sincePoll < 1) {
    return {
      advice: `The device had polled but no longer listened: its parent ${from} may be too slow to deliver, or the link is weak.`,
      evidence: `${evidence} The last try came ${describeDuration(sincePoll)} after the poll in frame ${poll}.`,
      frames: [poll],
    };
  }
  return { advice: failedHopAdvice(label(lastHopOf(facts, id).to ?? receiver.node)), evidence };
}

function sleptThrough({ capture, messages, devices }: Facts, id: number, parent: string): Reason {
  const poll = nextAfter(devices.withId(messages.destination[id]).polls, messages.firstFrame[id]);
  const next =
    poll === undefined
      ? "no poll was heard after it"
      : `the next poll came ${describeDuration(capture.timeOf(poll) - capture.timeOf(messages.lastCopy[id]))} later, in frame ${poll}`;
  return {
    advice: "The device was asleep. Wake it first, send just after it has reported, or shorten its poll interval.",
    evidence: `It was last heard going to ${parent}. A parent holds a frame for about ${HOLD_TIME_S} s, and ${next}.`,
    frames: poll === undefined ? [] : [poll],
  };
}

function arrivedUnanswered(facts: Facts, id: number): Reason {
  const { messages, exchanges, folding, devices, transactions } = facts;
  const [apsAck] = folding.apsAcksOf(id);
  const isUnbroken = skipsAround(facts, devices.withId(messages.destination[id]), id) === 0;
  const ack = apsAck === undefined ? "Its radio acknowledged it" : `Its APS layer acknowledged it in frame ${apsAck}`;
  const isReport = transactions.subject(id).general === General.reportAttributes;
  if (arrivedWhileRejoining(facts, id))
    return {
      advice: "It arrived while the device was still rejoining. Ask again once it has announced itself.",
      evidence: `${ack}.`,
    };
  return {
    advice:
      exchanges.due[id] === Due.response
        ? `It arrived and was ignored: check that endpoint ${messages.destinationEndpoint[id]} has this cluster and handles the request.`
        : `It arrived, so ${isReport ? "the value was probably taken" : "it may have been carried out"}; the receiver's firmware should answer, or the sender set the disable bit.`,
    evidence: `${ack}. ${isUnbroken ? "Its counters show no frame that the sniffer missed just then." : "The sniffer may have missed the reply."}`,
  };
}
