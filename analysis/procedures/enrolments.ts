import { type Item, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { spellTimes } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import { nodeOf } from "../devices/device-ref.ts";
import type { NetworkContext } from "../network/context.ts";
import { NetworkFinding } from "../network/finding-kinds.ts";
import { type Fault, PATIENCE, Procedure, type Verdict } from "./procedure.ts";

const STEPS = {
  write: "CIE writes its address",
  written: "Address accepted",
  request: "Enrol request",
  response: "Enrol response",
  state: "Zone state",
  notification: "First notification",
};
type Step = keyof typeof STEPS;

const ZONE_STATE = 0x0000;
const CIE_ADDRESS = 0x0010;
const ENROL_RESPONSE = 0x00;
const ENROL_REQUEST = 0x01;
/** Under trip-to-pair, the user has to get to the sensor. */
const WINDOW = 600;
/** A zone may be read before it has acted on the response. */
const SETTLING = 2;

const fault = (severity: Fault["severity"], evidence: string, advice?: string): Fault => ({
  kind: NetworkFinding.enrolmentFailed,
  severity,
  evidence,
  advice,
});

class Enrolment extends Procedure<Step> {
  readonly kind = "enrolment";
  readonly steps = STEPS;
  /** The frame of the response with which a later attempt succeeded. */
  recoveredAt: number | undefined = undefined;

  /** The form is told by what follows the write, and how soon. */
  get form(): string | undefined {
    const { write, request, response } = this.marks;
    if (response && (!request || response.frame < request.frame)) return "auto-enrol-response";
    if (!request || !write) return undefined;
    return request.at - write.at < PATIENCE ? "auto-enrol-request" : "trip-to-pair";
  }

  get title(): string {
    return this.form ? `IAS zone enrolment (${this.form})` : "IAS zone enrolment";
  }

  required(): Step[] {
    const { request, write } = this.marks;
    const isUnprompted = request && (!write || request.frame < write.frame);
    return [
      ...(isUnprompted ? [] : (["write", "written"] as const)),
      ...(request ? (["request"] as const) : []),
      "response",
    ];
  }

  verdict(): Verdict {
    const verdict = this.#judge();
    if (verdict.fault === undefined || this.recoveredAt === undefined) return verdict;
    const evidence = `${verdict.fault.evidence} A later attempt enrolled it, in frame ${this.recoveredAt}.`;
    return { ...verdict, fault: { ...verdict.fault, severity: "note", evidence } };
  }

  #judge(): Verdict {
    const { written, request, response, state, notification } = this.marks;
    const cie = this.label(this.peer);
    if (response?.refused) {
      const summary = `Refused by ${cie}: ${this.said("response", "enrollResponseCode")}.`;
      return {
        outcome: "failed",
        summary,
        fault: fault(
          "error",
          "The refusal was heard.",
          "Put the hub in pairing mode, or free a zone in it, and enrol the sensor again.",
        ),
      };
    }
    if (state?.refused) {
      return {
        outcome: "failed",
        summary: `Still said that it is not enrolled after the response of ${cie}.`,
        fault: fault("warning", "Its ZoneState was heard, and no later value."),
      };
    }
    if (response)
      return { outcome: "complete", summary: `Enrolled with ${cie} as zone ${this.said("response", "zoneId")}.` };
    if (state)
      return {
        outcome: "complete",
        summary: `Says that it is enrolled with ${cie}, though no enrol response was heard.`,
      };
    if (written?.refused) {
      const advice = "It may be enrolled with another CIE. Reset it, and pair it again.";
      return {
        outcome: "failed",
        summary: `Refused the address of ${cie}.`,
        fault: fault("warning", "The refusal was heard.", advice),
      };
    }
    const outcome = this.unfinished;
    if (request) {
      const evidence =
        request.tries > 1
          ? "It asked again, so it got no response either."
          : "The sniffer may have missed the response.";
      const isTelling = outcome === "incomplete" && (request.tries > 1 || !notification);
      return {
        outcome,
        summary: `Asked ${cie} ${spellTimes(request.tries)} to enrol it, and no response was heard.`,
        fault: isTelling ? fault("warning", evidence) : undefined,
      };
    }
    const summary = `${cie} wrote its address, and no enrol request or response was heard. A trip-to-pair zone waits to be triggered.`;
    return { outcome, summary };
  }
}

const recordOf = (packet: Packet, id: number): Item[] | undefined =>
  recordsOf(packet.body(), "attributes").find((record) => numberOf(record, "id") === id);

/** IAS zones being enrolled with their CIE, the panel or hub that takes their alarms. */
export class Enrolments {
  readonly #context: NetworkContext;
  /** By the zone's node id and endpoint: its attempts since it was last enrolled, that one included. */
  readonly #attempts = new Map<number, Enrolment[]>();

  constructor(context: NetworkContext) {
    this.#context = context;
  }

  hear(packet: Packet): void {
    const { zcl } = packet;
    if (zcl.clusterSpecific) {
      if (!zcl.toClient && zcl.command === ENROL_RESPONSE) this.#hearResponse(packet);
      else if (zcl.toClient && zcl.command === ENROL_REQUEST) this.#procedure(packet, true)?.mark("request", packet);
      else if (zcl.toClient) {
        const procedure = this.#current(packet, true);
        if (procedure && !procedure.marks.notification && procedure.silence < 6 * PATIENCE)
          procedure.mark("notification", packet);
      }
    } else if (zcl.command === General.writeAttributes || zcl.command === General.writeAttributesUndivided) {
      if (recordOf(packet, CIE_ADDRESS)) this.#procedure(packet, false)?.mark("write", packet);
    } else if (zcl.command === General.writeAttributesResponse) {
      const procedure = this.#current(packet, true);
      const isRefused = (numberOf(recordOf(packet, CIE_ADDRESS), "status") ?? 0) !== 0;
      if (procedure?.marks.write && !procedure.has("written") && procedure.silence < PATIENCE)
        procedure.mark("written", packet, isRefused);
    } else if (zcl.command === General.readAttributesResponse || zcl.command === General.reportAttributes)
      this.#hearState(packet);
  }

  #hearResponse(packet: Packet): void {
    const procedure = this.#procedure(packet, false);
    procedure?.mark("response", packet, numberOf(packet.body(), "enrollResponseCode") !== 0);
    if (!procedure?.has("response")) return;
    const attempts = this.#attemptsOf(packet, false);
    for (const earlier of attempts.splice(0, attempts.length - 1)) earlier.recoveredAt = packet.number;
  }

  #attemptsOf(packet: Packet, fromZone: boolean): Enrolment[] {
    const { nwk, aps } = packet;
    const zone = packet.node(fromZone ? nwk.source : nwk.destination);
    if (zone === undefined) return [];
    const key = zone.id * 256 + (fromZone ? aps.sourceEndpoint : aps.destinationEndpoint);
    const attempts = this.#attempts.get(key) ?? [];
    this.#attempts.set(key, attempts);
    return attempts;
  }

  #hearState(packet: Packet): void {
    const procedure = this.#current(packet, true);
    const state = numberOf(recordOf(packet, ZONE_STATE), "value");
    if (procedure === undefined || state === undefined || procedure.has("state")) return;
    const { response } = procedure.marks;
    if (state === 1) procedure.mark("state", packet);
    else if (response && this.#context.clock.now - response.at > SETTLING) procedure.mark("state", packet, true);
  }

  #current(packet: Packet, fromZone: boolean): Enrolment | undefined {
    const procedure = this.#attemptsOf(packet, fromZone).at(-1);
    const zone = nodeOf(procedure?.subject);
    // A zone that has joined again since starts from nothing.
    return procedure &&
      zone &&
      procedure.silence < WINDOW &&
      procedure.firstFrame > this.#context.devices.of(zone).freshFrom
      ? procedure
      : undefined;
  }

  #procedure(packet: Packet, fromZone: boolean): Enrolment | undefined {
    const { nwk } = packet;
    const [zone, cie] = (fromZone ? [nwk.source, nwk.destination] : [nwk.destination, nwk.source]).map((address) =>
      packet.node(address),
    );
    if (zone === undefined) return undefined;
    const current = this.#current(packet, fromZone);
    if (current && !(current.has("response") && current.silence > 6 * PATIENCE)) return current;
    const procedure = new Enrolment(this.#context, packet, zone);
    procedure.peer = cie;
    this.#attemptsOf(packet, fromZone).push(procedure);
    return procedure;
  }
}
