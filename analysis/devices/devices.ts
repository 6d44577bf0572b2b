import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import { Device, PROOF_FRAMES } from "./device.ts";

/** The devices of a capture. */
export class Devices {
  /** By node id, and so with gaps. */
  readonly #byId: (Device | undefined)[] = [];
  readonly #capture: Capture;
  /** For each PAN id, how many more of its beacons were Zigbee's than were not. */
  readonly #beaconLead = new Map<number, number>();

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  /** Makes the device when the node is new. */
  of(node: Node): Device {
    while (this.#byId.length <= node.id) this.#byId.push(undefined);
    this.#byId[node.id] ??= new Device(node);
    return this.#byId[node.id] as Device;
  }

  at(packet: Packet, address: number): Device | undefined {
    const node = packet.node(address);
    return node && this.of(node);
  }

  /** For an id that a message holds. */
  withId(id: number): Device {
    return this.#byId[id] as Device;
  }

  /** On whichever PAN it was heard last. */
  withIeee(ieee: string): Device | undefined {
    return this.proven.filter(({ node }) => node.ieee === ieee).sort((a, b) => b.lastFrame - a.lastFrame)[0];
  }

  /** Those that are more than an address in a damaged frame. */
  get proven(): Device[] {
    return this.#byId.filter((device): device is Device => device !== undefined && device.proof >= PROOF_FRAMES);
  }

  /** The share of secured frames that their senders' counters show were not heard, from 0 to 1. */
  get missedShare(): number {
    const counters = this.#byId.flatMap((device) => device?.frameSkips ?? []);
    const missed = counters.reduce((sum, skips) => sum + skips.missed, 0);
    return missed === 0 ? 0 : missed / counters.reduce((sum, skips) => sum + skips.heard, missed);
  }

  countBeacon(pan: number, isZigbee: boolean): void {
    this.#beaconLead.set(pan, (this.#beaconLead.get(pan) ?? 0) + (isZigbee ? 1 : -1));
  }

  /**
   * Whether a PAN carries 802.15.4 that is not Zigbee. One odd beacon proves nothing: a JN516x garbles those that list
   * a pending address.
   */
  isForeign(pan: number): boolean {
    return this.#capture.knowledge.networks.isForeign(pan) || (this.#beaconLead.get(pan) ?? 0) < -1;
  }
}
