import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import { addToGroup, groupBy } from "../store/group-by.ts";
import { NumberList } from "../store/number-list.ts";
import { Device } from "./device.ts";
import { GreenPowerDevices } from "./green-power.ts";
import { Network } from "./network.ts";

/** The devices of a capture. */
export class Devices {
  readonly greenPower = new GreenPowerDevices();
  /** The MAC acks of frames that were not heard, and their sequence numbers. */
  readonly strayAcks = { frames: new NumberList(), sequences: new NumberList() };
  /** By node id, and so with gaps. */
  readonly #byId: (Device | undefined)[] = [];
  readonly #byIeee = new Map<string, Device[]>();
  /** By first PAN id. */
  readonly #networks = new Map<number, Network>();
  readonly #capture: Capture;
  /** For each PAN id, how many more of its beacons were Zigbee's than were not. */
  readonly #beaconLead = new Map<number, number>();

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  /** Makes the device when the node is new. */
  of(node: Node): Device {
    while (this.#byId.length <= node.id) this.#byId.push(undefined);
    return this.#byId[node.id] ?? this.#add(node);
  }

  #add(node: Node): Device {
    const device = new Device(node, this.networkOn(node.pan));
    this.#byId[node.id] = device;
    if (node.ieee !== undefined) addToGroup(this.#byIeee, node.ieee, device);
    return device;
  }

  /** Makes the network when the PAN id is new. */
  networkOn(pan: number): Network {
    const id = this.#capture.knowledge.nodes.firstPanId(pan);
    let network = this.#networks.get(id);
    if (network === undefined) {
      network = new Network(id);
      this.#networks.set(id, network);
    }
    return network;
  }

  /** `Kitchen lamp (0x1a2b)`, with the address that it had at that frame. */
  labelAt(node: Node, frame: number): string {
    return this.#capture.labelOf(node, this.of(node).addressAt(frame));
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
    return this.#byIeee
      .get(ieee)
      ?.filter(({ isMember }) => isMember)
      .sort((a, b) => b.lastFrame - a.lastFrame)[0];
  }

  /** Those that are more than an address in a damaged frame or a foreign beacon. */
  get proven(): Device[] {
    return this.#byId.filter((device): device is Device => device?.isMember === true);
  }

  /** The proven devices of each network. */
  get byNetwork(): Map<Network, Device[]> {
    return groupBy(this.proven, ({ network }) => network);
  }

  countBeacon(pan: number, isZigbee: boolean): void {
    this.#beaconLead.set(pan, (this.#beaconLead.get(pan) ?? 0) + (isZigbee ? 1 : -1));
  }

  /**
   * Whether a PAN carries 802.15.4 that is not Zigbee. One odd beacon proves nothing: a JN516x garbles those that list
   * a pending address.
   */
  isForeign(pan: number): boolean {
    const otherBeacons = -(this.#beaconLead.get(pan) ?? 0);
    const hasOtherBeacons = otherBeacons > 1 && otherBeacons > this.networkOn(pan).nwkFrames;
    return this.#capture.knowledge.networks.isForeign(pan) || hasOtherBeacons;
  }
}

/** The share of these devices' secured frames that their counters show were not heard, from 0 to 1. */
export function missedShare(devices: readonly Device[]): number {
  const missed = devices.reduce((sum, { frameSkips }) => sum + frameSkips.missed, 0);
  return missed === 0 ? 0 : missed / devices.reduce((sum, { frameSkips }) => sum + frameSkips.heard, missed);
}
