import { Capability, COORDINATOR } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { firstAbove, nextAfter } from "../store/table.ts";
import { AttributeValues } from "./attribute-values.ts";
import { CounterSkips } from "./counter-skips.ts";
import { Inventory } from "./inventory.ts";

export type Role = "coordinator" | "router" | "end-device";

/** The unicast frames heard on one hop, in one direction. */
export interface HopCounts {
  to: Device;
  frames: number;
  retries: number;
  lastFrame: number;
}

/** The first and last frames that a device sent from one short address. */
export interface AddressUse {
  address: number;
  firstFrame: number;
  lastFrame: number;
}

/** Without an FCS or a MIC to vouch for them, this many frames must name an address before it counts as a device. */
export const PROOF_FRAMES = 3;

/**
 * All that has been heard of one device; its `node` says which addresses are its. Lists hold frame numbers, in order.
 * Tables that it repeats are kept as frame numbers too, and decoded when asked for.
 */
export class Device {
  readonly node: Node;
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
  parent: Node | undefined = undefined;
  /** Its data requests, without their retries. */
  readonly polls: number[] = [];
  readonly announcements: number[] = [];
  /** Where it left, or was told to. */
  readonly leaves: number[] = [];
  /** Where it lost its settings: it left for good, joined afresh, or was reset. */
  readonly resets: number[] = [];
  /** On the steady clock; undefined while it is on the network. */
  leftAt: number | undefined = undefined;
  /** The frame of its latest association or leave. */
  freshFrom = 0;

  readonly hops = new Map<Device, HopCounts>();
  lastHop: HopCounts | undefined = undefined;
  /** The frames of its latest Link Status. */
  linkStatusFrames: number[] = [];
  routeRecordFrame = 0;
  /** The latest Neighbour Table Response for each start index. */
  readonly neighbourTableFrames = new Map<number, number>();

  /** Of the last frame that it secured: the key's sequence number, and the steady clock. */
  keySequence = -1;
  securedAt = 0;
  securedFrame = 0;

  readonly values = new AttributeValues();
  readonly inventory = new Inventory();

  constructor(node: Node) {
    this.node = node;
  }

  /** A device that leaves or associates has been reset. */
  beginAfresh(frame: number): void {
    this.freshFrom = frame;
    this.inventory.forgetMemberships();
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
    return this.polls.length > 0 || undefined;
  }

  /** Whether a reply of its would be heard. Its broadcasts do not show that: every router repeats them. */
  get isInEarshot(): boolean {
    return this.transmissions + this.acksGiven + this.unicastMessages > 0;
  }

  /** Whether it was told to leave, or said that it would, and has not been heard to come back by this frame. */
  isGoneAt(frame: number): boolean {
    const left = this.leaves[firstAbove(this.leaves, frame) - 1];
    if (left === undefined) return false;
    const back = nextAfter(this.announcements, left);
    return back === undefined ? this.lastHeard < frame : back > frame;
  }
}
