import { isFailure, LogNote } from "../../captures/frame.ts";
import { General } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { recordsOf } from "../../dissectors/layout/item.ts";
import { Trait } from "../messages/messages.ts";
import { NumberList } from "../store/number-list.ts";
import type { Pauses } from "../store/pauses.ts";
import { ALL_FRAMES, type FrameRange, firstAbove } from "../store/table.ts";
import { type Exchanges, Result } from "./exchanges.ts";
import { isOwed, type Matching } from "./matching.ts";
import type { Outcome } from "./outcomes.ts";
import type { ReachInputs } from "./reach.ts";
import { type Reach, reachOf } from "./reach.ts";
import { type Answer, type AttributeResult, namesAttributes, verdictsOf } from "./results.ts";
import type { Subject } from "./subjects.ts";

/** Seconds of listening after which a request counts as unanswered. A later reply still changes that. */
const REPLY_WAIT_S = 10;
const SLEEPY_REPLY_WAIT_S = 30;

interface TransactionInputs extends ReachInputs {
  readonly pauses: Pauses;
}

export interface Selection {
  /** Those that begin in these frames. */
  range?: FrameRange;
  /** Also the ZDP's. */
  zdp?: boolean;
  /** Those with a frame that passes, among the copies of its messages. */
  matches?: (frame: number) => boolean;
}

/**
 * A transaction goes by the number of the message that begins it, so ids rise with time but are not consecutive. The
 * look-ups here read columns and are cheap; `verdicts` and transactionJson decode frames.
 */
export class Transactions {
  readonly #inputs: TransactionInputs;
  readonly #matching: Matching;
  readonly #exchanges: Exchanges;

  constructor(inputs: TransactionInputs, matching: Matching) {
    this.#inputs = inputs;
    this.#matching = matching;
    this.#exchanges = matching.exchanges;
  }

  /** Ids in order of time. */
  select({ range = ALL_FRAMES, zdp = false, matches }: Selection = {}): Uint32Array {
    const { messages, folding } = this.#inputs;
    const { isRequest, count } = this.#exchanges;
    const ids = new NumberList();
    const first = firstAbove(messages.firstFrame, range.first - 1, 1, count + 1);
    for (let id = first; id <= count && messages.firstFrame[id] <= range.last; id++) {
      if (!isRequest[id] || (!zdp && messages.is(id, Trait.zdp))) continue;
      if (matches === undefined || this.messagesOf(id).some((message) => folding.framesOf(message).some(matches)))
        ids.push(id);
    }
    return ids.values;
  }

  /** The transaction that a frame belongs to, as a copy of a request or reply or as an ack of one; 0 for none. */
  ofFrame(frame: number): number {
    return this.ofMessage(this.#inputs.folding.messageOf(frame));
  }

  ofMessage(message: number): number {
    let root = message;
    while (this.#exchanges.answers[root]) root = this.#exchanges.answers[root];
    return this.#exchanges.isRequest[root] ? root : 0;
  }

  subject(id: number): Subject {
    return this.#matching.subjectOf(id);
  }

  /** The first copy of the request. */
  frame(id: number): number {
    return this.#inputs.messages.firstFrame[id];
  }

  source(id: number): Node {
    return this.#inputs.devices.withId(this.#inputs.messages.source[id]).node;
  }

  /** Undefined for a group or a broadcast. */
  destination(id: number): Node | undefined {
    const { messages, devices } = this.#inputs;
    return messages.is(id, Trait.multicast) ? undefined : devices.withId(messages.destination[id]).node;
  }

  /** The message that decides the outcome; 0 for none. */
  answer(id: number): number {
    return this.#exchanges.answer[id];
  }

  replies(id: number): number[] {
    return this.#exchanges.repliesTo(id);
  }

  /** The Default Response with which the asker refused the reply, which leaves the outcome as it is; 0 for none. */
  refusalOfReply(id: number): number {
    const followUps = this.replies(id).flatMap((reply) => this.replies(reply));
    return followUps.find((followUp) => this.#exchanges.result[followUp] === Result.failure) ?? 0;
  }

  /** The request, its replies, and the Default Responses to those. */
  messagesOf(id: number): number[] {
    return [id, ...this.replies(id).flatMap((reply) => [reply, ...this.replies(reply)])];
  }

  requestFrames(id: number): number[] {
    return this.#inputs.folding.framesOf(id);
  }

  responseFrames(id: number): number[] {
    return this.replies(id)
      .flatMap((reply) => this.#inputs.folding.framesOf(reply))
      .sort((a, b) => a - b);
  }

  outcome(id: number): Outcome {
    const { messages, devices, pauses } = this.#inputs;
    const exchanges = this.#exchanges;
    const answer = exchanges.answer[id];
    if (answer !== 0) {
      const gathers = messages.is(id, Trait.multicast | Trait.allEndpoints);
      const mixed = gathers && this.replies(id).some((reply) => exchanges.result[reply] !== exchanges.result[answer]);
      if (mixed || exchanges.result[answer] === Result.partial) return "partial";
      return exchanges.result[answer] === Result.failure ? "failure" : "success";
    }
    if (isFailure(messages.delivery(id))) return "unanswered";
    if (!isOwed(exchanges.due[id])) return "no-reply-expected";
    if (messages.logNotes[id] & LogNote.replyUnlogged) return "open";
    const mayBeHeld = devices.withId(messages.destination[id]).sleepy && !messages.is(id, Trait.lastHopHeard);
    const patience = mayBeHeld ? SLEEPY_REPLY_WAIT_S : REPLY_WAIT_S;
    return pauses.listenedAfter(messages.lastCopy[id]) >= patience ? "unanswered" : "open";
  }

  /** The first status of the answer that is no success, else 0; undefined when there is no answer. */
  status(id: number): number | undefined {
    const answer = this.answer(id);
    return answer === 0 ? undefined : this.#exchanges.status[answer];
  }

  /** Seconds from the first copy of the request to the first of its answer; NaN when there is none. */
  latency(id: number): number {
    const { capture } = this.#inputs;
    const answer = this.answer(id);
    return answer === 0 ? Number.NaN : capture.timeOf(this.frame(answer)) - capture.timeOf(this.frame(id));
  }

  /** How far it got, if it is unanswered. */
  reach(id: number): Reach | undefined {
    return this.outcome(id) === "unanswered" ? reachOf(this.#inputs, id) : undefined;
  }

  /** For each attribute that a read, a write or a reporting configuration names. */
  verdicts(id: number): AttributeResult[] {
    const { capture, messages } = this.#inputs;
    const subject = this.subject(id);
    if (!namesAttributes(subject)) return [];
    const records = (message: number): Answer =>
      recordsOf(capture.packet(messages.content[message]).body(), "attributes");
    const answer = this.answer(id);
    const isDefault = answer !== 0 && this.subject(answer).general === General.defaultResponse;
    const answered = answer === 0 ? undefined : isDefault ? this.status(id) : records(answer);
    return verdictsOf(subject, recordsOf(capture.packet(messages.content[id]).body(), "attributes"), answered);
  }
}
