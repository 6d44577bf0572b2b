import { COORDINATOR, LinkStatusOption, MacCommand, NwkCommand } from "../../dissectors/ids.ts";
import { textOf } from "../../dissectors/layout/item.ts";
import { isZigbeeBeacon } from "../../dissectors/mac/commands.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ABSENT, ApsType, MacType, NwkType } from "../../dissectors/packet.ts";
import type { FoldedFrame } from "../messages/folding.ts";
import { ACK_LOOKBACK_FRAMES } from "../messages/folding.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";
import type { AddressUse, Device } from "./device.ts";
import { PROOF_FRAMES } from "./device.ts";
import type { Devices } from "./devices.ts";
import { Hop, TELLING_TRIES } from "./hop.ts";
import { isLinkStatus, isRouteRequest, looksLikeLeave } from "./link-status.ts";
import { hearUnreadLeave } from "./membership.ts";
import type { Network, Setting } from "./network.ts";

/** The preamble, the start of frame, the length and the FCS. */
const FRAMING_BYTES = 8;
/** At 250 kbit/s. */
export const SECONDS_PER_BYTE = 32e-6;
const MAX_LINK_STATUS_FRAMES = 8;
/** A child listens for this long after a poll, at the most. */
const LISTENING_S = 1;
/** For this long after its leave, a device may still send what it had queued. */
const QUEUE_DRAIN_S = 10;

/** Counts what the headers of each frame show against the devices at its ends. */
export class Traffic {
  readonly #devices: Devices;
  readonly #capture: Capture;
  readonly #clock: SteadyClock;
  /** By frame number, modulo their count: the senders of the latest frames, for their acks. */
  readonly #latestSenders: (Device | undefined)[] = new Array(ACK_LOOKBACK_FRAMES).fill(undefined);
  /** The device that a message was last delivered to. */
  #lastAddressee: Device | undefined = undefined;

  constructor(capture: Capture, devices: Devices, clock: SteadyClock) {
    this.#capture = capture;
    this.#devices = devices;
    this.#clock = clock;
  }

  hearAck({ mac, number }: Packet, { radio, acknowledged, isStrayAck }: FoldedFrame): void {
    if (radio !== undefined) {
      const device = this.#devices.of(radio);
      device.acksGiven++;
      device.lastHeard = number;
      device.network.frames++;
      const sender = this.#latestSenders[acknowledged % ACK_LOOKBACK_FRAMES];
      if (sender?.lastTry === acknowledged) this.#hearAcknowledged(sender, device);
      device.timeline.hearAck(number, this.#clock.now);
    }
    if (!isStrayAck) return;
    this.#devices.strayAcks.frames.push(number);
    this.#devices.strayAcks.sequences.push(mac.sequence);
    // An ack of the number that the device last spoken to would use next: it answered, and that was not heard.
    const addressee = this.#lastAddressee;
    if (addressee && addressee.macSequence >= 0 && mac.sequence === ((addressee.macSequence + 1) & 0xff))
      addressee.frameSkips.add(number, 1);
  }

  #hearAcknowledged({ sending, lastHop }: Device, receiver: Device): void {
    sending.acks++;
    sending.isAcked = true;
    if (sending.tries >= TELLING_TRIES && lastHop !== undefined) {
      Object.assign(lastHop.hardFrames[lastHop.hardFrames.length - 1], sending);
      const { failedFrames } = receiver.timeline.sinceHeard;
      if (failedFrames.at(-1) === sending.frame) failedFrames.pop();
    }
    if (!receiver.hasActedAsChild || receiver.polls.length === 0) return;
    const sincePoll =
      this.#capture.timeOf(sending.frame) - this.#capture.timeOf(receiver.polls[receiver.polls.length - 1]);
    receiver.deliveries++;
    if (sincePoll > LISTENING_S) receiver.unpolledDeliveries++;
  }

  /** Takes in every copy. Returns the device whose radio sent it, where the MAC header can be believed. */
  hearTransmission(packet: Packet, folded: FoldedFrame): Device | undefined {
    const { mac, nwk, frame, number } = packet;
    const devices = this.#devices;
    const receiver = folded.receiver && devices.of(folded.receiver);
    if (folded.isLastHop) this.#lastAddressee = receiver;
    if (folded.source !== undefined) {
      const source = devices.of(folded.source);
      source.bytesOriginated += packet.sentLength + FRAMING_BYTES;
      if (folded.destination !== undefined) {
        devices.of(folded.destination);
        source.unicastMessages++;
      }
    }
    const sender = folded.radio && devices.of(folded.radio);
    const network = (sender ?? receiver)?.network;
    if (network !== undefined) countFrame(network, packet);
    if (sender === undefined || (mac.type === MacType.beacon && !this.#hearBeacon(packet, sender))) return undefined;
    sender.lastHeard = number;
    const isRetry = folded.copy === "mac-retry";
    // The NWK layer may hand the radio the same frame again, under a new sequence number.
    const isNextTry = isRetry && sender.macSequence === mac.sequence;
    sender.macSequence = mac.sequence;
    if (nwk.security.state !== "none") sender.frameSkips.hear(nwk.security.counter, number);
    // The MIC that vouches for a frame with a bad FCS does not cover its MAC header.
    if (frame.kind !== "air" || frame.fcs === "bad") return undefined;

    const weight = weightOf(packet);
    hearFrom(sender, mac.source, number, weight);
    countRadio(sender, packet);
    sender.timeline.hear(number, this.#clock.now);
    // Two devices may be using one short address.
    const isOwnCounter = nwk.security.state !== "none" && nwk.security.sourceIeee === sender.node.ieee;
    // What waits for a sleeping child may have been secured long ago.
    if (isOwnCounter && !(receiver?.hasActedAsChild && nwk.security.counter < sender.timeline.counter))
      sender.timeline.hearCounter(nwk.security, number, this.#clock.now);
    if (nwk.security.state !== "none") {
      sender.keySequence = nwk.security.keySequence;
      sender.securedAt = this.#clock.now;
      sender.securedFrame = number;
    }
    if (nwk.source !== ABSENT) {
      if (isLinkStatus(packet)) sender.linkStatuses.push(number);
      if (isLinkStatus(packet) || nwk.source !== mac.source) sender.hasRouted = true;
      else if (nwk.endDeviceInitiator) sender.hasActedAsChild = true;
    }
    if (mac.type !== MacType.beacon) this.#hearSettings(packet, sender);
    if (receiver === undefined) return sender;

    if (receiver.proof < PROOF_FRAMES) receiver.proof += weight;
    if (nwk.security.state === "none" && packet.aps.security.state !== "none") receiver.firstKeyFrame ||= number;
    this.#latestSenders[number % ACK_LOOKBACK_FRAMES] = sender;
    countHop(sender, receiver, packet, isRetry && mac.ackRequest, isNextTry);
    if (mac.command === MacCommand.dataRequest) {
      sender.hasActedAsChild = receiver.hasRouted = true;
      sender.setParent(receiver.node, number);
      if (folded.copy === "first") sender.polls.push(number);
    } else if (sender.hasActedAsChild && !sender.hasRouted) sender.setParent(receiver.node, number);
    return sender;
  }

  /** Returns whether it counts as a frame of the device that has its address. */
  #hearBeacon(packet: Packet, sender: Device): boolean {
    if (packet.frame.fcs === "bad") return false;
    const { network } = sender;
    const isZigbee = isZigbeeBeacon(packet.command);
    const extendedPan = isZigbee ? textOf(packet.body(), "extendedPanId") : undefined;
    this.#devices.countBeacon(packet.pan, isZigbee);
    network.hearBeacon(extendedPan, packet.number, sender.securedFrame !== 0 || sender.acksGiven > 0);
    if (network.isForeign(extendedPan) && network.nwkFrames > 0) return false;
    sender.hasRouted = true;
    sender.beacons++;
    sender.extendedPan = extendedPan ?? sender.extendedPan;
    return true;
  }

  #hearSettings({ pan, frame, nwk, number }: Packet, sender: Device): void {
    const { current } = sender.network;
    const key = nwk.security.state === "none" ? ABSENT : nwk.security.keySequence;
    const isStranded = sender.timeline.stranded.length > 0;
    if (pan !== current.pan || isStranded) this.#hearSetting("pan", pan, number, sender);
    if (frame.channel !== current.channel || isStranded) this.#hearSetting("channel", frame.channel, number, sender);
    if (key !== ABSENT && (key !== current.key || isStranded)) this.#hearSetting("key", key, number, sender);
  }

  #hearSetting(setting: Setting, value: number, frame: number, { network, timeline, node, hasRouted }: Device): void {
    if (value === ABSENT) return;
    const role = node.address === COORDINATOR ? "coordinator" : hasRouted ? "router" : "child";
    const missed =
      value === network.current[setting] ? undefined : network.hearOther(setting, value, frame, this.#clock.now, role);
    if (missed !== undefined) timeline.hearStranded(missed, frame);
    else if (value === network.current[setting]) timeline.hearCaughtUp(setting, frame);
  }

  /** Takes in the first copy of a NWK frame. Returns the device that it came from. */
  hearNwkFrame(packet: Packet, folded: FoldedFrame, transmitter: Device | undefined): Device | undefined {
    const { mac, nwk, aps, number } = packet;
    if (folded.source === undefined || nwk.source === ABSENT) return undefined;
    const source = this.#devices.of(folded.source);
    source.lastHeard = number;
    if (aps.present && aps.type !== ApsType.ack && aps.counter >= 0 && packet.frame.kind === "air")
      source.messageSkips.hear(aps.counter, number);
    if (nwk.security.undecrypted ? nwk.type === NwkType.data : aps.security.undecrypted && aps.type === ApsType.data)
      source.undecrypted.push(number);
    // No MIC covers the PAN id, so a frame with a bad FCS may speak for a known device, but not bring in a new one.
    if (packet.frame.fcs === "bad" && source.proof < PROOF_FRAMES) return undefined;

    const weight = weightOf(packet);
    if (source !== transmitter) {
      hearFrom(source, nwk.source, number, weight);
      if (packet.frame.kind === "air") source.timeline.hear(number, this.#clock.now);
    }
    if (nwk.destination !== mac.destination || transmitter === undefined) {
      const destination = this.#devices.at(packet, nwk.destination);
      if (destination !== undefined && destination.proof < PROOF_FRAMES) destination.proof += weight;
    }
    if (source.leftAt !== undefined && nwk.type === NwkType.data && this.#clock.now > source.leftAt + QUEUE_DRAIN_S)
      source.leftAt = undefined;
    if (nwk.type === NwkType.command) {
      if (isRouteRequest(packet)) source.routeRequests.push(number);
      else if (looksLikeLeave(packet)) hearUnreadLeave(packet, source);
    }
    if (nwk.command === NwkCommand.routeRecord) source.routeRecordFrame = number;
    else if (nwk.command === NwkCommand.linkStatus) {
      const frames = source.linkStatusFrames;
      const isFirst = packet.bytes[packet.bodyStart] & LinkStatusOption.firstFrame;
      if (isFirst || frames.length >= MAX_LINK_STATUS_FRAMES) frames.length = 0;
      frames.push(number);
    }
    return source;
  }
}

/** Some sniffers put a good FCS on noise, which then does not read as Zigbee. */
function weightOf({ frame, mac, nwk, problems }: Packet): number {
  const isZigbee = problems.length === 0 && (nwk.present || mac.type !== MacType.data);
  return nwk.security.state === "opened" || frame.kind === "logged" || (frame.fcs === "good" && isZigbee)
    ? PROOF_FRAMES
    : 1;
}

function hearFrom(device: Device, address: number, frame: number, weight: number): void {
  if (device.proof < PROOF_FRAMES) device.proof += weight;
  device.firstFrame ||= frame;
  device.lastFrame = frame;
  if (device.lastAddress?.address !== address) {
    device.lastAddress = addressUse(device, address, frame);
    device.timeline.addresses.set(address, frame);
  }
  device.lastAddress.lastFrame = frame;
}

function addressUse({ addresses }: Device, address: number, frame: number): AddressUse {
  const index = addresses.findIndex((use) => use.address === address);
  if (index < 0) addresses.push({ address, firstFrame: frame, lastFrame: frame });
  return addresses.at(index) as AddressUse;
}

function countRadio(sender: Device, { frame, sentLength }: Packet): void {
  sender.transmissions++;
  sender.bytesOnAir += sentLength + FRAMING_BYTES;
  sender.channel = frame.channel;
  const { rssi, lqi } = frame;
  if (!Number.isNaN(rssi)) {
    sender.rssiCount++;
    sender.rssiSum += rssi;
    if (rssi < sender.rssiMin) sender.rssiMin = rssi;
    if (rssi > sender.rssiMax) sender.rssiMax = rssi;
  }
  if (lqi >= 0) {
    sender.lqiCount++;
    sender.lqiSum += lqi;
  }
}

function countFrame(network: Network, { frame, nwk, protocol }: Packet): void {
  network.frames++;
  network.isLogged = frame.kind === "logged";
  if (!nwk.present) return;
  network.nwkFrames++;
  if (frame.cut) network.cutFrames++;
  if (nwk.security.undecrypted || frame.cut) return;
  network.readableFrames++;
  // Any network sends a few commands with no security, to devices that are joining.
  network.isOpened ||=
    nwk.security.state === "opened" ||
    protocol === "zdp" ||
    (protocol === "zcl" && nwk.type === NwkType.data) ||
    nwk.command === NwkCommand.linkStatus;
}

function countHop(sender: Device, receiver: Device, packet: Packet, isRetry: boolean, isNextTry: boolean): void {
  const isSameHop = sender.lastHop?.to === receiver.node;
  let hop = isSameHop ? sender.lastHop : sender.hops.get(receiver);
  if (hop === undefined) {
    hop = new Hop(sender.node, receiver.node);
    sender.hops.set(receiver, hop);
  }
  sender.lastHop = hop;
  sender.lastTry = packet.number;
  hop.frames++;
  sender.unicasts++;
  if (isRetry) {
    hop.retries++;
    sender.retries++;
  }

  const { sending } = sender;
  sending.isAcked = false;
  // A frame to an address or a PAN id that the receiver has left says nothing of the receiver, or of the hop.
  const isMisdirected =
    packet.pan !== sender.network.current.pan ||
    receiver.timeline.stranded.length > 0 ||
    (receiver.lastAddress !== undefined && receiver.lastAddress.address !== packet.mac.destination);
  const gap = receiver.timeline.sinceHeard;
  if (!isMisdirected) gap.tries++;
  if (!isRetry || !isNextTry || !isSameHop || isMisdirected) {
    if (!isMisdirected) gap.calls++;
    receiver.easyFramesTo++;
    sending.frame = packet.number;
    sending.serial = ++hop.attempts;
    sending.tries = 1;
    sending.acks = 0;
  } else if (++sending.tries === TELLING_TRIES) {
    hop.hardFrames.push({ ...sending });
    receiver.easyFramesTo--;
    if (sending.acks === 0) receiver.timeline.hearFailure(sending.frame, TELLING_TRIES);
  } else if (sending.tries > TELLING_TRIES) Object.assign(hop.hardFrames[hop.hardFrames.length - 1], sending);
}
