import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { AttributeValues } from "./attribute-values.ts";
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
export const PROOF = 3;

/** What has been heard of one device. Tables that it repeats are kept as frame numbers, and decoded when asked for. */
export class Device {
  readonly node: Node;
  proof = 0;
  /** The first and last frames that it sent or that were relayed for it; 0 for none. */
  firstFrame = 0;
  lastFrame = 0;
  /** The short addresses that it sent from, in order. */
  readonly addresses: AddressUse[] = [];
  lastAddress: AddressUse | undefined = undefined;

  transmissions = 0;
  retries = 0;
  /** Those of `transmissions` that asked for a MAC ack, and so could be retries. */
  unicasts = 0;
  bytesOnAir = 0;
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
  hasPolled = false;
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

  /** The highest NWK frame counter that it has used under `counterKey`, and where. */
  counter = -1;
  counterFrame = 0;
  counterKey = -1;
  /** The frames in a row whose counters lay well below that. */
  lowCounterFrames: number[] | undefined = undefined;

  readonly values = new AttributeValues();
  readonly inventory = new Inventory();

  constructor(node: Node) {
    this.node = node;
  }

  /** A device that leaves or associates has been reset. */
  beginAfresh(frame: number): void {
    this.freshFrom = frame;
    this.counter = -1;
    this.inventory.forgetMemberships();
  }

  get role(): Role | undefined {
    if (this.node.address === 0x0000) return "coordinator";
    if (this.hasRouted) return "router";
    if (this.capabilities !== undefined) return this.capabilities & 0x02 ? "router" : "end-device";
    return this.hasActedAsChild ? "end-device" : undefined;
  }

  /** Whether its receiver is off between polls. */
  get sleepy(): boolean | undefined {
    const { role } = this;
    if (role !== "end-device") return role && false;
    if (this.capabilities !== undefined) return (this.capabilities & 0x08) === 0;
    return this.hasPolled || undefined;
  }
}
