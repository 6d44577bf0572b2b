import type { Packet } from "../dissectors/packet.ts";
import type { StatusReport } from "./devices/device-tracker.ts";
import { DeviceTracker } from "./devices/device-tracker.ts";
import { Devices } from "./devices/devices.ts";
import { Findings } from "./findings/findings.ts";
import type { Facts } from "./findings/rule.ts";
import { Folding } from "./messages/folding.ts";
import type { Messages } from "./messages/messages.ts";
import { Updates } from "./ota/updates.ts";
import { Procedures } from "./procedures/procedures.ts";
import { Bindings } from "./reporting/bindings.ts";
import { Reporting } from "./reporting/reporting.ts";
import type { Capture } from "./store/capture.ts";
import { SteadyClock } from "./store/clock.ts";
import { Pauses } from "./store/pauses.ts";
import type { Exchanges } from "./transactions/exchanges.ts";
import { Matching } from "./transactions/matching.ts";
import { Transactions } from "./transactions/transactions.ts";

/**
 * What the frames of a capture mean over time. It takes each frame in once, and every query answers for the frames taken
 * in so far. The capture must be settled; when its `revision` rises, make a new analysis.
 */
export class Analysis implements Facts {
  readonly capture: Capture;
  readonly clock = new SteadyClock();
  readonly pauses: Pauses;
  readonly folding: Folding;
  readonly messages: Messages;
  readonly devices: Devices;
  readonly statusReports: readonly StatusReport[];
  readonly exchanges: Exchanges;
  readonly transactions: Transactions;
  readonly bindings: Bindings;
  readonly reporting: Reporting;
  readonly procedures: Procedures;
  readonly updates: Updates;
  readonly findings: Findings;
  /** The last frame taken in. */
  count = 0;
  /** Whether the capture has ended. */
  finished = false;
  readonly #tracker: DeviceTracker;
  readonly #matching: Matching;

  constructor(capture: Capture) {
    const { clock } = this;
    const pauses = new Pauses(capture);
    const folding = new Folding(capture);
    const { messages } = folding;
    const devices = new Devices(capture);
    this.#tracker = new DeviceTracker({ capture, clock, devices });
    this.#matching = new Matching(capture, folding);
    const { exchanges } = this.#matching;
    const transactions = new Transactions({ capture, pauses, folding, messages, devices }, this.#matching);
    const bindings = new Bindings({ messages, transactions });

    this.capture = capture;
    this.pauses = pauses;
    this.folding = folding;
    this.messages = messages;
    this.devices = devices;
    this.statusReports = this.#tracker.statusReports;
    this.exchanges = exchanges;
    this.transactions = transactions;
    this.bindings = bindings;
    this.reporting = new Reporting({ capture, folding, messages, devices, exchanges, transactions, bindings });
    this.procedures = new Procedures({ capture, clock, devices });
    this.updates = new Updates({ capture, clock, devices });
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
    const folded = this.folding.hear(packet);
    if (folded.copy === "duplicate") return;
    this.clock.advance(packet.time);
    this.pauses.hear(packet);
    const senders = this.#tracker.hear(packet, folded);
    if (senders.isFirst && this.capture.knowledge.deviceLists.hasReporting) this.reporting.hearSender(packet);
    const message = folded.readable !== 0 && this.#matching.hear(packet, folded.readable) ? folded.readable : 0;
    if (message !== 0) {
      if (packet.protocol === "zdp") this.bindings.hear(packet, message);
      else this.reporting.hear(packet, message);
    }
    this.procedures.hear(packet, senders);
    if (senders.source !== undefined && packet.protocol === "zcl") this.updates.hear(packet);
    this.findings.hear(packet, senders, message);
  }
}
