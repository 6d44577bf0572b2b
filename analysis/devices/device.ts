import { Capability, COORDINATOR } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { firstAbove, nextAfter } from "../store/table.ts";
import { AttributeValues } from "./attribute-values.ts";
import { CounterSkips } from "./counter-skips.ts";
import type { HardFrame, Hop } from "./hop.ts";
import { Inventory } from "./inventory.ts";
import type { Network } from "./network.ts";
import { Timeline } from "./timeline.ts";

export type Role = "coordinator" | "router" | "end-device";

/** The first and last frames that a device sent from one short address. */
export interface AddressUse {
  address: number;
  firstFrame: number;
  lastFrame: number;
}

/** Without an FCS or a MIC to vouch for them, this many frames must name an address before it counts as a device. */
export const PROOF_FRAMES = 3;
/** The sniffer misses polls, so a child counts as always listening only if nearly all that it takes comes without one. */
const TELLING_DELIVERIES = 5;
const UNPOLLED_SHARE = 0.8;
const WELL_HEARD_MISSED_SHARE = 0.3;
const HEARD_ACK_SHARE = 0.6;

/**
 * All that has been heard of one device; its `node` says which addresses are its. Lists hold frame numbers, in order.
 * Tables that it repeats are kept as frame numbers too, and decoded when asked for.
 */
export class Device {
  readonly node: Node;
  readonly network: Network;
  readonly timeline = new Timeline();
  proof = 0;
  /** The first and last frames that it sent or that were relayed for it; 0 for none. */
  firstFrame = 0;
  lastFrame = 0;
  /** The last frame that shows it alive, which may be a MAC ack. */
  lastHeard = 0;
  /** The short addresses that it sent from, in order. */
  readonly addresses: AddressUse[] = [];
  lastAddress: AddressUse | undefined = undefined;

  /** Frames from its own radio, and the MAC acks that it gave. */
  transmissions = 0;
  acksGiven = 0;
  retries = 0;
  /** The frames to it that took fewer than three tries, and so were acknowledged. */
  easyFramesTo = 0;
  /** Those of `transmissions` that asked for a MAC ack, and so could be retries. */
  unicasts = 0;
  /** Its APS messages to one device, on whichever hop they were heard. */
  unicastMessages = 0;
  /** Of its own radio; and of all that began at it, with retries and relays. */
  bytesOnAir = 0;
  bytesOriginated = 0;
  macSequence = -1;
  /** Jumps in its APS counter, and in the frame counter of its radio. */
  readonly messageSkips = new CounterSkips(2 ** 8);
  readonly frameSkips = new CounterSkips(2 ** 32);
  /** Its data frames that no key opens. */
  readonly undecrypted: number[] = [];
  rssiCount = 0;
  rssiSum = 0;
  rssiMin = Number.POSITIVE_INFINITY;
  rssiMax = Number.NEGATIVE_INFINITY;
  lqiCount = 0;
  lqiSum = 0;
  channel = -1;

  /** The capability byte of its association, rejoin, announcement or node descriptor. */
  capabilities: number | undefined = undefined;
  hasRouted = false;
  hasActedAsChild = false;
  /** Its beacons, and the extended PAN id of the latest. */
  beacons = 0;
  extendedPan: string | undefined = undefined;
  /** The frames that it acknowledged as a child, and those of them that it had not just polled for. */
  deliveries = 0;
  unpolledDeliveries = 0;
  /** Its data requests, without their retries. */
  readonly polls: number[] = [];
  readonly announcements: number[] = [];
  /** Where it left, or was told to. */
  readonly leaves: number[] = [];
  /** Its latest command to its parent that no key opens, and that may be a Leave. */
  possibleLeave = 0;
  /** Where it lost its settings: it left for good, joined afresh, or was reset. */
  readonly resets: number[] = [];
  /** On the steady clock; undefined while it is on the network. */
  leftAt: number | undefined = undefined;
  /** The frame of its latest association or leave. */
  freshFrom = 0;
  /** The first frame that brought it a key with no NWK security, as only a joiner is sent. */
  firstKeyFrame = 0;

  readonly hops = new Map<Device, Hop>();
  lastHop: Hop | undefined = undefined;
  /** The unicast frame that it is trying to send, and the latest try of that. */
  readonly sending: HardFrame = { frame: 0, serial: 0, tries: 0, acks: 0, isAcked: false };
  lastTry = 0;
  /** Every Link Status that it sent, whether or not a key opens it. */
  readonly linkStatuses: number[] = [];
  /** The frames of its latest Link Status that can be read. */
  linkStatusFrames: number[] = [];
  readonly routeRequests: number[] = [];
  routeRecordFrame = 0;
  /** The latest Neighbour Table Response for each start index. */
  readonly neighbourTableFrames = new Map<number, number>();

  /** Of the last frame that it secured: the key's sequence number, and the steady clock. */
  keySequence = -1;
  securedAt = 0;
  securedFrame = 0;

  readonly values = new AttributeValues();
  readonly inventory = new Inventory();

  constructor(node: Node, network: Network) {
    this.node = node;
    this.network = network;
  }

  /** A device that leaves or associates has been reset. */
  beginAfresh(frame: number): void {
    this.freshFrom = frame;
    this.inventory.forgetMemberships();
  }

  get parent(): Node | undefined {
    return this.timeline.parents.latest;
  }

  setParent(node: Node, frame: number): void {
    this.timeline.parents.set(node, frame);
  }

  /** The short address that it sent from at a frame, or was about to. */
  addressAt(frame: number): number {
    return this.timeline.addresses.at(frame) ?? this.node.address;
  }

  /** The sender of a foreign beacon is heard under the network's PAN id, but is no part of it. */
  get isMember(): boolean {
    const sendsOnlyBeacons = this.beacons > 0 && this.beacons === this.transmissions && this.acksGiven === 0;
    return this.proof >= PROOF_FRAMES && !(sendsOnlyBeacons && this.network.isForeign(this.extendedPan));
  }

  get role(): Role | undefined {
    if (this.node.address === COORDINATOR) return "coordinator";
    if (this.hasRouted) return "router";
    if (this.capabilities !== undefined) return this.capabilities & Capability.router ? "router" : "end-device";
    return this.hasActedAsChild ? "end-device" : undefined;
  }

  /** Whether its receiver is off between polls. */
  get sleepy(): boolean | undefined {
    const { role } = this;
    if (role !== "end-device") return role && false;
    if (this.capabilities !== undefined) return (this.capabilities & Capability.receiverOnWhenIdle) === 0;
    // One that is always listening may poll too, to keep its place with its parent.
    const listens =
      this.deliveries >= TELLING_DELIVERIES && this.unpolledDeliveries >= UNPOLLED_SHARE * this.deliveries;
    return listens ? false : this.polls.length > 0 || undefined;
  }

  /** Whether a reply of its would be heard. Its broadcasts do not show that: every router repeats them. */
  get isInEarshot(): boolean {
    return this.transmissions + this.acksGiven + this.unicastMessages > 0;
  }

  /** Whether the sniffer hears nearly all that it sends. */
  get isWellHeard(): boolean {
    const { missed, heard } = this.frameSkips;
    return this.isInEarshot && missed <= WELL_HEARD_MISSED_SHARE * (missed + heard);
  }

  /** Whether the sniffer hears most of the acks that it gives. */
  get areAcksHeard(): boolean {
    return this.isWellHeard && this.acksGiven >= HEARD_ACK_SHARE * this.easyFramesTo;
  }

  /** Whether it was told to leave, or said that it would, and has not been heard to come back by this frame. */
  isGoneAt(frame: number): boolean {
    const left = this.leaves[firstAbove(this.leaves, frame) - 1];
    if (left === undefined) return false;
    const back = nextAfter(this.announcements, left);
    return back === undefined ? this.lastHeard < frame : back > frame;
  }
}
