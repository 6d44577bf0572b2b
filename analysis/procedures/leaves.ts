import { ApsCommand, NwkLeaveOption, UpdateStatus, Zdp, ZdpLeaveOption } from "../../dissectors/ids.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import { describeDuration } from "../../dissectors/notation.ts";
import { ApsType, type Packet } from "../../dissectors/packet.ts";
import { type DeviceRef, keyOf, nodeOf, refWithIeee } from "../devices/device-ref.ts";
import { SHORT_STAY_S } from "./join.ts";
import type { Joins } from "./joins.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult } from "./procedure.ts";

const STEPS = {
  request: "Leave request",
  response: "Leave response",
  leave: "Leave announcement",
  updateDevice: "Parent tells the trust centre",
  traffic: "Still talking",
};
type Step = keyof typeof STEPS;

/** A sleeping device may take this long to fetch the request and act on it. */
const GRACE_S = 30;
const WINDOW_S = 300;

export class Leave extends Procedure<Step> {
  readonly kind = "leave";
  readonly steps = STEPS;
  readonly title = "Leave";
  toRejoin = false;

  get hasLeft(): boolean {
    return this.has("leave") || this.has("updateDevice");
  }

  required(): Step[] {
    return this.marks.request || this.marks.response ? ["request", "leave"] : ["leave"];
  }

  result(): ProcedureResult {
    const { request, response, traffic } = this.marks;
    const rejoin = this.toRejoin ? ", to rejoin" : "";
    const asker = this.label(this.peer);
    if (this.hasLeft)
      return {
        outcome: "complete",
        summary:
          request || response ? `Left at the request of ${asker}${rejoin}.` : `Left with no request heard${rejoin}.`,
      };
    if (response?.refused) {
      return {
        outcome: "failed",
        summary: `Refused the request of ${asker}: ${this.said("response", "status")}.`,
      };
    }
    if (traffic) {
      return {
        outcome: "failed",
        summary: `Told to leave by ${asker}, but still talking ${describeDuration(traffic.at - this.began)} later.`,
      };
    }
    if (response) return { outcome: "complete", summary: `Agreed to leave at the request of ${asker}${rejoin}.` };
    return {
      outcome: this.unfinished,
      summary: `Told to leave by ${asker}${rejoin}; its leave announcement was not heard.`,
    };
  }
}

export class Leaves {
  readonly #context: ProcedureContext;
  readonly #joins: Joins;
  readonly #latest = new Map<DeviceRef, Leave>();
  watchUntil = -1;

  constructor(context: ProcedureContext, joins: Joins) {
    this.#context = context;
    this.#joins = joins;
  }

  hearNwkLeave(packet: Packet): void {
    const options = numberOf(packet.body(), "options") ?? 0;
    const [sender, receiver] = [packet.node(packet.nwk.source), packet.node(packet.nwk.destination)];
    const toRejoin = (options & NwkLeaveOption.rejoin) !== 0;
    if (options & NwkLeaveOption.request) this.#mark("request", packet, receiver, sender, toRejoin);
    else this.#mark("leave", packet, sender, undefined, toRejoin);
  }

  hearZdp(packet: Packet): void {
    const [sender, receiver] = [packet.node(packet.nwk.source), packet.node(packet.nwk.destination)];
    if (packet.aps.cluster === Zdp.leave) {
      const ieee = textOf(packet.body(), "ieeeAddress") ?? "";
      // A request names the receiver's child, or with zeros the receiver itself.
      const child = this.#context.capture.knowledge.nodes.withIeee(packet.pan, ieee);
      const isForOther = receiver?.ieee !== undefined && receiver.ieee !== ieee && /[1-9a-e]/.test(ieee);
      const toRejoin = ((numberOf(packet.body(), "options") ?? 0) & ZdpLeaveOption.rejoin) !== 0;
      this.#mark("request", packet, child ?? (isForOther ? ieee : receiver), sender, toRejoin);
    } else this.#current(sender)?.mark("response", packet, packet.zdp.status !== 0);
  }

  /** A device that obeys at once sends no APS ack, and the retries may then reach it after it has joined again. */
  hearRetry(packet: Packet): void {
    const receiver = packet.node(packet.nwk.destination);
    if (this.#current(receiver) === undefined && this.#joins.current(receiver) !== undefined) this.hearZdp(packet);
  }

  hearApsCommand(packet: Packet): void {
    const { command } = packet.aps;
    if (command !== ApsCommand.removeDevice && command !== ApsCommand.updateDevice) return;
    const ieee = textOf(packet.body(), "ieeeAddress");
    const device = ieee && refWithIeee(this.#context.capture, packet.pan, ieee);
    if (command === ApsCommand.removeDevice)
      this.#mark("request", packet, device, packet.node(packet.nwk.source), false);
    else if (numberOf(packet.body(), "status") === UpdateStatus.left)
      this.#mark("updateDevice", packet, device, undefined, false);
  }

  hearMessage(packet: Packet): void {
    if (packet.aps.type !== ApsType.data) return;
    const procedure = this.#current(packet.node(packet.nwk.source));
    const isIgnoring =
      procedure && !procedure.hasLeft && !procedure.toRejoin && this.#context.clock.now - procedure.began > GRACE_S;
    if (isIgnoring && !procedure.marks.traffic) procedure.mark("traffic", packet);
  }

  #current(device: DeviceRef | undefined): Leave | undefined {
    const procedure = device === undefined ? undefined : this.#latest.get(keyOf(device));
    const hasComeBack = (this.#joins.current(device)?.firstFrame ?? 0) > (procedure?.firstFrame ?? 0);
    return procedure && !hasComeBack && this.#context.clock.now - procedure.began < WINDOW_S ? procedure : undefined;
  }

  #mark(
    step: Step,
    packet: Packet,
    device: DeviceRef | undefined,
    asker: DeviceRef | undefined,
    toRejoin: boolean,
  ): void {
    if (device === undefined) return;
    const { devices } = this.#context;
    const earlier = this.#latest.get(keyOf(device));
    // Parents report a leave late, and at times after the device has begun to join again.
    const isLateReport = step === "updateDevice" && earlier?.hasLeft && earlier.silence < GRACE_S;
    const current = isLateReport ? earlier : this.#current(device);
    const procedure =
      current && !(current.hasLeft && current.silence > GRACE_S) ? current : new Leave(this.#context, packet, device);
    this.#latest.set(keyOf(device), procedure);
    procedure.peer ??= asker;
    procedure.toRejoin ||= toRejoin;
    procedure.mark(step, packet);
    if (step === "request") this.watchUntil = procedure.began + WINDOW_S;
    if (isLateReport || procedure.toRejoin) return;

    const join = this.#joins.current(device);
    if (join?.kind === "join" && join.silence <= SHORT_STAY_S)
      join.mark(step === "request" ? "leaveRequest" : "left", packet);
    const node = nodeOf(device);
    if (node === undefined || step === "request") return;
    devices.of(node).leftAt = procedure.lastAt;
    devices.of(node).beginAfresh(packet.number);
  }
}
