import { ALL_ROUTERS, LinkStatusOption, MacCommand, NwkCommand } from "../../dissectors/ids.ts";
import { ZIGBEE_BEACON } from "../../dissectors/mac/commands.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ABSENT, ApsType, MacType, NwkType } from "../../dissectors/packet.ts";
import type { FoldedFrame } from "../messages/folding.ts";
import type { SteadyClock } from "../store/clock.ts";
import type { AddressUse, Device } from "./device.ts";
import { PROOF_FRAMES } from "./device.ts";
import type { Devices } from "./devices.ts";

/** The preamble, the start of frame, the length and the FCS. */
const FRAMING_BYTES = 8;
/** At 250 kbit/s. */
export const SECONDS_PER_BYTE = 32e-6;
const MAX_LINK_STATUS_FRAMES = 8;
/** For this long after its leave, a device may still send what it had queued. */
const QUEUE_DRAIN_S = 10;

/** Link Status is the only command with this address and radius, so it is known even when no key opens it. */
export const isLinkStatus = ({ nwk }: Packet): boolean =>
  nwk.type === NwkType.command && nwk.radius === 1 && nwk.destination === ALL_ROUTERS;

/** Counts what the headers of each frame show against the devices at its ends. */
export class Traffic {
  readonly #devices: Devices;
  readonly #clock: SteadyClock;
  /** The device that a message was last delivered to. */
  #lastAddressee: Device | undefined = undefined;

  constructor(devices: Devices, clock: SteadyClock) {
    this.#devices = devices;
    this.#clock = clock;
  }

  hearAck({ mac, number }: Packet, { radio, isStrayAck }: FoldedFrame): void {
    if (radio !== undefined) {
      const device = this.#devices.of(radio);
      device.acksGiven++;
      device.lastHeard = number;
    }
    // An ack of the number that the device last spoken to would use next: it answered, and that was not heard.
    const addressee = isStrayAck ? this.#lastAddressee : undefined;
    if (addressee && addressee.macSequence >= 0 && mac.sequence === ((addressee.macSequence + 1) & 0xff))
      addressee.frameSkips.add(number, 1);
  }

  /** Takes in every copy. Returns the device whose radio sent it, where the MAC header can be believed. */
  hearTransmission(packet: Packet, folded: FoldedFrame): Device | undefined {
    const { mac, nwk, frame, number } = packet;
    const devices = this.#devices;
    const receiver = folded.receiver && devices.of(folded.receiver);
    if (folded.isLastHop) this.#lastAddressee = receiver;
    if (folded.source !== undefined) {
      const source = devices.of(folded.source);
      source.bytesOriginated += packet.length + FRAMING_BYTES;
      if (folded.destination !== undefined) {
        devices.of(folded.destination);
        source.unicastMessages++;
      }
    }
    if (folded.radio === undefined) return undefined;
    const sender = devices.of(folded.radio);
    sender.lastHeard = number;
    sender.macSequence = mac.sequence;
    if (nwk.security.state !== "none") sender.frameSkips.hear(nwk.security.counter, number);
    // The MIC that vouches for a frame with a bad FCS does not cover its MAC header.
    if (frame.kind !== "air" || frame.fcs === "bad") return undefined;

    const weight = weightOf(packet);
    hearFrom(sender, mac.source, number, weight);
    countRadio(sender, packet);
    if (nwk.security.state !== "none") {
      sender.keySequence = nwk.security.keySequence;
      sender.securedAt = this.#clock.now;
      sender.securedFrame = number;
    }
    if (mac.type === MacType.beacon) {
      sender.hasRouted = true;
      devices.countBeacon(packet.pan, packet.command === ZIGBEE_BEACON);
    } else if (nwk.source !== ABSENT) {
      if (isLinkStatus(packet) || nwk.source !== mac.source) sender.hasRouted = true;
      else if (nwk.endDeviceInitiator) sender.hasActedAsChild = true;
    }
    if (receiver === undefined) return sender;

    if (receiver.proof < PROOF_FRAMES) receiver.proof += weight;
    countHop(sender, receiver, number, folded.copy === "mac-retry" && mac.ackRequest);
    if (mac.command === MacCommand.dataRequest) {
      sender.hasActedAsChild = receiver.hasRouted = true;
      sender.parent = receiver.node;
      if (folded.copy === "first") sender.polls.push(number);
    } else if (sender.hasActedAsChild && !sender.hasRouted) sender.parent = receiver.node;
    return sender;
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
    if (source !== transmitter) hearFrom(source, nwk.source, number, weight);
    if (nwk.destination !== mac.destination || transmitter === undefined) {
      const destination = this.#devices.at(packet, nwk.destination);
      if (destination !== undefined && destination.proof < PROOF_FRAMES) destination.proof += weight;
    }
    if (source.leftAt !== undefined && nwk.type === NwkType.data && this.#clock.now > source.leftAt + QUEUE_DRAIN_S)
      source.leftAt = undefined;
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
  if (device.lastAddress?.address !== address) device.lastAddress = addressUse(device, address, frame);
  device.lastAddress.lastFrame = frame;
}

function addressUse({ addresses }: Device, address: number, frame: number): AddressUse {
  const index = addresses.findIndex((use) => use.address === address);
  if (index < 0) addresses.push({ address, firstFrame: frame, lastFrame: frame });
  return addresses.at(index) as AddressUse;
}

function countRadio(sender: Device, { frame, length }: Packet): void {
  sender.transmissions++;
  sender.bytesOnAir += length + FRAMING_BYTES;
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

function countHop(sender: Device, to: Device, frame: number, isRetry: boolean): void {
  let hop = sender.lastHop?.to === to ? sender.lastHop : sender.hops.get(to);
  if (hop === undefined) {
    hop = { to, frames: 0, retries: 0, lastFrame: 0 };
    sender.hops.set(to, hop);
  }
  sender.lastHop = hop;
  hop.frames++;
  hop.lastFrame = frame;
  sender.unicasts++;
  if (isRetry) {
    hop.retries++;
    sender.retries++;
  }
}
