import type { Analysis } from "../../../analysis/analysis.ts";
import type { Copy } from "../../../analysis/messages/folding.ts";
import { describeOutcome, type TransactionJson, transactionJson } from "../../../analysis/results/transaction-json.ts";
import { firstAbove } from "../../../analysis/store/table.ts";
import { Result } from "../../../analysis/transactions/exchanges.ts";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { clusterLabel } from "../../../analysis/transactions/subjects.ts";
import { counted } from "../../../dissectors/notation.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { receiverOf } from "./transaction-rows.ts";

/** One arrow. `silence` stands where a reply is lacking; a `hop` is one frame of the message above it. */
export interface DiagramLine {
  kind: "request" | "reply" | "silence" | "hop";
  /** The first frame of its transaction, and that transaction's place among those drawn. */
  transaction: number;
  ordinal: number;
  /** The transaction's; on a reply, what that reply says. */
  outcome: Outcome;
  unfolded: boolean;
  frame: number;
  time: number;
  /** Seconds since the request. */
  delay: number;
  from: DeviceName;
  to: DeviceName;
  text: string;
  note: string;
  /** A hop that asked for a MAC ack, of which none was heard. */
  unacknowledged: boolean;
}

type Step = Pick<DiagramLine, "kind" | "frame"> & { message: number; isApsAck?: boolean };

const COPY_TEXTS: Record<Copy, string> = {
  first: "sent",
  "mac-retry": "MAC retry",
  relay: "relayed",
  "aps-retry": "APS retry",
  repeat: "sent again by the application",
  damaged: "damaged",
  duplicate: "held twice by the file",
};
const COPY_NOUNS: [Copy, string, string][] = [
  ["relay", "relay", "relays"],
  ["mac-retry", "MAC retry", "MAC retries"],
  ["aps-retry", "APS retry", "APS retries"],
];

/** Transactions as lines, of which only those asked for are put into words. */
export class SequenceDiagram {
  readonly #analysis: Analysis;
  readonly #ids: Uint32Array;
  readonly #unfolded: Set<number>;
  /** The first line of each transaction, and then the number of lines. */
  readonly #starts: Uint32Array;
  #latest: { id: number; json: TransactionJson; steps: Step[] } | undefined;

  /** `unfolded` holds the first frames of the transactions whose every frame is to be shown. */
  constructor(analysis: Analysis, ids: Uint32Array, unfolded: number[]) {
    this.#analysis = analysis;
    this.#ids = ids;
    this.#unfolded = new Set(unfolded.map((frame) => analysis.transactions.ofFrame(frame)));
    this.#starts = new Uint32Array(ids.length + 1);
    for (const [ordinal, id] of ids.entries())
      this.#starts[ordinal + 1] = this.#starts[ordinal] + this.#steps(id).length;
  }

  get count(): number {
    return this.#starts[this.#ids.length];
  }

  /** The line that shows this frame, or else its message; -1 if there is none. */
  lineOf(frame: number): number {
    const { exchanges, transactions, folding } = this.#analysis;
    const id = transactions.ofFrame(frame);
    const ordinal = firstAbove(this.#ids, id) - 1;
    if (id === 0 || this.#ids[ordinal] !== id) return -1;
    const steps = this.#steps(id);
    const carrier = folding.acknowledgedBy(frame) || frame;
    const message = folding.messageOf(frame);
    const step =
      steps.find((each) => each.frame === carrier) ??
      steps.findLast((each) => each.kind !== "silence" && [message, exchanges.answers[message]].includes(each.message));
    return this.#starts[ordinal] + (step ? steps.indexOf(step) : 0);
  }

  line(index: number): DiagramLine {
    const analysis = this.#analysis;
    const { capture, transactions } = analysis;
    const ordinal = firstAbove(this.#starts, index) - 1;
    const id = this.#ids[ordinal];
    if (this.#latest?.id !== id) this.#latest = { id, json: transactionJson(analysis, id), steps: this.#steps(id) };
    const { json, steps } = this.#latest;
    const step = steps[index - this.#starts[ordinal]];
    const transaction = transactions.frame(id);
    const time = capture.timeOf(step.frame);
    const sender = deviceName(capture, transactions.source(step.message));
    const receiver = receiverOf(analysis, step.message);
    const [from, to] = step.kind === "silence" || step.isApsAck ? [receiver, sender] : [sender, receiver];
    const line: DiagramLine = {
      kind: step.kind,
      transaction,
      ordinal,
      outcome: step.kind === "reply" ? this.#verdictOn(step.message) : json.outcome,
      unfolded: this.#unfolded.has(id),
      frame: step.frame,
      time,
      delay: time - capture.timeOf(transaction),
      from,
      to,
      text: "",
      note: "",
      unacknowledged: false,
    };
    if (step.kind === "hop") return this.#hop(line, step);
    if (step.kind === "silence")
      return {
        ...line,
        text: json.outcome === "open" ? "No reply yet" : "No reply heard",
        note: json.reach ? describeOutcome(json) : "",
      };
    return { ...line, ...this.#wording(step, id, json) };
  }

  #steps(id: number): Step[] {
    const { transactions, folding } = this.#analysis;
    const isUnfolded = this.#unfolded.has(id);
    const steps: Step[] = [];
    const add = (kind: Step["kind"], message: number): void => {
      steps.push({ kind, message, frame: transactions.frame(message) });
      if (!isUnfolded) return;
      const acks = new Set(folding.apsAcksOf(message));
      for (const frame of [...folding.framesOf(message), ...acks].sort((a, b) => a - b))
        steps.push({ kind: "hop", message, frame, isApsAck: acks.has(frame) });
    };
    add("request", id);
    for (const reply of transactions.replies(id)) {
      add("reply", reply);
      // A Default Response to a response is routine, unless it is a refusal.
      for (const followUp of transactions.replies(reply))
        if (isUnfolded || this.#verdictOn(followUp) === "failure") add("reply", followUp);
    }
    const outcome = transactions.outcome(id);
    if (outcome === "unanswered" || outcome === "open")
      steps.push({ kind: "silence", message: id, frame: transactions.frame(id) });
    return steps;
  }

  /** The replies to a broadcast need not agree, so each is marked by what it says itself. */
  #verdictOn(reply: number): Outcome {
    const result = this.#analysis.exchanges.result[reply];
    return result === Result.failure ? "failure" : result === Result.partial ? "partial" : "success";
  }

  #wording({ message }: Step, id: number, json: TransactionJson): Pick<DiagramLine, "text" | "note"> {
    const { capture, folding, messages } = this.#analysis;
    const copies = folding.framesOf(message).map((frame) => folding.copyOf(frame));
    const notes = COPY_NOUNS.flatMap(([copy, one, many]) => {
      const count = copies.filter((each) => each === copy).length;
      return count === 0 ? [] : [counted(count, one, many)];
    });
    if (message === id && json.repeatOf) notes.unshift(`repeats frame ${json.repeatOf}`);
    if (message === id && json.protocol === "zcl") notes.unshift(clusterLabel(json.cluster));
    return { text: summarise(capture.packet(messages.content[message])), note: notes.join(" · ") };
  }

  #hop(line: DiagramLine, { frame, isApsAck }: Step): DiagramLine {
    const { capture, folding } = this.#analysis;
    const packet = capture.packet(frame);
    const { mac } = packet;
    const radio = (address: number, otherwise: DeviceName): DeviceName => {
      const node = packet.node(address);
      return node ? deviceName(capture, node) : otherwise;
    };
    const copy = folding.copyOf(frame);
    const ack = folding.macAckOf(frame);
    const unacknowledged = ack === 0 && mac.ackRequest && folding.hearsMacAcks;
    return {
      ...line,
      from: radio(mac.source, line.from),
      to: radio(mac.destination, line.to),
      text: isApsAck ? `APS ack${copy === "first" ? "" : `, ${COPY_TEXTS[copy]}`}` : COPY_TEXTS[copy],
      note: ack !== 0 ? `MAC ack in frame ${ack}` : unacknowledged ? "no MAC ack heard" : "",
      unacknowledged,
    };
  }
}
