import type { ClusterDefinition } from "../define.ts";
import { ClusterId } from "../ids.ts";
import { snakeCase } from "../layout/naming.ts";
import type { Command, Origin } from "../layout/shape.ts";
import { ABSENT, type Packet } from "../packet.ts";
import { BUILT_IN_CLUSTERS } from "./built-in.ts";
import { Catalogue } from "./catalogue.ts";
import { type Attribute, Cluster, type ListedCluster, listed } from "./cluster.ts";
import { best, Fit, type Holder, holdersAmong, type Match } from "./fit.ts";
import { GLOBAL_ATTRIBUTES, SENT_BY_HOLDER } from "./general-commands.ts";

const GLOBAL = new Cluster({ id: ABSENT, name: "Global", attributes: GLOBAL_ATTRIBUTES });

/** A cluster's name without its case, spaces and punctuation. */
export const squash = (text: string): string => snakeCase(text).replaceAll("_", "").replace("color", "colour");

/** The definitions of one cluster id. */
interface Candidates {
  clusters: Cluster[];
  /** Set when it is the same whoever sends the frame. */
  name: string | undefined;
  names: Holder<string>[];
  /** By twice the id, plus one for the client's side. Each is worked out when it is first met. */
  commands: Map<number, Holder<Command>[]>;
  attributes: Map<number, Holder<Attribute>[]>;
  factorIds: Set<number>;
  /** For private profiles on which the id means something else. */
  onProfile: Map<number, Candidates> | undefined;
}

/** Every cluster definition in force, and the choice among those that share an id. */
export class Definitions {
  readonly catalogue: Catalogue;
  readonly #users: readonly ClusterDefinition[];
  readonly #definitions: ListedCluster[];
  readonly #candidates = new Map<number, Candidates>();

  constructor(users: readonly ClusterDefinition[] = [], catalogue = new Catalogue()) {
    this.catalogue = catalogue;
    this.#users = users;
    this.#definitions = [...users.map(listed), ...BUILT_IN_CLUSTERS];
  }

  get clusters(): Cluster[] {
    const ids = [...new Set(this.#definitions.map(({ id }) => id))].sort((a, b) => a - b);
    return [...ids.flatMap((id) => this.withId(id)), GLOBAL];
  }

  withId(id: number): Cluster[] {
    const { clusters, onProfile } = this.#candidatesFor(id);
    return [...new Set([...clusters, ...[...(onProfile?.values() ?? [])].flatMap((other) => other.clusters)])];
  }

  /** Case, spaces and punctuation do not count. */
  named(name: string): Cluster[] {
    const wanted = squash(name);
    if (wanted === squash(GLOBAL.definition.name)) return [GLOBAL];
    const ids = new Set(
      this.#definitions.filter((definition) => squash(definition.name) === wanted).map(({ id }) => id),
    );
    return [...ids].flatMap((id) => this.withId(id)).filter(({ definition }) => squash(definition.name) === wanted);
  }

  get names(): string[] {
    return [...new Set(this.#definitions.map(({ name }) => name))];
  }

  /** A private cluster has a name only in a frame that shows whose it is. */
  clusterName(id: number, packet?: Packet): string | undefined {
    const { name, names } = this.#candidatesFor(id, packet);
    if (name !== undefined || packet === undefined) return name;
    const match = best(names, packet);
    if (match !== undefined && match.guessedVendor === undefined) return match.found;
    return this.#orCatalogue(match, packet, id, ({ definition }) => definition.name)?.found;
  }

  /** The attributes of this cluster that scale others. */
  factorIds(id: number): Set<number> {
    return this.#candidatesFor(id).factorIds;
  }

  command(packet: Packet, toClient: boolean, id: number): Match<Command> | undefined {
    const candidates = this.#candidatesFor(packet.aps.cluster, packet);
    const holders = candidates.commands.get(keyOf(id, toClient)) ?? findCommand(candidates, id, toClient);
    // Under a manufacturer's code, a command's id says nothing of the standard command with that id.
    const match = best(holders, packet, Fit.standardUnderCode);
    if (match !== undefined && match.guessedVendor === undefined) return match;
    return this.#orCatalogue(match, packet, packet.aps.cluster, (cluster) => commandOf(cluster, id, toClient));
  }

  attribute(packet: Packet, clusterId: number, id: number): Match<Attribute> | undefined {
    const { zcl } = packet;
    const ofClient =
      packet.protocol === "zcl" && !zcl.clusterSpecific && SENT_BY_HOLDER.has(zcl.command) !== zcl.toClient;
    const candidates = this.#candidatesFor(clusterId, packet);
    const holders = candidates.attributes.get(keyOf(id, ofClient)) ?? findAttribute(candidates, id, ofClient);
    const match = best(holders, packet);
    if (match !== undefined && isFirm(match, packet, clusterId)) return match;
    const found = match === undefined ? GLOBAL.attribute(id, false) : undefined;
    if (found !== undefined) return { found, guessedVendor: undefined };
    return this.#orCatalogue(match, packet, clusterId, (cluster) => cluster.attribute(id, false));
  }

  /** The catalogue speaks where our own definitions have nothing, or only a `weak` match. */
  #orCatalogue<T>(
    weak: Match<T> | undefined,
    packet: Packet,
    clusterId: number,
    look: (cluster: Cluster) => T | undefined,
  ): Match<T> | undefined {
    for (const { cluster, vendor } of this.catalogue.suitedTo(packet, clusterId)) {
      const found = look(cluster);
      if (found === undefined) continue;
      // Our guess stands, and is a guess no more, when the product turns out to be that vendor's.
      const isConfirmed = weak?.guessedVendor !== undefined && squash(vendor).includes(squash(weak.guessedVendor));
      return { found: isConfirmed ? weak.found : found, guessedVendor: undefined };
    }
    return weak;
  }

  #originOf(definition: ClusterDefinition): Origin | undefined {
    if (this.#users.includes(definition)) return { text: "your own dissector", isCatalogue: false };
    return definition.vendor && { text: `zigscope's definitions for ${definition.vendor.name}`, isCatalogue: false };
  }

  #candidatesFor(id: number, packet?: Packet): Candidates {
    const candidates = this.#candidates.get(id) ?? this.#load(id);
    return (packet && candidates.onProfile?.get(packet.aps.profile)) ?? candidates;
  }

  #load(id: number): Candidates {
    const all = this.#definitions
      .filter((definition) => definition.id === id)
      .map(({ load }) => load())
      .map((definition) => new Cluster(definition, this.#originOf(definition)));
    const profilesOf = ({ definition }: Cluster): number[] => definition.vendor?.profiles ?? [];
    const candidates = candidatesAmong(all.filter((cluster) => profilesOf(cluster).length === 0));
    for (const profile of all.flatMap(profilesOf)) {
      candidates.onProfile ??= new Map();
      candidates.onProfile.set(
        profile,
        candidatesAmong(all.filter((cluster) => profilesOf(cluster).includes(profile))),
      );
    }
    this.#candidates.set(id, candidates);
    return candidates;
  }
}

const keyOf = (id: number, ofClient: boolean): number => 2 * id + (ofClient ? 1 : 0);

/** Not a guess, not a mere number, and not the standard's attribute in a frame with a manufacturer's code. */
function isFirm({ found, guessedVendor }: Match<Attribute>, { protocol, zcl }: Packet, clusterId: number): boolean {
  if (guessedVendor !== undefined || found.isPlaceholder) return false;
  const isUnderCode = protocol === "zcl" && zcl.manufacturer !== ABSENT && clusterId < ClusterId.firstPrivate;
  return found.origin !== undefined || !isUnderCode;
}

/** Vendors are loose with the direction bit. */
const commandOf = (cluster: Cluster, id: number, toClient: boolean): Command | undefined =>
  cluster.command(id, toClient) ?? (cluster.definition.vendor && cluster.command(id, !toClient));

function findCommand({ clusters, commands }: Candidates, id: number, toClient: boolean): Holder<Command>[] {
  const holders = holdersAmong(clusters, (cluster) => commandOf(cluster, id, toClient));
  commands.set(keyOf(id, toClient), holders);
  return holders;
}

/** In the other side's table too, since devices get the direction bit wrong. */
function findAttribute({ clusters, attributes }: Candidates, id: number, ofClient: boolean): Holder<Attribute>[] {
  const holders = holdersAmong(
    clusters,
    (cluster) => cluster.attribute(id, ofClient) ?? cluster.attribute(id, !ofClient),
  );
  attributes.set(keyOf(id, ofClient), holders);
  return holders;
}

function candidatesAmong(clusters: Cluster[]): Candidates {
  const definitions = clusters.map(({ definition }) => definition);
  const factors = definitions.flatMap(({ attributes = {} }) =>
    Object.values(attributes).flatMap(({ factors }) => factors ?? []),
  );
  const factorIds = factors.flatMap(({ multiplier, divisor, exponent, unit }) => [
    multiplier,
    divisor,
    exponent,
    unit?.attribute,
  ]);
  return {
    clusters,
    name: definitions.find(({ vendor }) => !vendor?.codes && !vendor?.models)?.name,
    names: holdersAmong(clusters, (cluster) => cluster.definition.name),
    commands: new Map(),
    attributes: new Map(),
    factorIds: new Set(factorIds.filter((id) => id !== undefined)),
    onProfile: undefined,
  };
}
