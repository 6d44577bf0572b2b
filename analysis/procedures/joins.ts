import { NETWORK_KEY_TYPES } from "../../dissectors/aps/commands.ts";
import {
  ApsCommand,
  BasicAttribute,
  ClusterId,
  COORDINATOR,
  General,
  KeyType,
  MacCommand,
  NwkCommand,
  UpdateStatus,
  Zdp,
} from "../../dissectors/ids.ts";
import { numberOf, recordsOf, textOf } from "../../dissectors/layout/item.ts";
import { ABSENT, ApsType, NwkType, type Packet } from "../../dissectors/packet.ts";
import { type DeviceRef, keyOf, nodeOf, receiverOf, refWithIeee, senderOf } from "../devices/device-ref.ts";
import { Join, type JoinKind, type JoinStep } from "./join.ts";
import type { ProcedureContext } from "./procedure.ts";
import type { Steering } from "./steering.ts";
import { inferredStep } from "./undecrypted-commands.ts";

/** How long after it began a join still takes in steps. Interviews of sleeping devices take minutes. */
const WINDOW_S = 300;
/** The steps of one attempt to get in follow each other within this. */
const ATTEMPT_S = 15;
/** A neighbour's orphan calls on every channel, for as long as its battery lasts. */
const FOREIGN_ORPHAN_GAP_S = 3600;

const INTERVIEW_STEPS = new Map<number, JoinStep>([
  [Zdp.nodeDescriptor, "nodeRequest"],
  [Zdp.nodeDescriptor + Zdp.response, "node"],
  [Zdp.activeEndpoints, "endpointsRequest"],
  [Zdp.activeEndpoints + Zdp.response, "endpoints"],
  [Zdp.simpleDescriptor, "descriptorRequest"],
  [Zdp.simpleDescriptor + Zdp.response, "descriptor"],
]);

/** Sorts frames into joins, rejoins, announcements and link key updates. */
export class Joins {
  readonly #context: ProcedureContext;
  readonly #steering: Steering;
  readonly #latest = new Map<DeviceRef, Join>();
  /** For each device, its attempts since it was last on the network. */
  readonly #failures = new Map<DeviceRef, Join[]>();
  /** For each parent, the latest join through it. */
  readonly #latestThrough = new Map<DeviceRef | undefined, Join>();
  /** On the steady clock: until when ordinary traffic can belong to a join. */
  watchUntil = -1;

  constructor(context: ProcedureContext, steering: Steering) {
    this.#context = context;
    this.#steering = steering;
  }

  current(ref: DeviceRef | undefined): Join | undefined {
    const procedure = ref === undefined ? undefined : this.#latest.get(keyOf(ref));
    return procedure && this.#context.clock.now - procedure.began <= WINDOW_S && !procedure.marks.left
      ? procedure
      : undefined;
  }

  hearMacCommand(packet: Packet): void {
    const { capture } = this.#context;
    const { mac } = packet;
    const [sender, receiver] = [senderOf(capture, packet), receiverOf(capture, packet)];
    if (mac.command === MacCommand.associationRequest && sender) {
      const procedure = this.#request("join", "associationRequest", packet, sender, receiver);
      this.#steering.hearAssociation(packet, procedure);
    } else if (mac.command === MacCommand.associationResponse && receiver) {
      this.#response("join", "associationResponse", packet, receiver, sender);
    } else if (mac.command === MacCommand.orphanNotification && mac.sourceIeee) {
      this.#hearOrphan(packet, mac.sourceIeee);
    } else if (mac.command === MacCommand.coordinatorRealignment && mac.destinationIeee) {
      const pan = numberOf(packet.body(), "panId") ?? packet.pan;
      const device = refWithIeee(capture, pan, mac.destinationIeee);
      const earlier = this.#attempt(device) ?? this.#justAdmitted(device);
      const procedure = earlier?.kind === "rejoin" ? earlier : this.#begin("rejoin", packet, device);
      if (!procedure.marks.rejoinRequest) procedure.isOrphanScan = true;
      procedure.pan = pan;
      procedure.peer = sender;
      this.#step(procedure, "realignment", packet);
    }
  }

  #hearOrphan(packet: Packet, ieee: string): void {
    const known = this.#context.devices.withIeee(ieee)?.node;
    const earlier = this.#latest.get(ieee);
    const isRepeat = earlier?.isOrphanScan && earlier.silence < (known ? ATTEMPT_S : FOREIGN_ORPHAN_GAP_S);
    const procedure = isRepeat ? earlier : this.#begin("rejoin", packet, known ?? ieee);
    procedure.pan = known?.pan ?? procedure.pan;
    procedure.isOrphanScan = true;
    procedure.mark("orphan", packet);
  }

  hearNwkCommand(packet: Packet): void {
    const { nwk } = packet;
    const [sender, receiver] = [packet.node(nwk.source), packet.node(nwk.destination)];
    const isJoin = nwk.command === NwkCommand.commissioningRequest && numberOf(packet.body(), "type") === 0;
    if (isJoin && sender) this.#request("join", "associationRequest", packet, sender, receiver);
    else if ((nwk.command === NwkCommand.rejoinRequest || nwk.command === NwkCommand.commissioningRequest) && sender) {
      this.#request("rejoin", "rejoinRequest", packet, sender, receiver);
    } else if (
      nwk.command === NwkCommand.commissioningResponse &&
      this.#attempt(receiver)?.kind === "join" &&
      receiver
    ) {
      this.#response("join", "associationResponse", packet, receiver, sender);
    } else if (
      (nwk.command === NwkCommand.rejoinResponse || nwk.command === NwkCommand.commissioningResponse) &&
      receiver
    ) {
      this.#response("rejoin", "rejoinResponse", packet, receiver, sender);
    }
  }

  hearApsCommand(packet: Packet): void {
    const { nwk, aps } = packet;
    const { capture } = this.#context;
    const body = packet.body();
    const [sender, receiver] = [packet.node(nwk.source), packet.node(nwk.destination)];
    const named = (ieee: string | undefined): DeviceRef | undefined => ieee && refWithIeee(capture, packet.pan, ieee);
    const keyType = numberOf(body, "keyType") ?? ABSENT;
    const inferred = aps.security.undecrypted ? inferredStep(packet) : undefined;
    const isNetworkKey =
      inferred === "networkKey" || (aps.command === ApsCommand.transportKey && NETWORK_KEY_TYPES.includes(keyType));

    if (aps.command === ApsCommand.updateDevice)
      this.#hearUpdateDevice(packet, named(textOf(body, "ieeeAddress")), sender);
    else if (aps.tunnelledTo !== undefined) this.#attempt(named(aps.tunnelledTo))?.mark("tunnel", packet);
    else if (isNetworkKey && nwk.security.state === "none" && receiver) {
      const procedure =
        this.#attempt(receiver) ?? this.#justAdmitted(receiver) ?? this.#begin("join", packet, receiver);
      procedure.needsKey = true;
      procedure.address ??= nwk.destination;
      procedure.hasInferredSteps ||= aps.security.undecrypted;
      procedure.mark("networkKey", packet);
    } else if (isNetworkKey) this.#attempt(named(textOf(body, "destination")))?.mark("tunnel", packet);
    else if (inferred) {
      const device = inferred === "keyRequest" ? sender : receiver;
      const procedure =
        inferred === "updateDevice" ? this.#attempt(this.#latestThrough.get(sender)?.subject) : this.current(device);
      // Parents send Update Device twice, once without APS security.
      if (procedure === undefined || (inferred === "updateDevice" && procedure.marks.updateDevice)) return;
      procedure.hasInferredSteps = true;
      procedure.mark(inferred, packet);
    } else if (keyType === KeyType.trustCentreLink) this.#hearLinkKeyStep(packet, sender, receiver);
  }

  hearAnnouncement(packet: Packet): void {
    const device = packet.node(numberOf(packet.body(), "nwkAddress") ?? ABSENT);
    if (device === undefined) return;
    const procedure = this.current(device);
    const isPartOfIt =
      procedure &&
      procedure.kind !== "link-key" &&
      this.#context.clock.now - (procedure.marks.announce?.at ?? procedure.lastAt) < 2 * ATTEMPT_S;
    this.#step(isPartOfIt ? procedure : this.#begin("announcement", packet, device), "announce", packet);
  }

  /** Any message, while a join is under way: it may show that a device is in, or be part of its interview. */
  hearMessage(packet: Packet): void {
    const { nwk, aps, zcl } = packet;
    const ofSender = this.current(packet.node(nwk.source));
    if (ofSender) {
      ofSender.hasUndecryptedFrames ||= nwk.security.undecrypted;
      const isData = nwk.type === NwkType.data && (nwk.security.state !== "none" || aps.type === ApsType.data);
      if (isData && !ofSender.isOnNetwork && ofSender.silence < 4 * ATTEMPT_S) this.#step(ofSender, "traffic", packet);
    }
    let step: JoinStep | undefined;
    let isAnswer = false;
    if (packet.protocol === "zdp") {
      step = INTERVIEW_STEPS.get(aps.cluster);
      isAnswer = aps.cluster >= Zdp.response;
    } else if (packet.protocol === "zcl" && aps.cluster === ClusterId.basic && !zcl.clusterSpecific) {
      isAnswer = zcl.command === General.readAttributesResponse || zcl.command === General.reportAttributes;
      const isAboutModel =
        (isAnswer || zcl.command === General.readAttributes) &&
        recordsOf(packet.body(), "attributes").some((record) => numberOf(record, "id") === BasicAttribute.model);
      if (isAboutModel) step = isAnswer ? "model" : "modelRequest";
    }
    if (step === undefined) return;
    const procedure = isAnswer ? ofSender : this.current(packet.node(nwk.destination));
    if (procedure?.isOnNetwork && procedure.kind !== "link-key") procedure.mark(step, packet);
  }

  #hearUpdateDevice(packet: Packet, device: DeviceRef | undefined, parent: DeviceRef | undefined): void {
    const status = numberOf(packet.body(), "status");
    if (device === undefined || status === UpdateStatus.left) return;
    const isJoin = status === UpdateStatus.join;
    const procedure =
      this.#attempt(device) ?? this.#justAdmitted(device) ?? this.#begin(isJoin ? "join" : "rejoin", packet, device);
    procedure.needsKey ||= isJoin || status === UpdateStatus.trustCentreRejoin;
    procedure.address ??= numberOf(packet.body(), "nwkAddress");
    this.#setParent(procedure, packet, parent, true);
    procedure.mark("updateDevice", packet);
  }

  #hearLinkKeyStep(packet: Packet, sender: DeviceRef | undefined, receiver: DeviceRef | undefined): void {
    const { command } = packet.aps;
    const fromDevice =
      command === ApsCommand.requestKey
        ? "keyRequest"
        : command === ApsCommand.verifyKey
          ? "keyVerification"
          : undefined;
    const step = fromDevice ?? (command === ApsCommand.transportKey ? "linkKey" : "keyConfirmation");
    const device = fromDevice ? sender : receiver;
    if (device === undefined) return;
    const current = this.current(device);
    const isOver =
      current?.marks.keyConfirmation && this.#context.clock.now - current.marks.keyConfirmation.at > ATTEMPT_S;
    const procedure = current && !isOver ? current : this.#begin("link-key", packet, device);
    procedure.mark(step, packet, (numberOf(packet.body(), "status") ?? 0) !== 0);
  }

  #request(kind: JoinKind, step: JoinStep, packet: Packet, device: DeviceRef, parent: DeviceRef | undefined): Join {
    const earlier = this.#attempt(device);
    const isUnanswered =
      earlier?.kind === kind &&
      !earlier.marks.associationResponse &&
      !earlier.marks.rejoinResponse &&
      !earlier.marks.networkKey;
    const procedure = earlier && isUnanswered ? earlier : this.#begin(kind, packet, device);
    procedure.subject = device;
    procedure.pan = packet.pan;
    procedure.isOrphanScan = false;
    procedure.needsKey = kind === "join" || packet.nwk.security.state === "none";
    this.#setParent(procedure, packet, parent, false);
    if (!procedure.marks[step]) this.#steering.addScan(procedure, packet, nodeOf(parent));
    procedure.mark(step, packet);
    const node = nodeOf(device);
    if (node) this.#context.devices.of(node).capabilities = numberOf(packet.body(), "capabilities");
    return procedure;
  }

  #response(kind: JoinKind, step: JoinStep, packet: Packet, device: DeviceRef, parent: DeviceRef | undefined): void {
    const earlier = this.#attempt(device) ?? this.#justAdmitted(device);
    const procedure = earlier?.kind === kind ? earlier : this.#begin(kind, packet, device);
    const isRefused = numberOf(packet.body(), "status") !== 0;
    if (procedure !== earlier) this.#steering.addScan(procedure, packet, nodeOf(parent));
    procedure.subject = device;
    procedure.isOrphanScan = false;
    procedure.needsKey ||= kind === "join" || packet.nwk.security.state === "none";
    if (!isRefused) procedure.address = numberOf(packet.body(), "nwkAddress");
    this.#setParent(procedure, packet, nodeOf(parent) ?? procedure.peer ?? parent, !isRefused);
    this.#step(procedure, step, packet, isRefused);
    const node = nodeOf(device);
    if (node && kind === "join" && !isRefused) this.#context.devices.of(node).beginAfresh(packet.number);
  }

  #setParent(procedure: Join, packet: Packet, parent: DeviceRef | undefined, isGranted: boolean): void {
    const [child, node] = [nodeOf(procedure.subject), nodeOf(parent)];
    procedure.peer = parent;
    this.#latestThrough.set(parent, procedure);
    procedure.isThroughRouter = node !== undefined && node.address !== COORDINATOR;
    if (child && node && isGranted) this.#context.devices.of(child).setParent(node, packet.number);
  }

  /** Marks a step that may be the one that gets the device in. */
  #step(procedure: Join, step: JoinStep, packet: Packet, refused = false): void {
    procedure.mark(step, packet, refused);
    if (step === "announce" && procedure.marks.traffic?.frame === packet.number) procedure.marks.traffic = undefined;
    if (!procedure.isOnNetwork || procedure.subject === undefined) return;
    const node = nodeOf(procedure.subject);
    if (node) this.#context.devices.of(node).leftAt = undefined;
    const key = keyOf(procedure.subject);
    for (const failure of this.#failures.get(key) ?? []) failure.recoveredAt = packet.number;
    this.#failures.delete(key);
  }

  /** The join that is still trying to get the device in. */
  #attempt(ref: DeviceRef | undefined): Join | undefined {
    const procedure = this.current(ref);
    return procedure && !procedure.isOnNetwork && procedure.silence < ATTEMPT_S ? procedure : undefined;
  }

  /** Repeats of a step trail in after the device has moved on. */
  #justAdmitted(ref: DeviceRef): Join | undefined {
    const procedure = this.current(ref);
    return procedure && (procedure.kind === "join" || procedure.kind === "rejoin") && procedure.silence < ATTEMPT_S
      ? procedure
      : undefined;
  }

  #begin(kind: JoinKind, packet: Packet, device: DeviceRef): Join {
    const procedure = new Join(this.#context, packet, device);
    procedure.kind = kind;
    procedure.needsKey = kind === "join";
    const key = keyOf(device);
    const earlier = this.#latest.get(key);
    if (earlier && (!earlier.isOnNetwork || earlier.marks.left)) {
      const failures = this.#failures.get(key) ?? [];
      failures.push(earlier);
      this.#failures.set(key, failures);
    }
    if (earlier && (kind === "join" || kind === "rejoin") && earlier.silence < WINDOW_S) earlier.next = procedure;
    this.#latest.set(key, procedure);
    this.watchUntil = procedure.began + WINDOW_S;
    return procedure;
  }
}
