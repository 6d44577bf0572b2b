import { BROADCAST } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { counted, hex16, spellTimes } from "../../dissectors/notation.ts";
import { ABSENT, NwkType, type Packet } from "../../dissectors/packet.ts";
import { refWithIeee } from "../devices/device-ref.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult, STEP_WAIT_S } from "./procedure.ts";

const STEPS = {
  scan: "Scan request",
  scanResponse: "Scan response",
  information: "Device information",
  identify: "Identify request",
  reset: "Reset to factory new",
  update: "Network update request",
  request: "Network start or join request",
  response: "Network start or join response",
  target: "Target on the network",
  attempt: "Initiator tries to get on",
  initiator: "Initiator on the network",
};
type Step = keyof typeof STEPS;

const TO_TARGET: Record<number, Step> = {
  0x00: "scan",
  0x06: "identify",
  0x07: "reset",
  0x10: "request",
  0x12: "request",
  0x14: "request",
  0x16: "update",
};
const TO_INITIATOR: Record<number, Step> = {
  0x01: "scanResponse",
  0x03: "information",
  0x11: "response",
  0x13: "response",
  0x15: "response",
};
const NETWORK_START_REQUEST = 0x10;
/** A transaction id lives for 8 s, and an initiator scans again and again while its button is held. */
const SCAN_GAP_S = 15;
/** An initiator that sends this many NWK commands and no data is not getting on. */
const STUCK_ATTEMPTS = 3;
const WINDOW_S = 120;

export class Touchlink extends Procedure<Step> {
  readonly kind = "touchlink";
  readonly steps = STEPS;
  readonly title = "Touchlink";
  transactionId = ABSENT;
  initiatorIeee = "";
  targetIeee: string | undefined = undefined;
  address = ABSENT;
  /** Set when a join request names no Zigbee channel. In a start request, 0 leaves the choice to the target. */
  badChannel: number | undefined = undefined;

  required(): Step[] {
    if (!this.marks.request && !this.marks.response && (this.marks.reset || this.marks.update))
      return ["scan", "scanResponse"];
    return ["scan", "scanResponse", "request", "response", "target", "initiator"];
  }

  override firstMissing(): Step | undefined {
    // The initiator may have been on the network all along, which says nothing for the target.
    return (
      super.firstMissing(this.required().slice(0, -1)) ??
      (this.required().includes("initiator") && !this.marks.initiator ? "initiator" : undefined)
    );
  }

  override completionProves(step: Step): boolean {
    return step !== "initiator";
  }

  result(): ProcedureResult {
    const { marks } = this;
    const target = this.label(this.peer);
    const channel =
      this.badChannel === undefined ? "" : ` Its request names channel ${this.badChannel}, which is no Zigbee channel.`;
    if (marks.response?.refused) {
      return {
        outcome: "failed",
        summary: `${target} refused to join.${channel}`,
      };
    }
    if (!marks.request && !marks.response) {
      if (marks.reset) return { outcome: "complete", summary: `Told ${target} to reset to factory new.` };
      if (marks.update) return { outcome: "complete", summary: `Told ${target} of new network settings.` };
      const summary =
        marks.scanResponse || this.peer
          ? `Found ${target}, but no request to join or start a network was heard.`
          : `Scanned ${spellTimes(marks.scan?.tries ?? 0)}, and no scan response was heard on this channel.`;
      return { outcome: this.unfinished, summary };
    }
    const joined = `${target} onto PAN ${hex16(this.pan & 0xffff)}`;
    const attempts = marks.attempt?.tries ?? 0;
    if (!marks.initiator && attempts >= STUCK_ATTEMPTS) {
      const summary = `${marks.target ? `Got ${joined}, but did` : "Did"} not get on the network itself: ${counted(attempts, "NWK command")} and no data were heard from it.${channel}`;
      return { outcome: "failed", summary };
    }
    if (marks.target) return { outcome: "complete", summary: `Got ${joined}.${channel}` };
    const outcome = this.unfinished;
    if (marks.response)
      return {
        outcome,
        summary: `${target} accepted, but was not heard on the new network, which may be on another channel.${channel}`,
      };
    return { outcome, summary: `Asked ${target} to join, and no response was heard.${channel}` };
  }
}

export class Touchlinks {
  readonly #context: ProcedureContext;
  /** The latest of each initiator, by IEEE address. */
  readonly #latest = new Map<string, Touchlink>();
  #watched: Touchlink[] = [];
  watchUntil = -1;

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hearCommand(packet: Packet): void {
    const { mac, zcl } = packet;
    const step = (zcl.toClient ? TO_INITIATOR : TO_TARGET)[zcl.command];
    const [initiator, target] = zcl.toClient
      ? [mac.destinationIeee, mac.sourceIeee]
      : [mac.sourceIeee, mac.destinationIeee];
    const body = packet.body();
    const transactionId = numberOf(body, "transactionId");
    if (step === undefined || initiator === undefined || transactionId === undefined) return;

    let procedure = this.#latest.get(initiator);
    const isRescan = procedure !== undefined && procedure.targetIeee === undefined && procedure.silence < SCAN_GAP_S;
    if (procedure === undefined || (procedure.transactionId !== transactionId && !isRescan)) {
      procedure = new Touchlink(this.#context, packet, initiator);
      procedure.initiatorIeee = initiator;
      this.#latest.set(initiator, procedure);
    }
    procedure.transactionId = transactionId;
    // Several may answer a scan; the target is the one that the initiator then turns to.
    if (target !== undefined && (procedure.targetIeee === undefined || !zcl.toClient)) procedure.targetIeee = target;
    procedure.mark(step, packet, step === "response" && numberOf(body, "status") !== 0);

    if (step === "request" || step === "response") {
      procedure.pan = numberOf(body, "panId") || procedure.pan;
      procedure.address = numberOf(body, "networkAddress") ?? procedure.address;
      const channel = numberOf(body, "channel");
      const isChosen = step === "request" && zcl.command !== NETWORK_START_REQUEST && channel !== undefined;
      if (isChosen && (channel < 11 || channel > 26)) procedure.badChannel = channel;
      this.#watched = [...new Set([...this.#watched.filter(({ silence }) => silence < WINDOW_S), procedure])];
      this.watchUntil = this.#context.clock.now + WINDOW_S;
    }
    procedure.subject = refWithIeee(this.#context.capture, procedure.pan, initiator);
    procedure.peer = procedure.targetIeee && refWithIeee(this.#context.capture, procedure.pan, procedure.targetIeee);
  }

  /** A target announces itself as part of its touchlink. */
  hasJustBroughtIn({ ieee }: Node): boolean {
    const { now } = this.#context.clock;
    return this.#watched.some(
      ({ targetIeee, marks }) =>
        targetIeee === ieee && marks.target !== undefined && now - marks.target.at < STEP_WAIT_S,
    );
  }

  /** The headers say enough, which is as well, since the key is seldom known. */
  hearMessage(packet: Packet): void {
    const { nwk, mac } = packet;
    const ieee = nwk.source === mac.source ? nwk.security.sourceIeee : undefined;
    for (const procedure of ieee === undefined ? [] : this.#watched) {
      if (procedure.pan !== packet.pan || procedure.silence > WINDOW_S) continue;
      const hasItsAddress = procedure.address === ABSENT || procedure.address === nwk.source;
      if (ieee === procedure.targetIeee && hasItsAddress && !procedure.marks.target) procedure.mark("target", packet);
      else if (ieee === procedure.initiatorIeee && !procedure.marks.initiator) {
        if (nwk.type === NwkType.data || mac.destination === BROADCAST) procedure.mark("initiator", packet);
        else procedure.mark("attempt", packet);
      }
    }
  }
}
