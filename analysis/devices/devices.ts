import { ALL_ROUTERS, MacCommand, NwkCommand } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { ZIGBEE_BEACON } from "../../dissectors/mac/commands.ts";
import { ABSENT, isBroadcast, MacType, NwkType, type Packet } from "../../dissectors/packet.ts";
import type { SteadyClock } from "../store/clock.ts";
import { type AddressUse, Device, PROOF } from "./device.ts";

/** The preamble, the start of frame, the length and the FCS. */
const FRAMING_BYTES = 8;
const FIRST_OF_LINK_STATUS = 0x20;
const MAX_LINK_STATUS_FRAMES = 8;
/** For this long after its leave, a device may still send what it had queued. */
const LAST_WORDS = 10;

/** A record for each device, and the counting of what the headers of every frame show. */
export class Devices {
  /** By node id, and so with gaps. */
  readonly #records: (Device | undefined)[] = [];
  readonly #clock: SteadyClock;
  /** For each PAN id, how many more of its beacons were Zigbee's than were not. */
  readonly #beaconLead = new Map<number, number>();

  constructor(clock: SteadyClock) {
    this.#clock = clock;
  }

  /** Makes the record when the node is new. */
  of(node: Node): Device {
    while (this.#records.length <= node.id) this.#records.push(undefined);
    this.#records[node.id] ??= new Device(node);
    return this.#records[node.id] as Device;
  }

  at(packet: Packet, address: number): Device | undefined {
    const node = packet.node(address);
    return node && this.of(node);
  }

  /** On whichever PAN it was heard last. */
  withIeee(ieee: string): Device | undefined {
    return this.proven.filter(({ node }) => node.ieee === ieee).sort((a, b) => b.lastFrame - a.lastFrame)[0];
  }

  /** Those that are more than an address in a damaged frame. */
  get proven(): Device[] {
    return this.#records.filter((record): record is Device => record !== undefined && record.proof >= PROOF);
  }

  /** One odd beacon proves nothing: a JN516x garbles those that list a pending address. */
  hasForeignBeacons(pan: number): boolean {
    return (this.#beaconLead.get(pan) ?? 0) < -1;
  }

  /** Counts a frame against the radio that sent it, which it returns. */
  hearTransmission(packet: Packet, isRetry: boolean): Device | undefined {
    const { mac, nwk } = packet;
    const sender = this.at(packet, mac.source);
    if (sender === undefined) return undefined;
    const weight = weightOf(packet);
    hearFrom(sender, mac.source, packet.number, weight);
    countRadio(sender, packet);
    if (nwk.security.state !== "none") {
      sender.keySequence = nwk.security.keySequence;
      sender.securedAt = this.#clock.now;
      sender.securedFrame = packet.number;
    }

    if (mac.type === MacType.beacon) {
      sender.hasRouted = true;
      const lead = this.#beaconLead.get(packet.pan) ?? 0;
      this.#beaconLead.set(packet.pan, lead + (packet.command === ZIGBEE_BEACON ? 1 : -1));
    } else if (nwk.source !== ABSENT) {
      // Link Status is the only command with this address and radius, so it shows a router even when it stays undecrypted.
      const isLinkStatus = nwk.type === NwkType.command && nwk.radius === 1 && nwk.destination === ALL_ROUTERS;
      if (isLinkStatus || nwk.source !== mac.source) sender.hasRouted = true;
      else if (nwk.endDeviceInitiator) sender.hasActedAsChild = true;
    }

    if (mac.destination === ABSENT || isBroadcast(mac.destination)) return sender;
    const receiver = this.at(packet, mac.destination);
    if (receiver === undefined) return sender;
    if (receiver.proof < PROOF) receiver.proof += weight;
    countHop(sender, receiver, packet.number, isRetry);
    if (mac.command === MacCommand.dataRequest) {
      sender.hasActedAsChild = sender.hasPolled = receiver.hasRouted = true;
      sender.parent = receiver.node;
    } else if (sender.hasActedAsChild && !sender.hasRouted) sender.parent = receiver.node;
    return sender;
  }

  /** Counts the first copy of a message against the device that it came from, which it returns. */
  hearMessage(packet: Packet, transmitter: Device | undefined): Device | undefined {
    const { mac, nwk } = packet;
    const weight = weightOf(packet);
    const source = (nwk.source === mac.source ? transmitter : undefined) ?? this.at(packet, nwk.source);
    if (source === undefined) return undefined;
    // No MIC covers the PAN id, so a frame with a bad FCS may speak for a known device, but not bring in a new one.
    if (packet.frame.fcs === "bad" && source.proof < PROOF) return undefined;
    if (source !== transmitter) hearFrom(source, nwk.source, packet.number, weight);
    if (nwk.destination !== mac.destination || transmitter === undefined) {
      const destination = this.at(packet, nwk.destination);
      if (destination !== undefined && destination.proof < PROOF) destination.proof += weight;
    }
    if (source.leftAt !== undefined && nwk.type === NwkType.data && this.#clock.now > source.leftAt + LAST_WORDS)
      source.leftAt = undefined;
    if (nwk.command === NwkCommand.linkStatus) {
      const frames = source.linkStatusFrames;
      if (packet.bytes[packet.bodyStart] & FIRST_OF_LINK_STATUS || frames.length >= MAX_LINK_STATUS_FRAMES)
        frames.length = 0;
      frames.push(packet.number);
    }
    return source;
  }
}

/** Some sniffers put a good FCS on noise, which then does not read as Zigbee. */
function weightOf({ frame, mac, nwk, problems }: Packet): number {
  const isZigbee = problems.length === 0 && (nwk.present || mac.type !== MacType.data);
  return nwk.security.state === "opened" || frame.kind === "logged" || (frame.fcs === "good" && isZigbee) ? PROOF : 1;
}

function hearFrom(record: Device, address: number, frame: number, weight: number): void {
  if (record.proof < PROOF) record.proof += weight;
  record.firstFrame ||= frame;
  record.lastFrame = frame;
  if (record.lastAddress?.address !== address) record.lastAddress = addressUse(record, address, frame);
  record.lastAddress.lastFrame = frame;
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
