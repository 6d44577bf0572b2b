import type { Packet } from "../dissectors/packet.ts";
import { Findings } from "./findings/findings.ts";
import { Floods } from "./findings/floods.ts";
import { Activities } from "./messages/activity.ts";
import { Folding } from "./messages/folding.ts";
import type { Messages } from "./messages/messages.ts";
import { Network } from "./procedures/procedures.ts";
import { Bindings } from "./reporting/bindings.ts";
import { Reporting } from "./reporting/reporting.ts";
import type { Capture } from "./store/capture.ts";
import { Pauses } from "./store/pauses.ts";
import type { Exchanges } from "./transactions/exchanges.ts";
import { Matching } from "./transactions/matching.ts";
import { Transactions } from "./transactions/transactions.ts";

/**
 * What the frames of a capture mean over time. It takes each frame in once, and every query answers for the frames taken
 * in so far. The capture must be settled; when its `revision` rises, make a new analysis.
 */
export class Analysis {
  readonly capture: Capture;
  readonly pauses: Pauses;
  readonly activities: Activities;
  readonly folding: Folding;
  readonly messages: Messages;
  readonly exchanges: Exchanges;
  readonly transactions: Transactions;
  readonly bindings: Bindings;
  readonly reporting: Reporting;
  readonly floods: Floods;
  readonly network: Network;
  readonly findings: Findings;
  /** The last frame taken in. */
  count = 0;
  /** Whether the capture has ended. */
  finished = false;
  readonly #matching: Matching;

  constructor(capture: Capture) {
    this.capture = capture;
    this.pauses = new Pauses(capture);
    this.activities = new Activities(capture);
    this.folding = new Folding(capture, this.activities);
    this.messages = this.folding.messages;
    this.#matching = new Matching(capture, this.folding);
    this.exchanges = this.#matching.exchanges;
    this.transactions = new Transactions(this, this.#matching);
    this.bindings = new Bindings(this);
    this.reporting = new Reporting(this);
    this.floods = new Floods(this);
    this.network = new Network(capture);
    this.findings = new Findings(this);
  }

  advance(upTo = this.capture.count): this {
    const last = Math.min(upTo, this.capture.count);
    while (this.count < last) this.#hear(this.capture.packet(++this.count));
    return this;
  }

  /** Takes in the rest of the capture, which has ended. */
  finish(): this {
    this.advance();
    this.finished = true;
    return this;
  }

  /** No stage may call `capture.packet`, which would fill this one anew. */
  #hear(packet: Packet): void {
    this.pauses.hear(packet);
    const message = this.folding.hear(packet);
    if (message !== 0 && this.#matching.hear(packet, message)) {
      if (packet.protocol === "zdp") this.bindings.hear(packet, message);
      else this.reporting.hear(packet, message);
      this.floods.hear(packet, message);
    }
    this.network.hear(packet, this.folding.copyOf(packet.number));
  }
}
