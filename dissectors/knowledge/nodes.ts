import { firstWhere } from "../binary-search.ts";
import type { Listing } from "./listed-device.ts";

/** What a device says that it is, in its Basic cluster and its node descriptor. */
interface Identity {
  model: string | undefined;
  manufacturerName: string | undefined;
  manufacturerCode: number | undefined;
}

/** A device on one PAN. It stays the same object when the device takes another short address. */
export class Node {
  /** Small, and unique in the capture. */
  readonly id: number;
  /** The first id of its PAN. */
  readonly pan: number;
  /** The latest short address. */
  address: number;
  ieee: string | undefined = undefined;
  /** Set while only a list of devices vouches for `ieee`: which one. */
  ieeeOrigin: string | undefined = undefined;
  readonly heard: Identity = { model: undefined, manufacturerName: undefined, manufacturerCode: undefined };
  /** What lists of devices say of it. What was heard wins. */
  listing: Listing | undefined = undefined;
  /** The multipliers and divisors that it gave, by `factorKey`. */
  readonly factors = new Map<number, number>();
  /** The first frame to show its IEEE address. */
  identifiedAt = Number.POSITIVE_INFINITY;
  /** For each short address that an association gave it, the first frame to do so. */
  readonly associations = new Map<number, number>();
  /** The last frame to show that it holds `address`. */
  addressedAt = 0;

  constructor(id: number, pan: number, address: number) {
    this.id = id;
    this.pan = pan;
    this.address = address;
  }

  get model(): string | undefined {
    return this.heard.model ?? this.listing?.model;
  }

  get manufacturerName(): string | undefined {
    return this.heard.manufacturerName ?? this.listing?.manufacturerName;
  }

  get manufacturerCode(): number | undefined {
    return this.heard.manufacturerCode ?? this.listing?.manufacturerCode;
  }

  /** A multiplier, divisor or unit: as it gave it, or else as its gateway last read it. */
  factor(endpoint: number, cluster: number, attribute: number): number | undefined {
    return (
      this.factors.get(factorKey(endpoint, cluster, attribute)) ??
      this.listing?.values?.find(
        (value) => value.attribute === attribute && value.cluster === cluster && value.endpoint === endpoint,
      )?.raw
    );
  }
}

export const factorKey = (endpoint: number, cluster: number, attribute: number): number =>
  (endpoint * 0x10000 + cluster) * 0x10000 + attribute;

/** Which node has a short address, from a frame on. The first also covers all frames before it. */
interface Assignment {
  since: number;
  node: Node;
}

class Pan {
  readonly firstId: number;
  readonly assignments = new Map<number, Assignment[]>();
  readonly byIeee = new Map<string, Node>();

  constructor(firstId: number) {
    this.firstId = firstId;
  }
}

/** Fifty times the largest networks, so that only noise taken for addresses comes near it. */
export const MAX_NODES = 200_000;

/** The address table: which node had which short address at each frame. */
export class Nodes {
  /** Rises when a device's identity changes, or something is learnt that changes how its frames read. */
  revision = 0;
  /** Whether an address has been passed over because `MAX_NODES` were held. */
  overflowed = false;
  readonly #pans = new Map<number, Pan>();
  /** From tables that do not say which PAN they are for. */
  readonly #hints = new Map<number, string>();
  /** The PAN id on which each IEEE address last turned up. */
  readonly #homes = new Map<string, number>();
  #made = 0;
  #lastPanId = -1;
  #lastPan = new Pan(-1);

  /** Makes the node when the address is new. */
  at(panId: number, address: number, frame: number): Node | undefined {
    const assignments = this.#assignmentsOf(panId, address);
    return assignments?.[assignments.length === 1 ? 0 : indexAt(assignments, frame)].node;
  }

  /** Every node that holds or held a short address. */
  get all(): Node[] {
    const assignments = [...this.#pans.values()].flatMap((pan) => [...pan.assignments.values()].flat());
    return [...new Set(assignments.map(({ node }) => node))];
  }

  /** The id that a network had first, which is the one that its nodes carry. */
  firstPanId(panId: number): number {
    return this.#pans.get(panId)?.firstId ?? panId;
  }

  withIeee(panId: number, ieee: string): Node | undefined {
    return this.#pans.get(panId)?.byIeee.get(ieee);
  }

  /** How many nodes have been made. */
  get count(): number {
    return this.#made;
  }

  /** By each PAN's first id: its nodes, with every short address that each has held. */
  byPan(): Map<number, Map<Node, number[]>> {
    const pans = new Map<number, Map<Node, number[]>>();
    for (const pan of new Set(this.#pans.values())) {
      const held = new Map<Node, number[]>();
      for (const [address, assignments] of pan.assignments)
        for (const { node } of assignments) held.set(node, [...(held.get(node) ?? []), address]);
      pans.set(pan.firstId, held);
    }
    return pans;
  }

  /** A list of devices gives a node's IEEE address. It holds until a frame says otherwise. False if another has it. */
  assume(node: Node, ieee: string, origin: string): boolean {
    if (node.ieee === ieee) return true;
    const { byIeee } = this.#pan(node.pan);
    if (byIeee.has(ieee)) return false;
    this.dropAssumption(node);
    node.ieee = ieee;
    node.ieeeOrigin = origin;
    byIeee.set(ieee, node);
    this.revision++;
    return true;
  }

  dropAssumption(node: Node | undefined): void {
    if (node?.ieee === undefined || node.ieeeOrigin === undefined) return;
    this.#pan(node.pan).byIeee.delete(node.ieee);
    node.ieee = node.ieeeOrigin = undefined;
    this.revision++;
  }

  /** The PAN of a frame that this radio sent, when the PAN id in it may be damaged. */
  homePan(panId: number, ieee: string): number {
    return this.withIeee(panId, ieee) ? panId : (this.#homes.get(ieee) ?? panId);
  }

  /**
   * A radio that turns up under its old short address on a PAN id that nobody has used has taken its network there: a
   * device that joins another network draws a new address. This follows a change of PAN id with no key.
   */
  followRadio(panId: number, address: number, ieee: string): void {
    if (this.#pan(panId).byIeee.size > 0) return;
    const home = this.#homes.get(ieee);
    if (home !== undefined && this.withIeee(home, ieee)?.address === address) this.renumberPan(home, panId);
  }

  /** A frame shows that these two addresses are one device's. */
  link(panId: number, address: number, ieee: string, frame: number): Node | undefined {
    const assignments = this.#assignmentsOf(panId, address);
    if (assignments === undefined) return undefined;
    const index = assignments.length === 1 ? 0 : indexAt(assignments, frame);
    let { node } = assignments[index];
    if (node.ieeeOrigin !== undefined) this.dropAssumption(node);
    if (node.ieee !== ieee) {
      const wasAnonymous = node.ieee === undefined;
      node = this.#identify(panId, address, ieee, wasAnonymous ? node : undefined);
      if (wasAnonymous) assignments[index].node = node;
      else assignments.splice(frame < assignments[index].since ? index : index + 1, 0, { since: frame, node });
    }
    if (frame < node.identifiedAt) node.identifiedAt = frame;
    if (frame >= node.addressedAt) {
      node.addressedAt = frame;
      node.address = address;
    }
    return node;
  }

  /** A table says so, which may be stale: it counts only where the air has shown nothing. */
  suggest(panId: number | undefined, address: number, ieee: string, frame = 0): void {
    if (panId === undefined) {
      this.#hints.set(address, ieee);
      for (const [id, pan] of this.#pans) if (pan.assignments.has(address)) this.suggest(id, address, ieee);
      return;
    }
    const assignment = this.#assignmentsOf(panId, address)?.[0];
    this.dropAssumption(assignment?.node);
    if (assignment === undefined || assignment.node.ieee !== undefined) return;
    assignment.node = this.#identify(panId, address, ieee, assignment.node);
    assignment.node.identifiedAt = Math.min(assignment.node.identifiedAt, frame);
  }

  /** A network takes a new PAN id, and its devices stay who they were. */
  renumberPan(from: number, to: number): void {
    const pan = this.#pan(from);
    const heardAlready = this.#pans.get(to);
    if (heardAlready === pan) return;
    for (const node of heardAlready?.byIeee.values() ?? []) this.dropAssumption(node);
    this.#pans.set(to, pan);
    this.#lastPanId = -1;
    this.revision++;
    if (heardAlready === undefined) return;
    // A key that comes late reveals the later moves first.
    for (const [id, other] of this.#pans) if (other === heardAlready) this.#pans.set(id, pan);
    for (const [address, assignments] of heardAlready.assignments) {
      for (const { since, node } of assignments) {
        if (node.ieee !== undefined) this.link(from, address, node.ieee, since || node.identifiedAt);
      }
    }
    for (const [ieee, node] of heardAlready.byIeee) {
      const kept = this.link(from, node.address, ieee, node.addressedAt);
      if (kept) inherit(kept, node);
    }
  }

  #identify(panId: number, address: number, ieee: string, anonymous: Node | undefined): Node {
    const { byIeee, firstId } = this.#pan(panId);
    this.dropAssumption(byIeee.get(ieee));
    const known = byIeee.get(ieee);
    if (anonymous || !known) this.revision++;
    if (known === undefined) {
      const node = anonymous ?? new Node(this.#made++, firstId, address);
      node.ieee = ieee;
      byIeee.set(ieee, node);
      this.#homes.set(ieee, panId);
      return node;
    }
    if (anonymous) inherit(known, anonymous);
    return known;
  }

  #assignmentsOf(panId: number, address: number): Assignment[] | undefined {
    const pan = this.#pan(panId);
    let assignments = pan.assignments.get(address);
    if (assignments === undefined) {
      this.overflowed = this.#made >= MAX_NODES;
      if (this.overflowed) return undefined;
      assignments = [{ since: 0, node: new Node(this.#made++, pan.firstId, address) }];
      pan.assignments.set(address, assignments);
      const hint = this.#hints.get(address);
      if (hint !== undefined) this.suggest(panId, address, hint);
    }
    return assignments;
  }

  #pan(id: number): Pan {
    if (id !== this.#lastPanId) {
      this.#lastPan = this.#pans.get(id) ?? new Pan(id);
      this.#lastPanId = id;
      this.#pans.set(id, this.#lastPan);
    }
    return this.#lastPan;
  }
}

/** Two nodes have turned out to be one device. */
function inherit(kept: Node, other: Node): void {
  kept.heard.model ??= other.heard.model;
  kept.heard.manufacturerName ??= other.heard.manufacturerName;
  kept.heard.manufacturerCode ??= other.heard.manufacturerCode;
  for (const [address, frame] of other.associations)
    if (!kept.associations.has(address)) kept.associations.set(address, frame);
  for (const [key, factor] of other.factors) kept.factors.set(key, factor);
}

function indexAt(assignments: Assignment[], frame: number): number {
  return firstWhere(1, assignments.length, (index) => assignments[index].since > frame) - 1;
}
