import { ClusterId, GroupsCommand, IdentifyCommand, ZclStatus, Zdp } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { hex16, spellTimes } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { type DeviceRef, nodeOf } from "../devices/device-ref.ts";
import type { SimpleDescriptor } from "../devices/inventory.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult, STEP_WAIT_S } from "./procedure.ts";

const STEPS = {
  invoke: "EZ-mode invoked",
  query: "Identify query",
  identifying: "Target is identifying",
  addressRequest: "IEEE address request",
  address: "IEEE address",
  descriptorRequest: "Simple descriptor request",
  descriptor: "Simple descriptor",
  bindRequest: "Bind request",
  bind: "Bind response",
  addGroup: "Add group",
  group: "Add group response",
  stop: "Identifying stopped",
};
type Step = keyof typeof STEPS;

const ZDP_STEPS = new Map<number, Step>([
  [Zdp.ieeeAddress, "addressRequest"],
  [Zdp.ieeeAddress + Zdp.response, "address"],
  [Zdp.simpleDescriptor, "descriptorRequest"],
  [Zdp.simpleDescriptor + Zdp.response, "descriptor"],
  [Zdp.bind, "bindRequest"],
  [Zdp.bind + Zdp.response, "bind"],
]);

/** An initiator repeats its query every 10 s. */
const GAP_S = 25;

/** EZ-mode's find-and-bind or grouping, between an initiator and one target. */
export class FindAndBind extends Procedure<Step> {
  readonly steps = STEPS;

  /** The step that names the group. */
  get #grouping(): Step | undefined {
    return (["addGroup", "group"] as const).find((step) => this.marks[step]);
  }

  get kind(): "grouping" | "find-and-bind" {
    return this.#grouping ? "grouping" : "find-and-bind";
  }

  get title(): string {
    return this.#grouping ? "Grouping" : "Find and bind";
  }

  required(): Step[] {
    if (this.marks.addGroup && !this.marks.query && !this.marks.identifying) return ["addGroup"];
    return [
      "query",
      "identifying",
      "descriptorRequest",
      "descriptor",
      ...(this.#grouping ? (["addGroup"] as const) : []),
    ];
  }

  result(): ProcedureResult {
    const { marks } = this;
    const target = this.peer === undefined ? "every device that is identifying" : this.label(this.peer);
    const refusal = (["descriptor", "bind", "group"] as const).find((step) => marks[step]?.refused);
    if (refusal) {
      const summary = `${target} refused at "${this.steps[refusal]}": ${this.said(refusal, "status")}.`;
      return {
        outcome: "failed",
        summary,
      };
    }
    if (this.#grouping)
      return { outcome: "complete", summary: `Told ${target} to join group ${this.said(this.#grouping, "groupId")}.` };
    const outcome = this.unfinished;
    const missing = this.firstMissing();
    if (missing === "query")
      return { outcome, summary: "It was told to find and bind, and no identify query was heard." };
    if (missing === "identifying") {
      const tries = marks.query?.tries ?? 0;
      return {
        outcome,
        summary: `Asked ${spellTimes(tries)} who is identifying, and no answer was heard.`,
      };
    }
    if (missing === "descriptorRequest")
      return { outcome, summary: `Found ${target}, and no request for its descriptor was heard.` };
    if (missing) {
      return {
        outcome,
        summary: `Found ${target}, whose descriptor was asked for and not heard.`,
      };
    }
    const matches = this.#matches();
    if (matches?.length === 0 && !marks.bind) {
      return {
        outcome: "failed",
        summary: `Found ${target}, but they have no cluster to bind.`,
      };
    }
    const clusters = matches?.length ? ` They match on ${matches.join(", ")}.` : "";
    return {
      outcome: "complete",
      summary: `Found ${target} and read its descriptor.${clusters}${marks.bind ? "" : " The binding is made inside the initiator, and so is not heard."}`,
    };
  }

  /** Undefined unless every endpoint of the initiator is described. */
  #matches(): string[] | undefined {
    const descriptorsOf = (ref: DeviceRef | undefined): (SimpleDescriptor | undefined)[] => {
      const node = nodeOf(ref);
      return [...((node && this.context.devices.of(node).inventory.endpoints.values()) ?? [])].map(
        ({ descriptor }) => descriptor,
      );
    };
    const [ours, theirs] = [descriptorsOf(this.subject), descriptorsOf(this.peer)];
    if (ours.length === 0 || ours.includes(undefined)) return undefined;
    const ids = ours.flatMap((one) => [
      ...(one?.clients ?? []).filter((id) => theirs.some((other) => other?.servers.includes(id))),
      ...(one?.servers ?? []).filter((id) => theirs.some((other) => other?.clients.includes(id))),
    ]);
    const { definitions } = this.context.capture;
    return [...new Set(ids)]
      .filter((id) => id !== ClusterId.basic && id !== ClusterId.identify)
      .map((id) => definitions.clusterName(id) ?? hex16(id));
  }
}

const BUTTON_STEPS = { request: "End device bind request", response: "End device bind response" };

/** The older way to pair: a button on each device, and the coordinator matches the two. */
export class EndDeviceBind extends Procedure<keyof typeof BUTTON_STEPS> {
  readonly kind = "find-and-bind";
  readonly steps = BUTTON_STEPS;
  readonly title = "End device bind";

  required(): (keyof typeof BUTTON_STEPS)[] {
    return ["request", "response"];
  }

  result(): ProcedureResult {
    if (this.has("response")) return { outcome: "complete", summary: "The coordinator paired it." };
    if (!this.marks.response)
      return {
        outcome: this.silence < 60 ? "open" : "incomplete",
        summary: "Asked the coordinator to pair it, and no response was heard.",
      };
    return {
      outcome: "failed",
      summary: `The coordinator did not pair it: ${this.said("response", "status")}.`,
    };
  }
}

export class FindAndBinds {
  readonly #context: ProcedureContext;
  /** For each initiator, the procedures of its latest round: one for each target. */
  readonly #rounds = new Map<Node, FindAndBind[]>();
  readonly #buttons = new Map<Node, EndDeviceBind>();
  watchUntil = -1;

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hearInvoke(packet: Packet): void {
    this.#procedure(packet, packet.node(packet.nwk.destination), undefined)?.mark("invoke", packet);
  }

  hearIdentify(packet: Packet): void {
    const { zcl, nwk } = packet;
    const [sender, receiver] = [packet.node(nwk.source), packet.node(nwk.destination)];
    if (zcl.toClient && zcl.command === IdentifyCommand.queryResponse) {
      // A hub that asks one device whether it is identifying is not pairing.
      if (receiver && this.#round(receiver).length > 0)
        this.#procedure(packet, receiver, sender)?.mark("identifying", packet);
    } else if (zcl.command === IdentifyCommand.query && receiver === undefined) {
      for (const procedure of sender && this.#round(sender).length > 0
        ? this.#round(sender)
        : [this.#procedure(packet, sender, undefined)])
        procedure?.mark("query", packet);
    } else if (zcl.command === IdentifyCommand.identify && numberOf(packet.body(), "identifyTime") === 0)
      this.#between(sender, receiver)?.mark("stop", packet);
  }

  hearGroups(packet: Packet): void {
    const { zcl, nwk } = packet;
    const [sender, receiver] = [packet.node(nwk.source), packet.node(nwk.destination)];
    if (zcl.command !== GroupsCommand.add && zcl.command !== GroupsCommand.addIfIdentifying) return;
    if (zcl.toClient)
      this.#between(receiver, sender)?.mark(
        "group",
        packet,
        ![0, ZclStatus.duplicateExists].includes(numberOf(packet.body(), "status") ?? 0),
      );
    else if (zcl.command === GroupsCommand.add) this.#between(sender, receiver)?.mark("addGroup", packet);
    else {
      const all = sender && receiver === undefined ? this.#round(sender) : [];
      for (const procedure of all.length > 0 ? all : [this.#procedure(packet, sender, receiver)])
        procedure?.mark("addGroup", packet);
    }
  }

  hearZdp(packet: Packet): void {
    const { aps, nwk, zdp } = packet;
    const isResponse = aps.cluster >= Zdp.response;
    const initiator = packet.node(isResponse ? nwk.destination : nwk.source);
    const isRefused = isResponse && zdp.status !== 0;
    const step = ZDP_STEPS.get(aps.cluster);
    if (step) {
      const target = packet.node(isResponse ? nwk.source : nwk.destination);
      const procedure = this.#between(initiator, target) ?? this.#withUnheardAnswer(step, initiator, target);
      procedure?.mark(step, packet, isRefused);
    } else if ((aps.cluster & ~Zdp.response) === Zdp.endDeviceBind && initiator) {
      let procedure = this.#buttons.get(initiator);
      if (procedure === undefined || procedure.marks.response || procedure.silence > 120)
        procedure = new EndDeviceBind(this.#context, packet, initiator);
      this.#buttons.set(initiator, procedure);
      procedure.mark(isResponse ? "response" : "request", packet, isRefused);
    }
  }

  #round(initiator: Node): FindAndBind[] {
    const round = this.#rounds.get(initiator) ?? [];
    return round.some(({ silence }) => silence < GAP_S) ? round : [];
  }

  #between(initiator: Node | undefined, target: Node | undefined): FindAndBind | undefined {
    return initiator && target && this.#round(initiator).find(({ peer }) => peer === target);
  }

  /** An initiator that turns to a device right after its query has had an answer, which the sniffer missed. */
  #withUnheardAnswer(step: Step, initiator: Node | undefined, target: Node | undefined): FindAndBind | undefined {
    if (initiator === undefined || target === undefined) return undefined;
    if (step !== "addressRequest" && step !== "descriptorRequest") return undefined;
    const procedure = this.#round(initiator).find(
      ({ peer, marks, silence }) => !peer && marks.query && silence < STEP_WAIT_S,
    );
    if (procedure) procedure.peer = target;
    return procedure;
  }

  /** A further target gets a procedure of its own, which shares the query. */
  #procedure(packet: Packet, initiator: Node | undefined, target: Node | undefined): FindAndBind | undefined {
    if (initiator === undefined) return undefined;
    const round = this.#round(initiator);
    let procedure = round.find(({ peer }) => peer === target) ?? round.find(({ peer }) => peer === undefined);
    if (procedure === undefined) {
      procedure = new FindAndBind(this.#context, packet, initiator);
      procedure.marks.query = round[0]?.marks.query && { ...round[0].marks.query };
      this.#rounds.set(initiator, [...round, procedure]);
    }
    procedure.peer = target;
    this.watchUntil = this.#context.clock.now + 4 * GAP_S;
    return procedure;
  }
}
