import { ApsCommand, NETWORK_KEY_TYPES } from "../../dissectors/aps/commands.ts";
import { BasicAttribute, ClusterId, COORDINATOR, KeyType, UpdateStatus, Zdp } from "../../dissectors/ids.ts";
import { numberOf, recordsOf, textOf } from "../../dissectors/layout/item.ts";
import { MacCommand } from "../../dissectors/mac/commands.ts";
import { NwkCommand } from "../../dissectors/nwk/commands.ts";
import { ABSENT, ApsType, NwkType, type Packet } from "../../dissectors/packet.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import { keyOf, nodeOf, type Party, partyWithIeee, receiverOf, senderOf } from "../devices/device-ref.ts";
import type { NetworkContext } from "../network/context.ts";
import { type EntryKind, type EntryStep, EntryStory } from "./join.ts";
import type { Steering } from "./steering.ts";
import { sealedStep } from "./undecrypted-commands.ts";

/** How long after it began a join still takes in steps. Interviews of sleeping devices take minutes. */
const WINDOW = 300;
/** The steps of one attempt to get in follow each other within this. */
const ATTEMPT = 15;
/** A neighbour's orphan calls on every channel, for as long as its battery lasts. */
const STRANGERS_CALLS = 3600;
const COORDINATOR_REALIGNMENT = 0x08;
const COMMISSIONING_REQUEST = 0x0e;
const COMMISSIONING_RESPONSE = 0x0f;

const INTERVIEW_STEPS = new Map<number, EntryStep>([
  [Zdp.nodeDescriptor, "nodeRequest"],
  [Zdp.nodeDescriptor + Zdp.response, "node"],
  [Zdp.activeEndpoints, "endpointsRequest"],
  [Zdp.activeEndpoints + Zdp.response, "endpoints"],
  [Zdp.simpleDescriptor, "descriptorRequest"],
  [Zdp.simpleDescriptor + Zdp.response, "descriptor"],
]);

/** Sorts frames into joins, rejoins, announcements and link key updates. */
export class Entries {
  readonly #context: NetworkContext;
  readonly #steering: Steering;
  readonly #latest = new Map<Party, EntryStory>();
  /** For each device, its attempts since it was last on the network. */
  readonly #setbacks = new Map<Party, EntryStory[]>();
  /** For each parent, the latest entry through it. */
  readonly #latestThrough = new Map<Party | undefined, EntryStory>();
  /** On the steady clock: until when ordinary traffic can belong to an entry. */
  watchUntil = -1;

  constructor(context: NetworkContext, steering: Steering) {
    this.#context = context;
    this.#steering = steering;
  }

  current(party: Party | undefined): EntryStory | undefined {
    const story = party === undefined ? undefined : this.#latest.get(keyOf(party));
    return story && this.#context.clock.now - story.began <= WINDOW && !story.marks.left ? story : undefined;
  }

  hearMacCommand(packet: Packet): void {
    const { capture } = this.#context;
    const { mac } = packet;
    const [sender, receiver] = [senderOf(capture, packet), receiverOf(capture, packet)];
    if (mac.command === MacCommand.associationRequest && sender) {
      const story = this.#request("join", "associationRequest", packet, sender, receiver);
      this.#steering.hearAssociation(packet, story);
    } else if (mac.command === MacCommand.associationResponse && receiver) {
      this.#response("join", "associationResponse", packet, receiver, sender);
    } else if (mac.command === MacCommand.orphanNotification && mac.sourceIeee) {
      this.#hearOrphan(packet, mac.sourceIeee);
    } else if (mac.command === COORDINATOR_REALIGNMENT && mac.destinationIeee) {
      const pan = numberOf(packet.body(), "panId") ?? packet.pan;
      const device = partyWithIeee(capture, pan, mac.destinationIeee);
      const earlier = this.#attempt(device) ?? this.#justAdmitted(device);
      const story = earlier?.kind === "rejoin" ? earlier : this.#begin("rejoin", packet, device);
      if (!story.marks.rejoinRequest) story.isOrphanScan = true;
      story.pan = pan;
      story.peer = sender;
      this.#step(story, "realignment", packet);
    }
  }

  #hearOrphan(packet: Packet, ieee: string): void {
    const known = this.#context.devices.withIeee(ieee)?.node;
    const earlier = this.#latest.get(ieee);
    const isRepeat = earlier?.isOrphanScan && earlier.silence < (known ? ATTEMPT : STRANGERS_CALLS);
    const story = isRepeat ? earlier : this.#begin("rejoin", packet, known ?? ieee);
    story.pan = known?.pan ?? story.pan;
    story.isOrphanScan = true;
    story.mark("orphan", packet);
  }

  hearNwkCommand(packet: Packet): void {
    const { nwk } = packet;
    const [sender, receiver] = [packet.node(nwk.source), packet.node(nwk.destination)];
    const isJoin = nwk.command === COMMISSIONING_REQUEST && numberOf(packet.body(), "type") === 0;
    if (isJoin && sender) this.#request("join", "associationRequest", packet, sender, receiver);
    else if ((nwk.command === NwkCommand.rejoinRequest || nwk.command === COMMISSIONING_REQUEST) && sender) {
      this.#request("rejoin", "rejoinRequest", packet, sender, receiver);
    } else if (nwk.command === COMMISSIONING_RESPONSE && this.#attempt(receiver)?.kind === "join" && receiver) {
      this.#response("join", "associationResponse", packet, receiver, sender);
    } else if ((nwk.command === NwkCommand.rejoinResponse || nwk.command === COMMISSIONING_RESPONSE) && receiver) {
      this.#response("rejoin", "rejoinResponse", packet, receiver, sender);
    }
  }

  hearApsCommand(packet: Packet): void {
    const { nwk, aps } = packet;
    const { capture } = this.#context;
    const body = packet.body();
    const [sender, receiver] = [packet.node(nwk.source), packet.node(nwk.destination)];
    const named = (ieee: string | undefined): Party | undefined => ieee && partyWithIeee(capture, packet.pan, ieee);
    const keyType = numberOf(body, "keyType") ?? ABSENT;
    const sealed = aps.security.shut ? sealedStep(packet) : undefined;
    const isNetworkKey =
      sealed === "networkKey" || (aps.command === ApsCommand.transportKey && NETWORK_KEY_TYPES.includes(keyType));

    if (aps.command === ApsCommand.updateDevice)
      this.#hearUpdateDevice(packet, named(textOf(body, "ieeeAddress")), sender);
    else if (aps.tunnelledTo !== undefined) this.#attempt(named(aps.tunnelledTo))?.mark("tunnel", packet);
    else if (isNetworkKey && nwk.security.state === "none" && receiver) {
      const story = this.#attempt(receiver) ?? this.#justAdmitted(receiver) ?? this.#begin("join", packet, receiver);
      story.needsKey = true;
      story.address ??= nwk.destination;
      story.hasSealedSteps ||= aps.security.shut;
      story.mark("networkKey", packet);
    } else if (isNetworkKey) this.#attempt(named(textOf(body, "destination")))?.mark("tunnel", packet);
    else if (sealed) {
      const device = sealed === "keyRequest" ? sender : receiver;
      const story =
        sealed === "updateDevice" ? this.#attempt(this.#latestThrough.get(sender)?.subject) : this.current(device);
      // Parents send Update Device twice, once without APS security.
      if (story === undefined || (sealed === "updateDevice" && story.marks.updateDevice)) return;
      story.hasSealedSteps = true;
      story.mark(sealed, packet);
    } else if (keyType === KeyType.trustCentreLink) this.#hearLinkKeyStep(packet, sender, receiver);
  }

  hearAnnouncement(packet: Packet): void {
    const device = packet.node(numberOf(packet.body(), "nwkAddress") ?? ABSENT);
    if (device === undefined) return;
    const story = this.current(device);
    const isPartOfIt =
      story &&
      story.kind !== "link-key" &&
      this.#context.clock.now - (story.marks.announce?.at ?? story.lastAt) < 2 * ATTEMPT;
    this.#step(isPartOfIt ? story : this.#begin("announcement", packet, device), "announce", packet);
  }

  /** Any message, while an entry is under way: it may show that a device is in, or be part of its interview. */
  hearMessage(packet: Packet): void {
    const { nwk, aps, zcl } = packet;
    const ofSender = this.current(packet.node(nwk.source));
    if (ofSender) {
      ofSender.hasShutFrames ||= nwk.security.shut;
      const isData = nwk.type === NwkType.data && (nwk.security.state !== "none" || aps.type === ApsType.data);
      if (isData && !ofSender.isOnNetwork && ofSender.silence < 4 * ATTEMPT) this.#step(ofSender, "traffic", packet);
    }
    let step: EntryStep | undefined;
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
    const story = isAnswer ? ofSender : this.current(packet.node(nwk.destination));
    if (story?.isOnNetwork && story.kind !== "link-key") story.mark(step, packet);
  }

  #hearUpdateDevice(packet: Packet, device: Party | undefined, parent: Party | undefined): void {
    const status = numberOf(packet.body(), "status");
    if (device === undefined || status === UpdateStatus.left) return;
    const isJoin = status === UpdateStatus.join;
    const story =
      this.#attempt(device) ?? this.#justAdmitted(device) ?? this.#begin(isJoin ? "join" : "rejoin", packet, device);
    story.needsKey ||= isJoin || status === UpdateStatus.trustCentreRejoin;
    story.address ??= numberOf(packet.body(), "nwkAddress");
    this.#setParent(story, parent, true);
    story.mark("updateDevice", packet);
  }

  #hearLinkKeyStep(packet: Packet, sender: Party | undefined, receiver: Party | undefined): void {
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
      current?.marks.keyConfirmation && this.#context.clock.now - current.marks.keyConfirmation.at > ATTEMPT;
    const story = current && !isOver ? current : this.#begin("link-key", packet, device);
    story.mark(step, packet, (numberOf(packet.body(), "status") ?? 0) !== 0);
  }

  #request(kind: EntryKind, step: EntryStep, packet: Packet, device: Party, parent: Party | undefined): EntryStory {
    const earlier = this.#attempt(device);
    const isUnanswered =
      earlier?.kind === kind &&
      !earlier.marks.associationResponse &&
      !earlier.marks.rejoinResponse &&
      !earlier.marks.networkKey;
    const story = earlier && isUnanswered ? earlier : this.#begin(kind, packet, device);
    story.subject = device;
    story.pan = packet.pan;
    story.isOrphanScan = false;
    story.needsKey = kind === "join" || packet.nwk.security.state === "none";
    this.#setParent(story, parent, false);
    if (!story.marks[step]) this.#steering.addApproach(story, packet, nodeOf(parent));
    story.mark(step, packet);
    const node = nodeOf(device);
    if (node) this.#context.devices.of(node).capabilities = numberOf(packet.body(), "capabilities");
    return story;
  }

  #response(kind: EntryKind, step: EntryStep, packet: Packet, device: Party, parent: Party | undefined): void {
    const earlier = this.#attempt(device) ?? this.#justAdmitted(device);
    const story = earlier?.kind === kind ? earlier : this.#begin(kind, packet, device);
    const isRefused = numberOf(packet.body(), "status") !== 0;
    if (story !== earlier) this.#steering.addApproach(story, packet, nodeOf(parent));
    story.subject = device;
    story.isOrphanScan = false;
    story.needsKey ||= kind === "join" || packet.nwk.security.state === "none";
    if (!isRefused) story.address = numberOf(packet.body(), "nwkAddress");
    this.#setParent(story, nodeOf(parent) ?? story.peer ?? parent, !isRefused);
    this.#step(story, step, packet, isRefused);
    const node = nodeOf(device);
    if (node && kind === "join" && !isRefused) this.#context.devices.of(node).beginAfresh(packet.number);
  }

  #setParent(story: EntryStory, parent: Party | undefined, isGranted: boolean): void {
    const [child, node] = [nodeOf(story.subject), nodeOf(parent)];
    story.peer = parent;
    this.#latestThrough.set(parent, story);
    story.isThroughRouter = node !== undefined && node.address !== COORDINATOR;
    if (child && node && isGranted) this.#context.devices.of(child).parent = node;
  }

  /** Marks a step that may be the one that gets the device in. */
  #step(story: EntryStory, step: EntryStep, packet: Packet, refused = false): void {
    story.mark(step, packet, refused);
    if (step === "announce" && story.marks.traffic?.frame === packet.number) story.marks.traffic = undefined;
    if (!story.isOnNetwork || story.subject === undefined) return;
    const node = nodeOf(story.subject);
    if (node) this.#context.devices.of(node).leftAt = undefined;
    const key = keyOf(story.subject);
    for (const setback of this.#setbacks.get(key) ?? []) setback.recoveredAt = packet.number;
    this.#setbacks.delete(key);
  }

  /** The entry that is still trying to get the device in. */
  #attempt(party: Party | undefined): EntryStory | undefined {
    const story = this.current(party);
    return story && !story.isOnNetwork && story.silence < ATTEMPT ? story : undefined;
  }

  /** Repeats of a step trail in after the device has moved on. */
  #justAdmitted(party: Party): EntryStory | undefined {
    const story = this.current(party);
    return story && (story.kind === "join" || story.kind === "rejoin") && story.silence < ATTEMPT ? story : undefined;
  }

  #begin(kind: EntryKind, packet: Packet, device: Party): EntryStory {
    const story = new EntryStory(this.#context, packet, device);
    story.kind = kind;
    story.needsKey = kind === "join";
    const key = keyOf(device);
    const earlier = this.#latest.get(key);
    if (earlier && (!earlier.isOnNetwork || earlier.marks.left)) {
      const setbacks = this.#setbacks.get(key) ?? [];
      setbacks.push(earlier);
      this.#setbacks.set(key, setbacks);
    }
    if (earlier && (kind === "join" || kind === "rejoin") && earlier.silence < WINDOW) earlier.next = story;
    this.#latest.set(key, story);
    this.watchUntil = story.began + WINDOW;
    return story;
  }
}
