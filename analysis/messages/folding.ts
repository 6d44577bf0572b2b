import { logNotesOf } from "../../captures/frame.ts";
import { BROADCAST_ENDPOINT, ProfileId, Zdp } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { ABSENT, ApsType, Delivery, isBroadcast, MacType, type Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import { Table } from "../store/table.ts";
import { Duplicates } from "./duplicates.ts";
import { Messages, Trait } from "./messages.ts";
import { mix, mixBytes, Recent } from "./recent.ts";

/**
 * `first`: the first copy heard, on whichever hop. Each fragment has one, and every MAC ack is one.
 * `mac-retry`: the same NWK frame from the same radio. `relay`: from another radio.
 * `aps-retry`: the same APS frame in a new NWK frame.
 * `repeat`: the first copy of a new message in which the application says the same again.
 * `damaged`: its FCS is bad, so nothing is made of it.
 * `duplicate`: the file holds it twice, and this is the second. Nothing is made of it either.
 */
export const COPIES = ["first", "mac-retry", "relay", "aps-retry", "repeat", "damaged", "duplicate"] as const;
export type Copy = (typeof COPIES)[number];
const [FIRST, MAC_RETRY, RELAY, APS_RETRY, REPEAT, DAMAGED, DUPLICATE] = COPIES.keys();

/** Seconds after one copy in which another can follow. Some parents hold a frame for half a minute. */
const MESSAGE_LIFETIME_S = 30;
const NWK_FRAME_LIFETIME_S = 10;
/** Some sniffers stamp whole seconds, so the order of frames says more than their times. */
const MAC_WINDOW_S = 1;
export const ACK_LOOKBACK_FRAMES = 4;
/** After this many newer messages from a device, its 8-bit counters may have come round. */
const COUNTER_REUSE_MESSAGES = 128;

class FrameLinks extends Table {
  copy = new Uint8Array(0);
  /** How many frames later its MAC ack comes; 0 when none was heard. */
  ackDistance = new Uint8Array(0);
  isApsAck = new Uint8Array(0);
  /** The message that it carries or acknowledges at the APS layer, and that message's next frame. */
  message = new Uint32Array(0);
  next = new Uint32Array(0);
}

/** A frame that asked for a MAC ack a moment ago. */
interface AckRequest {
  frame: number;
  sequence: number;
  receiver: Node | undefined;
  isLastHop: boolean;
}

/** What folding made of a frame. One object, filled again for each. */
export class FoldedFrame {
  copy: Copy = "first";
  /** The two ends of the hop. A MAC ack has only a `radio`, and only if the frame that it acknowledges was heard. */
  radio: Node | undefined = undefined;
  receiver: Node | undefined = undefined;
  /** Where it began: its NWK source, or else its radio. */
  source: Node | undefined = undefined;
  /** Set on the first frame of a message to one device. */
  destination: Node | undefined = undefined;
  /** It carries a message to its destination, and asks for a MAC ack. */
  isLastHop = false;
  /** Of a MAC ack: the frame that it is for. */
  acknowledged = 0;
  /** A MAC ack of a frame that was not heard. */
  isStrayAck = false;
  /** The message that can be read for the first time in this frame, or 0. */
  readable = 0;
}

export class Folding {
  readonly messages = new Messages();
  /** Some sniffers leave them out, and then the lack of one means nothing. */
  hearsMacAcks = false;
  readonly #links = new FrameLinks();
  readonly #capture: Capture;
  readonly duplicates: Duplicates;
  readonly #folded = new FoldedFrame();
  /** By node id: how many messages it has sent. */
  readonly #sent: number[] = [];
  /** Frames, by what makes them the same on one hop and on any; messages, by their APS counter and by their cluster. */
  readonly #recentFrames = new Recent();
  readonly #recentMessages = new Recent();
  readonly #ackRequests: AckRequest[] = Array.from({ length: ACK_LOOKBACK_FRAMES }, () => ({
    frame: 0,
    sequence: ABSENT,
    receiver: undefined,
    isLastHop: false,
  }));

  constructor(capture: Capture) {
    this.#capture = capture;
    this.duplicates = new Duplicates(capture);
  }

  copyOf(frame: number): Copy {
    return COPIES[this.#links.copy[frame] ?? FIRST];
  }

  /** The message that a frame carries, or acknowledges at either layer; 0 for none. */
  messageOf(frame: number): number {
    return this.#links.message[frame] || (this.#links.message[this.acknowledgedBy(frame)] ?? 0);
  }

  /** The MAC ack of a frame; 0 when none was heard. */
  macAckOf(frame: number): number {
    const distance = this.#links.ackDistance[frame];
    return distance ? frame + distance : 0;
  }

  /** The frame that a MAC ack is for; 0 when it was not heard, or this is no ack. */
  acknowledgedBy(ack: number): number {
    for (let frame = ack - 1; frame > 0 && frame >= ack - ACK_LOOKBACK_FRAMES; frame--)
      if (this.macAckOf(frame) === ack) return frame;
    return 0;
  }

  /** Every frame that carried a message. */
  framesOf(message: number): number[] {
    return this.#chain(message, 0);
  }

  /** Every copy of a message's APS acks. */
  apsAcksOf(message: number): number[] {
    return this.#chain(message, 1);
  }

  #chain(message: number, isApsAck: number): number[] {
    const frames: number[] = [];
    for (let frame = this.messages.firstFrame[message]; frame !== 0; frame = this.#links.next[frame])
      if (this.#links.isApsAck[frame] === isApsAck) frames.push(frame);
    return frames;
  }

  /** Once its content is read, a message may turn out to say what an earlier one did. */
  markRepeat(message: number, earlier: number): void {
    this.messages.repeatOf[message] = earlier;
    this.#links.copy[this.messages.firstFrame[message]] = REPEAT;
  }

  hear(packet: Packet): FoldedFrame {
    const links = this.#links;
    const folded = this.#folded;
    const { mac, number } = packet;
    folded.radio = folded.receiver = folded.source = folded.destination = undefined;
    folded.isLastHop = folded.isStrayAck = false;
    folded.acknowledged = 0;
    while (links.count < number) links.add();
    const radio = packet.sound && mac.type !== MacType.ack ? packet.node(mac.source) : undefined;
    if (packet.frame.kind === "air" && this.duplicates.isDuplicate(packet, radio)) links.copy[number] = DUPLICATE;
    else if (!packet.sound) links.copy[number] = DAMAGED;
    else if (mac.type === MacType.ack) this.#hearMacAck(packet);
    else if (mac.present) links.copy[number] = this.#hearFrame(packet, radio);
    folded.copy = COPIES[links.copy[number]];

    const message = links.message[number];
    const isReadable = packet.protocol === "zcl" || packet.protocol === "zdp";
    folded.readable = message !== 0 && isReadable && this.messages.content[message] === 0 ? message : 0;
    if (folded.readable !== 0) this.messages.content[message] = number;
    return folded;
  }

  #hearMacAck({ mac, number, time }: Packet): void {
    this.hearsMacAcks = true;
    for (let frame = number - 1; frame > 0 && frame >= number - ACK_LOOKBACK_FRAMES; frame--) {
      const request = this.#ackRequests[frame % ACK_LOOKBACK_FRAMES];
      if (request.frame !== frame || request.sequence !== mac.sequence) continue;
      if (this.#links.ackDistance[frame] !== 0 || !this.#isWithin(frame, time, MAC_WINDOW_S)) return;
      this.#links.ackDistance[frame] = number - frame;
      if (request.isLastHop) this.messages.traits[this.#links.message[frame]] |= Trait.lastHopAcked;
      this.#folded.radio = request.receiver;
      this.#folded.acknowledged = frame;
      return;
    }
    this.#folded.isStrayAck = true;
  }

  #hearFrame(packet: Packet, radio: Node | undefined): number {
    const { mac, nwk, number } = packet;
    const folded = this.#folded;
    const source = nwk.source === mac.source || !nwk.present ? radio : packet.node(nwk.source);
    const receiver = packet.node(mac.destination);
    folded.radio = radio;
    folded.source = source;
    folded.receiver = receiver;

    const isRouted = nwk.present && nwk.source !== ABSENT && source !== undefined;
    const copy = isRouted ? this.#foldRouted(packet, source, receiver) : this.#foldUnrouted(packet);
    if (mac.ackRequest) {
      const request = this.#ackRequests[number % ACK_LOOKBACK_FRAMES];
      request.frame = number;
      request.sequence = mac.sequence;
      request.receiver = receiver;
      request.isLastHop = folded.isLastHop = this.#carriesOnLastHop(packet);
    }
    return copy;
  }

  #carriesOnLastHop({ mac, nwk, number }: Packet): boolean {
    return this.#links.message[number] !== 0 && !this.#links.isApsAck[number] && mac.destination === nwk.destination;
  }

  #foldUnrouted(packet: Packet): number {
    const earlier = this.#recentFrames.swap(mixBytes(0, packet.bytes, 0, packet.length), packet.number);
    return this.#isWithin(earlier, packet.time, MAC_WINDOW_S) ? MAC_RETRY : FIRST;
  }

  #foldRouted(packet: Packet, source: Node, receiver: Node | undefined): number {
    const { mac, nwk, aps, number, time } = packet;
    const payload = payloadHash(packet);
    const key = mix(mix(mix(payload, source.id), nwk.destination), nwk.sequence);
    const earlier = this.#recentFrames.swap(key, number);
    const earlierHere = this.#recentFrames.swap(mix(key, mac.source + 1), number);

    const known = this.#links.message[earlier];
    const isData = aps.present && aps.type === ApsType.data;
    const isCopy =
      packet.frame.kind === "air" &&
      (isData ? known !== 0 && this.isCurrent(known, time) : this.#isWithin(earlier, time, NWK_FRAME_LIFETIME_S));
    if (isCopy) {
      const isSameRadio = earlierHere !== 0 && earlierHere >= (isData ? this.messages.firstFrame[known] : 0);
      if (known !== 0) this.#attach(packet, known, isSameRadio);
      if (!isSameRadio || !(isData || this.#isWithin(earlierHere, time, NWK_FRAME_LIFETIME_S))) return RELAY;
      // Some stacks keep the NWK sequence number when the APS layer tries again.
      const isLater = !this.#isWithin(earlierHere, time, MAC_WINDOW_S);
      return isLater && aps.ackRequest && mac.source === nwk.source ? APS_RETRY : MAC_RETRY;
    }
    if (!aps.present || (!isData && aps.type !== ApsType.ack)) return FIRST;

    const destination = mac.destination === nwk.destination ? receiver : packet.node(nwk.destination);
    if (isData) return this.#foldData(packet, source, destination, payload);
    if (destination !== undefined && aps.cluster !== ABSENT) this.#hearApsAck(packet, destination, source);
    return FIRST;
  }

  #foldData(packet: Packet, source: Node, destination: Node | undefined, payload: number): number {
    const { messages } = this;
    const { aps, nwk, number } = packet;
    const multicast = destination === undefined || aps.delivery === Delivery.group || isBroadcast(nwk.destination);
    const to = multicast ? (aps.group === ABSENT ? nwk.destination : aps.group) : destination.id;
    const route = routeKey(source.id, to, aps.cluster);
    const known = this.#recentMessages.get(mix(route, aps.counter + 1));
    const isKnown = known !== 0 && packet.frame.kind === "air" && this.isCurrent(known, packet.time);
    if (isKnown && (aps.fragment !== 0 || messages.payload[known] === payload)) {
      this.#attach(packet, known, false);
      return aps.fragment !== 0 && this.#recentFrames.swap(mix(payload, known), number) === 0 ? FIRST : APS_RETRY;
    }

    const message = messages.add();
    this.#recentMessages.swap(mix(route, aps.counter + 1), message);
    messages.sameRoute[message] = this.#recentMessages.swap(route, message);
    if (aps.fragment !== 0 && !multicast) this.#proveReply(to, source.id, packet);
    if (aps.fragment !== 0) this.#recentFrames.swap(mix(payload, message), number);
    messages.firstFrame[message] = number;
    messages.source[message] = source.id;
    messages.destination[message] = to;
    messages.sourceEndpoint[message] = aps.sourceEndpoint;
    messages.destinationEndpoint[message] = aps.destinationEndpoint;
    messages.cluster[message] = aps.cluster;
    messages.payload[message] = payload;
    messages.logNotes[message] = logNotesOf(packet.frame);
    while (this.#sent.length <= source.id) this.#sent.push(0);
    messages.serial[message] = this.#sent[source.id]++;
    if (!multicast) this.#folded.destination = destination;
    messages.traits[message] =
      (multicast ? Trait.multicast : 0) |
      (aps.destinationEndpoint === BROADCAST_ENDPOINT ? Trait.allEndpoints : 0) |
      (aps.ackRequest ? Trait.wantsApsAck : 0) |
      (packet.frame.kind === "logged" ? Trait.logged : 0);
    this.#attach(packet, message, false);
    return FIRST;
  }

  #hearApsAck(packet: Packet, sender: Node, acknowledger: Node): void {
    const { cluster, counter } = packet.aps;
    const message = this.#recentMessages.get(mix(routeKey(sender.id, acknowledger.id, cluster), counter + 1));
    if (message !== 0 && this.isCurrent(message, packet.time)) {
      this.messages.traits[message] |= Trait.apsAcked;
      this.#attach(packet, message, false);
      return;
    }
    this.#proveReply(acknowledger.id, sender.id, packet);
  }

  /** Which request the reply was for cannot be told, so it speaks for each that may still await one. */
  #proveReply(asker: number, replier: number, { aps, time }: Packet): void {
    const { messages } = this;
    let request = this.#recentMessages.get(routeKey(asker, replier, aps.cluster));
    if (request === 0 && aps.profile === ProfileId.zdp)
      request = this.#recentMessages.get(routeKey(asker, replier, aps.cluster & ~Zdp.response));
    for (; request !== 0 && !messages.is(request, Trait.replyProven); request = messages.sameRoute[request]) {
      if (!this.#isWithin(messages.lastCopy[request], time, MESSAGE_LIFETIME_S)) return;
      messages.traits[request] |= Trait.replyProven;
    }
  }

  #attach({ aps, mac, nwk, number }: Packet, message: number, isSameHop: boolean): void {
    const { messages } = this;
    this.#links.message[number] = message;
    if (messages.lastFrame[message] !== 0) this.#links.next[messages.lastFrame[message]] = number;
    messages.lastFrame[message] = number;
    if (aps.type === ApsType.ack) {
      this.#links.isApsAck[number] = 1;
      return;
    }
    messages.lastCopy[message] = number;
    messages.tries[message] = isSameHop ? Math.min(messages.tries[message] + 1, 255) : 1;
    if (mac.destination === nwk.destination) messages.traits[message] |= Trait.lastHopHeard;
  }

  /** Whether its counters can still mean this message. */
  isCurrent(message: number, time: number, lifetime = MESSAGE_LIFETIME_S): boolean {
    const { messages } = this;
    const sentSince = (this.#sent[messages.source[message]] - messages.serial[message]) & 0xffff;
    return sentSince <= COUNTER_REUSE_MESSAGES && this.#isWithin(messages.lastCopy[message], time, lifetime);
  }

  /** A frame with no time is within any span. */
  #isWithin(frame: number, time: number, seconds: number): boolean {
    return frame !== 0 && !(Math.abs(time - this.#capture.timeOf(frame)) > seconds);
  }
}

export const routeKey = (source: number, destination: number, cluster: number): number =>
  mix(mix(mix(0x51ed, source), destination), cluster);

/** Of what stays the same from hop to hop. Each hop encrypts anew, so of an undecrypted frame that is only the length. */
function payloadHash(packet: Packet): number {
  const { nwk, aps, bytes } = packet;
  if (nwk.security.undecrypted) return nwk.security.payloadEnd - nwk.security.payloadStart;
  // A route record grows on its way, and a retry may be encrypted anew at the APS layer.
  if (!aps.present) return nwk.command;
  const end = nwk.security.state === "none" ? packet.length : nwk.security.payloadEnd;
  if (aps.security.state === "none") return mixBytes(0, bytes, aps.start, end);
  const header = mixBytes(0, bytes, aps.start, aps.security.start);
  return aps.security.undecrypted
    ? header
    : mixBytes(header, bytes, aps.security.payloadStart, aps.security.payloadEnd);
}
