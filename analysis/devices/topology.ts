// Who talks through whom, from the hops heard and from what routers say of their neighbours.

import { COORDINATOR } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import type { Device, Role } from "./device.ts";
import type { Devices } from "./devices.ts";
import { numbersOf } from "./inventory.ts";

export type LinkQuality = "good" | "fair" | "poor" | "unknown";

/** Two devices in reach of each other. */
export class Link {
  readonly ends: [Node, Node];
  /** Unicast frames heard, in both directions. */
  frames = 0;
  retries = 0;
  /** The worst that either end gives in its Link Status, from 1 to 7. */
  cost: number | undefined = undefined;
  /** The worst in either end's neighbour table. */
  lqi: number | undefined = undefined;
  /** Whether a route record names this hop. */
  isOnRoute = false;

  constructor(a: Node, b: Node) {
    this.ends = [a, b];
  }

  otherEnd(node: Node): Node {
    return this.ends[this.ends[0] === node ? 1 : 0];
  }

  /** The worse of what its ends say and what its retries show. */
  get quality(): LinkQuality {
    const { frames, retries, cost, lqi } = this;
    const grade = (value: number, fair: number, poor: number): number =>
      1 + Number(value >= fair) + Number(value >= poor);
    const told = cost !== undefined ? grade(cost, 3, 5) : lqi !== undefined ? grade(255 - lqi, 135, 195) : 0;
    const shown = frames >= 10 ? grade(retries / frames, 0.15, 0.35) : 0;
    return (["unknown", "good", "fair", "poor"] as const)[Math.max(told, shown)];
  }
}

const ROLES: (Role | undefined)[] = ["coordinator", "router", "end-device"];
const CHILD = 1;

interface TopologyInputs {
  readonly capture: Capture;
  readonly devices: Devices;
}

export class Topology {
  /** The devices heard, and those that only their neighbours mention. */
  readonly devices: Device[];
  readonly #inputs: TopologyInputs;
  readonly #links = new Map<Node, Map<Node, Link>>();
  readonly #listed = new Map<Node, { role: Role | undefined; parent: Node | undefined }>();
  #uplinks: Map<Node, Node> | undefined;

  constructor(inputs: TopologyInputs) {
    this.#inputs = inputs;
    const { devices } = inputs;
    const proven = new Set(devices.proven.filter(({ node }) => !devices.isForeign(node.pan)));
    for (const device of proven) {
      for (const [to, { frames, retries }] of device.hops) {
        const link = proven.has(to) ? this.#link(device.node, to.node) : undefined;
        if (link === undefined) continue;
        link.frames += frames;
        link.retries += retries;
      }
      this.#readLinkStatus(device);
      this.#readNeighbourTable(device);
      this.#readRouteRecord(device);
    }
    for (const { node, parent } of proven) if (parent && this.roleOf(node) === "end-device") this.#link(node, parent);
    const all = new Set([...proven, ...[...this.#links.keys()].map((node) => devices.of(node))]);
    this.devices = [...all].sort(
      (a, b) => a.node.pan - b.node.pan || a.node.address - b.node.address || a.node.id - b.node.id,
    );
  }

  get links(): Link[] {
    return [...new Set([...this.#links.values()].flatMap((links) => [...links.values()]))];
  }

  linksOf(node: Node): Link[] {
    return [...(this.#links.get(node)?.values() ?? [])];
  }

  roleOf(node: Node): Role | undefined {
    return this.#inputs.devices.of(node).role ?? this.#listed.get(node)?.role;
  }

  parentOf(node: Node): Node | undefined {
    return this.#inputs.devices.of(node).parent ?? this.#listed.get(node)?.parent;
  }

  /** The next device on its likeliest way to the coordinator. */
  uplinkOf(node: Node): Node | undefined {
    this.#uplinks ??= this.#spanningTrees();
    return this.#uplinks.get(node);
  }

  /** Shortest paths from each coordinator, on which a hop seen in use counts as shorter than one merely possible. */
  #spanningTrees(): Map<Node, Node> {
    const uplinks = new Map<Node, Node>();
    const distances = new Map<Node, number>();
    const rank = ({ node }: Device): number =>
      node.address === COORDINATOR ? 0 : this.roleOf(node) === "router" ? 1 : 2;
    for (const { node: root } of [...this.devices].sort((a, b) => rank(a) - rank(b))) {
      if (distances.has(root)) continue;
      distances.set(root, 0);
      // Adding to a Set while it is iterated makes it a queue.
      const queue = new Set([root]);
      for (const node of queue) {
        queue.delete(node);
        if (node !== root && this.roleOf(node) === "end-device") continue;
        for (const link of this.linksOf(node)) {
          const other = link.otherEnd(node);
          const distance = (distances.get(node) ?? 0) + this.#length(link, other, node);
          if (distance >= (distances.get(other) ?? Number.POSITIVE_INFINITY)) continue;
          distances.set(other, distance);
          uplinks.set(other, node);
          queue.add(other);
        }
      }
    }
    return uplinks;
  }

  #length(link: Link, from: Node, to: Node): number {
    const parent = this.roleOf(from) === "end-device" ? this.parentOf(from) : undefined;
    if (parent) return parent === to ? 1 : Number.POSITIVE_INFINITY;
    const { devices } = this.#inputs;
    const sent = devices.of(from).hops.get(devices.of(to))?.frames ?? 0;
    if (sent > 0) return 1 + 4 * (1 - sent / devices.of(from).unicasts);
    return link.isOnRoute ? 2 : link.frames > 0 ? 5 : 8 + (link.cost ?? 7);
  }

  #link(a: Node | undefined, b: Node | undefined): Link | undefined {
    if (a === undefined || b === undefined || a === b || a.pan !== b.pan) return undefined;
    const link = this.#links.get(a)?.get(b) ?? new Link(a, b);
    for (const end of link.ends)
      this.#links.set(end, (this.#links.get(end) ?? new Map()).set(link.otherEnd(end), link));
    return link;
  }

  #readLinkStatus({ node, linkStatusFrames }: Device): void {
    for (const frame of linkStatusFrames) {
      const packet = this.#inputs.capture.packet(frame);
      for (const record of recordsOf(packet.body(), "links")) {
        const neighbour = packet.node(numberOf(record, "address") ?? ABSENT);
        const link = this.#link(node, neighbour);
        if (link === undefined || neighbour === undefined) continue;
        const costs = numberOf(record, "costs") ?? 0;
        link.cost = Math.max(link.cost ?? 0, costs & 7, (costs >> 4) & 7) || undefined;
        if (!this.#listed.has(neighbour)) this.#listed.set(neighbour, { role: "router", parent: undefined });
      }
    }
  }

  #readNeighbourTable({ node, neighbourTableFrames }: Device): void {
    for (const frame of neighbourTableFrames.values()) {
      const packet = this.#inputs.capture.packet(frame);
      for (const record of recordsOf(packet.body(), "neighbours")) {
        const neighbour = packet.node(numberOf(record, "nwkAddress") ?? ABSENT);
        const [device, lqi] = [numberOf(record, "device"), numberOf(record, "lqi")];
        const link = device === undefined ? undefined : this.#link(node, neighbour);
        if (link === undefined || neighbour === undefined || device === undefined) continue;
        // 0 stands for a neighbour that has not been measured.
        if (lqi) link.lqi = Math.min(link.lqi ?? lqi, lqi);
        const parent = ((device >> 4) & 7) === CHILD ? node : this.#listed.get(neighbour)?.parent;
        this.#listed.set(neighbour, { role: ROLES[device & 3], parent });
      }
    }
  }

  /** A route record grows on its way, so a copy gives the route only as far as the radio that it was sent to. */
  #readRouteRecord({ node, routeRecordFrame }: Device): void {
    if (routeRecordFrame === 0) return;
    const packet = this.#inputs.capture.packet(routeRecordFrame);
    const route = [
      node,
      ...[...numbersOf(packet.body(), "relays"), packet.mac.destination].map((address) => packet.node(address)),
    ];
    for (let hop = 1; hop < route.length; hop++) {
      const link = this.#link(route[hop - 1], route[hop]);
      if (link) link.isOnRoute = true;
    }
  }
}
