// Requests whose reply was not heard.
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { counted, hex16 } from "../../dissectors/notation.ts";
import type { Severity } from "../../dissectors/problem.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { BIND_REQUEST } from "../reporting/bindings.ts";
import { describeDuration } from "../spread.ts";
import { firstAbove, nextAfter } from "../table.ts";
import { Due } from "../transactions/exchanges.ts";
import { isOwed } from "../transactions/pairing.ts";
import { HOLD_TIME, type Reach, skipsAround } from "../transactions/reach.ts";
import { isOrderOrAlarm, subjectLabel } from "../transactions/subjects.ts";
import type { Explanation, Lead, Rule } from "./finding.ts";
import {
  BIND_FAILED,
  DEFAULT_RESPONSE_MISSING,
  ONE_SIDED_LINK,
  REPEAT_UNANSWERED,
  REQUEST_UNANSWERED,
} from "./kinds.ts";

/** From this many requests on, a receiver that is never heard is taken to be out of range. */
const ONE_SIDED_FROM = 3;
const NOT_JUDGED: ReadonlySet<Reach> = new Set(["left", "reply-missed", "unreadable"]);
const DOUBTFUL: ReadonlySet<Reach> = new Set(["probably-missed", "reply-held", "out-of-range"]);
/** A device that waits for a Default Response gives up within this many seconds. */
const IMPATIENCE = 5;

/** What all the requests together show. */
interface Hindsight {
  /** By receiver: the requests to it while it is out of range. */
  unheard: Map<number, { first: number; count: number }>;
  /** By request: a later repeat of it that was answered. */
  madeGood: Map<number, number>;
}

function hindsightOf({ exchanges, messages, transactions, activities }: Analysis): Hindsight {
  const hindsight: Hindsight = { unheard: new Map(), madeGood: new Map() };
  for (let id = exchanges.count; id > 0; id--) {
    if (!isOwed(exchanges.due[id])) continue;
    const answered = exchanges.answer[id] === 0 ? hindsight.madeGood.get(id) : id;
    const earlier = messages.repeatOf[id];
    if (earlier !== 0 && answered !== undefined && exchanges.answer[earlier] === 0)
      hindsight.madeGood.set(earlier, answered);
    const receiver = messages.destination[id];
    if (!activities.withId(receiver).heard && transactions.reach(id) === "out-of-range")
      hindsight.unheard.set(receiver, { first: id, count: 1 + (hindsight.unheard.get(receiver)?.count ?? 0) });
  }
  return hindsight;
}

export function unansweredRule(analysis: Analysis): Rule {
  const { exchanges, messages, transactions } = analysis;
  const { unheard, madeGood } = hindsightOf(analysis);
  const judge = (id: number): Lead | undefined => {
    if (exchanges.answer[id] !== 0 || !isOwed(exchanges.due[id])) return undefined;
    const reach = transactions.reach(id);
    if (reach === undefined || NOT_JUDGED.has(reach)) return undefined;
    const requests = reach === "out-of-range" ? unheard.get(messages.destination[id]) : undefined;
    if (requests !== undefined && requests.count >= ONE_SIDED_FROM)
      return requests.first === id ? oneSided(analysis, id, requests.count) : undefined;
    return isWorthSaying(analysis, id, reach, madeGood.has(id))
      ? unanswered(analysis, id, reach, madeGood.get(id))
      : undefined;
  };
  return { count: exchanges.count, judge };
}

function isWorthSaying(analysis: Analysis, id: number, reach: Reach, isMadeGood: boolean): boolean {
  const { messages, exchanges } = analysis;
  if (messages.is(id, Trait.zdp)) return messages.cluster[id] === BIND_REQUEST && !isMadeGood && !DOUBTFUL.has(reach);
  if (exchanges.due[id] !== Due.defaultResponse) return true;
  // Not every log has the Default Responses, and a repeat has a finding of its own.
  return !messages.is(id, Trait.logged) && !isImpatientRepeat(analysis, id);
}

function oneSided({ capture, transactions }: Analysis, id: number, count: number): Lead {
  const device = transactions.destination(id) as Node;
  return {
    kind: ONE_SIDED_LINK,
    severity: "note",
    frame: transactions.frame(id),
    device,
    group: "",
    explain: () => ({
      related: [],
      message: `The sniffer hears requests to ${capture.labelOf(device)} but nothing from it, so whether it answers is unknown. Move the sniffer closer to it.`,
      evidence: `${counted(count, "request")} without a reply, and no frame or ack from the device in the whole capture. No run of MAC retries shows it to be gone.`,
    }),
  };
}

function unanswered(analysis: Analysis, id: number, reach: Reach, madeGood: number | undefined): Lead {
  const { exchanges, messages, transactions } = analysis;
  const isDefault = exchanges.due[id] === Due.defaultResponse;
  const isReport = transactions.subject(id).general === General.reportAttributes;
  const isLost = reach === "no-mac-ack" && madeGood === undefined && isOrderOrAlarm(transactions.subject(id));
  const severity: Severity = DOUBTFUL.has(reach) ? "note" : isLost ? "error" : "warning";
  return {
    kind: messages.is(id, Trait.zdp) ? BIND_FAILED : isDefault ? DEFAULT_RESPONSE_MISSING : REQUEST_UNANSWERED,
    severity,
    frame: transactions.frame(id),
    device: reach === "reply-held" ? transactions.source(id) : transactions.destination(id),
    // A device that ignores one command is another matter than one that nothing reaches.
    group: reach === "acknowledged" && !isReport ? `${exchanges.subject[id]}` : reach,
    explain: () => explainUnanswered(analysis, id, reach, madeGood),
  };
}

function explainUnanswered(analysis: Analysis, id: number, reach: Reach, madeGood: number | undefined): Explanation {
  const { capture, exchanges, messages, transactions, folding } = analysis;
  const sender = capture.labelOf(transactions.source(id));
  const receiver = capture.labelOf(transactions.destination(id) as Node);
  const reply = exchanges.due[id] === Due.defaultResponse ? "Default Response" : "response";
  const { advice, evidence, frames = [] } = accountOf(analysis, id, reach);
  const repeat = madeGood === undefined ? [] : [transactions.frame(madeGood)];
  const acks = [folding.macAckOf(messages.lastCopy[id]), ...folding.apsAcksOf(id)];
  const related = new Set([...transactions.requestFrames(id).slice(1), ...acks, ...frames, ...repeat]);
  return {
    related: [...related].filter((frame) => frame !== 0).sort((a, b) => a - b),
    message: `${sender} sent ${subjectLabel(transactions.subject(id))} to ${receiver}, and no ${reply} was heard. ${advice}`,
    evidence: madeGood === undefined ? evidence : `${evidence} A repeat of it in frame ${repeat[0]} was answered.`,
  };
}

interface Account {
  advice: string;
  evidence: string;
  frames?: number[];
}

function accountOf(analysis: Analysis, id: number, reach: Reach): Account {
  const { capture, messages, activities } = analysis;
  const receiver = activities.withId(messages.destination[id]);
  const { mac } = capture.packet(messages.lastCopy[id]);
  const [from, to] = [hex16(mac.source & 0xffff), hex16(mac.destination & 0xffff)];
  switch (reach) {
    case "no-mac-ack":
      return accountOfFailedHop(analysis, id, from, to);
    case "asleep":
      return accountOfSleep(analysis, id, to);
    case "acknowledged":
      return accountOfArrival(analysis, id);
    case "lost-on-route":
      return {
        advice: `The relay ${to} seems to have dropped it: check that router, and its route to the device.`,
        evidence: `It was last heard going from ${from} to ${to}, and no further, though the sniffer does hear the receiver.`,
      };
    case "reply-held":
      return {
        advice:
          "The sender slept before it could fetch the reply. That is harmless; its firmware should poll after sending, or ask for no reply.",
        evidence: `The sender sleeps, and no poll of it was heard in the ${HOLD_TIME} s for which a parent holds a frame.`,
      };
    case "probably-missed":
      return {
        advice: "The sniffer probably missed it; move the sniffer closer to be sure.",
        evidence: `The receiver's counters skip ${counted(skipsAround(analysis, receiver, id) ?? 0, "step")} about then, so it sent something that was not heard.`,
      };
    case "out-of-range":
      return {
        advice: "The device may be out of the sniffer's range.",
        evidence: "Nothing at all was heard from it in this capture.",
      };
    default:
      return {
        advice: "The request or its reply was lost: check the link, and that the device has power.",
        evidence: messages.is(id, Trait.logged)
          ? "The log holds no reply, and a log shows no acks."
          : `It was last heard going from ${from} to ${to}. No ack from the receiver shows that it arrived, and no run of retries that it did not.`,
      };
  }
}

function accountOfFailedHop(
  { capture, messages, activities }: Analysis,
  id: number,
  from: string,
  to: string,
): Account {
  const evidence = `${from} sent it ${messages.tries[id]} times in a row, and no MAC ack from ${to} was heard.`;
  const receiver = activities.withId(messages.destination[id]);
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
  const who = messages.is(id, Trait.lastHopHeard) ? "the receiver" : `the relay ${to}`;
  return {
    advice: `It did not get through: ${who} is off or out of reach, or the channel is jammed. Check its power, or add a router between them.`,
    evidence,
  };
}

function accountOfSleep({ capture, messages, activities }: Analysis, id: number, parent: string): Account {
  const poll = nextAfter(activities.withId(messages.destination[id]).polls, messages.firstFrame[id]);
  const next =
    poll === undefined
      ? "no poll was heard after it"
      : `the next poll came ${describeDuration(capture.timeOf(poll) - capture.timeOf(messages.lastCopy[id]))} later, in frame ${poll}`;
  return {
    advice: "The device was asleep. Wake it first, send just after it has reported, or shorten its poll interval.",
    evidence: `It was last heard going to ${parent}. A parent holds a frame for about ${HOLD_TIME} s, and ${next}.`,
    frames: poll === undefined ? [] : [poll],
  };
}

function accountOfArrival(analysis: Analysis, id: number): Account {
  const { messages, exchanges, folding, activities, transactions } = analysis;
  const [apsAck] = folding.apsAcksOf(id);
  const isUnbroken = skipsAround(analysis, activities.withId(messages.destination[id]), id) === 0;
  const ack = apsAck === undefined ? "Its radio acknowledged it" : `Its APS layer acknowledged it in frame ${apsAck}`;
  const isReport = transactions.subject(id).general === General.reportAttributes;
  return {
    advice:
      exchanges.due[id] === Due.response
        ? `It arrived and was ignored: check that endpoint ${messages.destinationEndpoint[id]} has this cluster and handles the request.`
        : `It arrived, so ${isReport ? "the value was probably taken" : "it may have been carried out"}; the receiver's firmware should answer, or the sender set the disable bit.`,
    evidence: `${ack}. ${isUnbroken ? "Its counters show no frame that the sniffer missed just then." : "The sniffer may have missed the reply."}`,
  };
}

/** The same again under the same sequence number, soon after a message that arrived and got no Default Response. */
function isImpatientRepeat({ capture, messages, exchanges, transactions }: Analysis, id: number): boolean {
  const earlier = messages.repeatOf[id];
  if (!messages.is(id, Trait.exactRepeat) || exchanges.due[earlier] !== Due.defaultResponse) return false;
  const wait = capture.timeOf(transactions.frame(id)) - capture.timeOf(transactions.frame(earlier));
  const reach = transactions.reach(earlier);
  return wait <= IMPATIENCE && (reach === "acknowledged" || reach === "unknown" || reach === "probably-missed");
}

export function repeatRule(analysis: Analysis): Rule {
  const { capture, messages, transactions, exchanges } = analysis;
  const judge = (id: number): Lead | undefined => {
    if (!isImpatientRepeat(analysis, id)) return undefined;
    const device = transactions.destination(id) as Node;
    const [frame, earlier] = [transactions.frame(id), transactions.frame(messages.repeatOf[id])];
    return {
      kind: REPEAT_UNANSWERED,
      severity: "warning",
      frame,
      device,
      group: `${messages.source[id]}`,
      explain: () => ({
        related: [earlier],
        message: `${capture.labelOf(transactions.source(id))} repeated ${subjectLabel(transactions.subject(id))} when no Default Response was heard from ${capture.labelOf(device)}. One event may be taken for several: have the receiver answer.`,
        evidence: `The same command and sequence number as frame ${earlier}, ${describeDuration(capture.timeOf(frame) - capture.timeOf(earlier))} later, under a new APS counter: the application sent it again, not the stack.`,
      }),
    };
  };
  return { count: exchanges.count, judge };
}
