import { General, TimeAttribute } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { childOf, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { ZIGBEE_EPOCH } from "../../dissectors/layout/meaning.ts";
import { describeDuration, grouped, spellTimes } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult, STEP_WAIT_S } from "./procedure.ts";

const STEPS = { request: "Time requested", answer: "Time served", write: "Time written" };
type Step = keyof typeof STEPS;

const MASTER = 0x01;
const SYNCHRONISED = 0x02;
/** Sniffers with no clock count from 1970. */
const EARLIEST_REAL_CLOCK = Date.UTC(2005, 0) / 1000;

/** All the dealings of one client with one time server. */
export class TimeExchange extends Procedure<Step> {
  readonly kind = "time";
  readonly steps = STEPS;
  readonly title = "Time service";
  requests = 0;
  answers = 0;
  refusals = 0;
  pending: { sequence: number; at: number } | undefined = undefined;
  /** The latest time given, less the capture's clock, and where. */
  offset: number | undefined = undefined;
  offsetFrame = 0;
  status: number | undefined = undefined;

  required(): Step[] {
    return this.requests > 0 ? ["request", "answer"] : [];
  }

  override get keyFrame(): number {
    return this.offsetFrame || this.firstFrame;
  }

  /** How many requests got no answer, not counting one that may still get it. */
  get unanswered(): number {
    const isWaiting = this.pending !== undefined && this.context.clock.now - this.pending.at < STEP_WAIT_S;
    return Math.max(0, this.requests - this.answers - this.refusals - Number(isWaiting));
  }

  result(): ProcedureResult {
    const server = this.peer === undefined ? "everyone" : this.label(this.peer);
    const { unanswered } = this;
    const asked =
      this.requests > 0 ? `Asked ${server} ${spellTimes(this.requests)}` : `Was given the time by ${server}`;
    if (this.answers === 0 && !this.marks.write) {
      if (this.refusals > 0) return { outcome: "failed", summary: `${asked}, which does not serve the time.` };
      return { outcome: unanswered === 0 ? "open" : "incomplete", summary: `${asked}, and no answer was heard.` };
    }
    const missing = unanswered > 0 ? `; no answer was heard to ${unanswered} of them` : "";
    const trust =
      this.status === undefined || this.status & (MASTER | SYNCHRONISED)
        ? ""
        : " The server says that it is neither a master nor synchronised.";
    return {
      outcome: "complete",
      summary: `${asked}${missing}. ${this.#offsetText()}${trust}`.trim(),
    };
  }

  #offsetText(): string {
    const { offset } = this;
    if (offset === undefined) return "";
    if (Math.abs(offset) < 2) return "The time given agrees with the capture's clock.";
    const days = Math.round(Math.abs(offset) / 86_400);
    return `The time given is ${days > 3 ? `${grouped(days)} days` : describeDuration(Math.abs(offset))} ${offset > 0 ? "ahead of" : "behind"} the capture's clock.`;
  }
}

/** Who gets the time from whom. */
export class TimeService {
  readonly #context: ProcedureContext;
  /** For each client, by server; undefined stands for a broadcast. */
  readonly #procedures = new Map<Node, Map<Node | undefined, TimeExchange>>();

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hear(packet: Packet, sender: Node): void {
    const { zcl, nwk } = packet;
    const receiver = packet.node(nwk.destination);
    if (zcl.command === General.readAttributes) {
      const procedure = this.#procedure(packet, sender, receiver);
      procedure.requests++;
      procedure.pending = { sequence: zcl.sequence, at: this.#context.clock.now };
      procedure.mark("request", packet);
    } else if (receiver === undefined) return;
    else if (zcl.command === General.writeAttributes) {
      const procedure = this.#procedure(packet, receiver, sender);
      procedure.mark("write", packet);
      readTime(procedure, packet);
    } else if (zcl.command === General.readAttributesResponse) {
      const procedure = this.#procedures.get(receiver)?.get(undefined) ?? this.#procedure(packet, receiver, sender);
      const isRefusal = !recordsOf(packet.body(), "attributes").some((record) => numberOf(record, "status") === 0);
      procedure.peer = sender;
      answer(procedure, packet, isRefusal);
      readTime(procedure, packet);
    } else if (zcl.command === General.defaultResponse && numberOf(packet.body(), "status") !== 0) {
      const procedure = this.#procedures.get(receiver)?.get(sender);
      if (procedure?.pending?.sequence === zcl.sequence) answer(procedure, packet, true);
    }
  }

  #procedure(packet: Packet, client: Node, server: Node | undefined): TimeExchange {
    const byServer = this.#procedures.get(client) ?? new Map<Node | undefined, TimeExchange>();
    const procedure = byServer.get(server) ?? new TimeExchange(this.#context, packet, client);
    procedure.peer ??= server;
    this.#procedures.set(client, byServer.set(server, procedure));
    return procedure;
  }
}

function answer(procedure: TimeExchange, packet: Packet, isRefusal: boolean): void {
  if (isRefusal) procedure.refusals++;
  else procedure.answers++;
  procedure.pending = undefined;
  procedure.mark("answer", packet, isRefusal);
}

function readTime(procedure: TimeExchange, packet: Packet): void {
  for (const record of recordsOf(packet.body(), "attributes")) {
    const [id, value] = [numberOf(record, "id"), childOf(record, "value")];
    if (typeof value?.raw !== "number" || value.noValue) continue;
    if (id === TimeAttribute.status) procedure.status = value.raw;
    if (id !== TimeAttribute.time || !(packet.time > EARLIEST_REAL_CLOCK)) continue;
    procedure.offset = value.raw + ZIGBEE_EPOCH - Math.floor(packet.time);
    procedure.offsetFrame = packet.number;
  }
}
