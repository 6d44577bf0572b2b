// Requests whose reply was not heard.
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { counted, describeDuration } from "../../dissectors/notation.ts";
import type { Severity } from "../../dissectors/problem.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { BIND_REQUEST } from "../reporting/bindings.ts";
import { Due } from "../transactions/exchanges.ts";
import { isOwed } from "../transactions/matching.ts";
import { type Reach, skipsAround } from "../transactions/reach.ts";
import { isOrderOrAlarm, subjectLabel } from "../transactions/subjects.ts";
import { accountOf } from "./accounts.ts";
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
    if (!activities.withId(receiver).isInEarshot && transactions.reach(id) === "out-of-range")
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
  if (messages.is(id, Trait.zdp))
    return messages.cluster[id] === BIND_REQUEST && !isMadeGood && !isDoubtful(analysis, id, reach);
  if (exchanges.due[id] !== Due.defaultResponse) return true;
  // Not every log has the Default Responses, and a repeat has a finding of its own.
  return !messages.is(id, Trait.logged) && !isImpatientRepeat(analysis, id);
}

function isDoubtful(analysis: Analysis, id: number, reach: Reach): boolean {
  const { folding, activities, messages } = analysis;
  if (reach !== "unknown" || !folding.hearsMacAcks) return DOUBTFUL.has(reach);
  // A sender that does not try again had its ack. Unless the receiver's counters say otherwise, the sniffer missed more.
  return skipsAround(analysis, activities.withId(messages.destination[id]), id) !== 0;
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
      evidence: `${counted(count, "request")} without a reply, and no ack, reply or frame from its radio in the whole capture. No run of MAC retries shows it to be gone.`,
    }),
  };
}

function unanswered(analysis: Analysis, id: number, reach: Reach, madeGood: number | undefined): Lead {
  const { exchanges, messages, transactions } = analysis;
  const isDefault = exchanges.due[id] === Due.defaultResponse;
  const isReport = transactions.subject(id).general === General.reportAttributes;
  const isLost = reach === "no-mac-ack" && madeGood === undefined && isOrderOrAlarm(transactions.subject(id));
  const severity: Severity = isDoubtful(analysis, id, reach) ? "note" : isLost ? "error" : "warning";
  return {
    kind: messages.is(id, Trait.zdp) ? BIND_FAILED : isDefault ? DEFAULT_RESPONSE_MISSING : REQUEST_UNANSWERED,
    severity,
    frame: transactions.frame(id),
    device: reach === "reply-held" ? transactions.source(id) : transactions.destination(id),
    // A device that ignores one command is another matter than one that nothing reaches.
    group: `${messages.source[id]} ${reach === "acknowledged" && !isReport ? exchanges.subject[id] : reach}`,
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
