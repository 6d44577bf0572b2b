import { General, IasZoneAttribute, IasZoneCommand } from "../../dissectors/ids.ts";
import { type Item, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { spellTimes } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { nodeOf } from "../devices/device-ref.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult, STEP_WAIT_S } from "./procedure.ts";

const STEPS = {
  write: "CIE writes its address",
  written: "Address accepted",
  request: "Enrol request",
  response: "Enrol response",
  state: "Zone state",
  notification: "First notification",
};
type Step = keyof typeof STEPS;

/** Under trip-to-pair, the user has to get to the sensor. */
const WINDOW_S = 600;
/** A zone may be read before it has acted on the response. */
const SETTLING_S = 2;

export class Enrolment extends Procedure<Step> {
  readonly kind = "enrolment";
  readonly steps = STEPS;
  /** The frame of the response with which a later attempt succeeded. */
  recoveredAt: number | undefined = undefined;

  /** The form is told by what follows the write, and how soon. */
  get form(): string | undefined {
    const { write, request, response } = this.marks;
    if (response && (!request || response.frame < request.frame)) return "auto-enrol-response";
    if (!request || !write) return undefined;
    return request.at - write.at < STEP_WAIT_S ? "auto-enrol-request" : "trip-to-pair";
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

  result(): ProcedureResult {
    const { written, request, response, state } = this.marks;
    const cie = this.label(this.peer);
    if (response?.refused)
      return { outcome: "failed", summary: `Refused by ${cie}: ${this.said("response", "enrollResponseCode")}.` };
    if (state?.refused)
      return { outcome: "failed", summary: `Still said that it is not enrolled after the response of ${cie}.` };
    if (response)
      return { outcome: "complete", summary: `Enrolled with ${cie} as zone ${this.said("response", "zoneId")}.` };
    if (state) {
      const summary = `Says that it is enrolled with ${cie}, though no enrol response was heard.`;
      return { outcome: "complete", summary };
    }
    if (written?.refused) return { outcome: "failed", summary: `Refused the address of ${cie}.` };
    const outcome = this.unfinished;
    if (request)
      return { outcome, summary: `Asked ${cie} ${spellTimes(request.tries)} to enrol it, and no response was heard.` };
    const summary = `${cie} wrote its address, and no enrol request or response was heard. A trip-to-pair zone waits to be triggered.`;
    return { outcome, summary };
  }
}

const recordOf = (packet: Packet, id: number): Item[] | undefined =>
  recordsOf(packet.body(), "attributes").find((record) => numberOf(record, "id") === id);

/** IAS zones being enrolled with their CIE, the panel or hub that takes their alarms. */
export class Enrolments {
  readonly #context: ProcedureContext;
  /** By the zone's node id and endpoint: its attempts since it was last enrolled, that one included. */
  readonly #attempts = new Map<number, Enrolment[]>();

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hear(packet: Packet): void {
    const { zcl } = packet;
    if (zcl.clusterSpecific) {
      if (!zcl.toClient && zcl.command === IasZoneCommand.enrolResponse) this.#hearResponse(packet);
      else if (zcl.toClient && zcl.command === IasZoneCommand.enrolRequest)
        this.#procedure(packet, true)?.mark("request", packet);
      else if (zcl.toClient) {
        const procedure = this.#current(packet, true);
        if (procedure && !procedure.marks.notification && procedure.silence < 6 * STEP_WAIT_S)
          procedure.mark("notification", packet);
      }
    } else if (zcl.command === General.writeAttributes || zcl.command === General.writeAttributesUndivided) {
      if (recordOf(packet, IasZoneAttribute.cieAddress)) this.#procedure(packet, false)?.mark("write", packet);
    } else if (zcl.command === General.writeAttributesResponse) {
      const procedure = this.#current(packet, true);
      const isRefused = (numberOf(recordOf(packet, IasZoneAttribute.cieAddress), "status") ?? 0) !== 0;
      // A refusal names the attribute, and so counts though the write was not heard.
      if (isRefused && !procedure?.has("written")) this.#procedure(packet, true)?.mark("written", packet, true);
      else if (procedure?.marks.write && !procedure.has("written") && procedure.silence < STEP_WAIT_S)
        procedure.mark("written", packet);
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
    const state = numberOf(recordOf(packet, IasZoneAttribute.zoneState), "value");
    if (procedure === undefined || state === undefined || procedure.has("state")) return;
    const { response } = procedure.marks;
    if (state === 1) procedure.mark("state", packet);
    else if (response && this.#context.clock.now - response.at > SETTLING_S) procedure.mark("state", packet, true);
  }

  #current(packet: Packet, fromZone: boolean): Enrolment | undefined {
    const procedure = this.#attemptsOf(packet, fromZone).at(-1);
    const zone = nodeOf(procedure?.subject);
    // A zone that has joined again since starts from nothing.
    return procedure &&
      zone &&
      procedure.silence < WINDOW_S &&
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
    if (current && !(current.has("response") && current.silence > 6 * STEP_WAIT_S)) return current;
    const procedure = new Enrolment(this.#context, packet, zone);
    procedure.peer = cie;
    this.#attemptsOf(packet, fromZone).push(procedure);
    return procedure;
  }
}
