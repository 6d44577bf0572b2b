import type { ClusterDefinition } from "../define.ts";
import { snakeCase } from "../layout/naming.ts";
import type { Command } from "../layout/shape.ts";
import { ABSENT, type Packet } from "../packet.ts";
import { BUILT_IN_CLUSTERS } from "./built-in.ts";
import { type Attribute, Cluster, type ListedCluster, listed } from "./cluster.ts";
import { best, Fit, type Holder, holdersAmong, type Match } from "./fit.ts";
import { GLOBAL_ATTRIBUTES, SENT_BY_HOLDER } from "./general-commands.ts";

const GLOBAL = new Cluster({ id: ABSENT, name: "Global", attributes: GLOBAL_ATTRIBUTES });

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
  readonly #definitions: ListedCluster[];
  readonly #candidates = new Map<number, Candidates>();

  constructor(users: readonly ClusterDefinition[] = []) {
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
    const squash = (text: string): string => snakeCase(text).replaceAll("_", "").replace("color", "colour");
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
    return name ?? (packet && best(names, packet)?.found);
  }

  /** The attributes of this cluster that scale others. */
  factorIds(id: number): Set<number> {
    return this.#candidatesFor(id).factorIds;
  }

  command(packet: Packet, toClient: boolean, id: number): Match<Command> | undefined {
    const candidates = this.#candidatesFor(packet.aps.cluster, packet);
    const holders = candidates.commands.get(keyOf(id, toClient)) ?? findCommand(candidates, id, toClient);
    // Under a manufacturer's code, a command's id says nothing of the standard command with that id.
    return best(holders, packet, Fit.standardUnderCode);
  }

  attribute(packet: Packet, clusterId: number, id: number): Match<Attribute> | undefined {
    const { zcl } = packet;
    const ofClient =
      packet.protocol === "zcl" && !zcl.clusterSpecific && SENT_BY_HOLDER.has(zcl.command) !== zcl.toClient;
    const candidates = this.#candidatesFor(clusterId, packet);
    const holders = candidates.attributes.get(keyOf(id, ofClient)) ?? findAttribute(candidates, id, ofClient);
    const match = best(holders, packet);
    if (match !== undefined) return match;
    const found = GLOBAL.attribute(id, false);
    return found && { found, guessedVendor: undefined };
  }

  #candidatesFor(id: number, packet?: Packet): Candidates {
    const candidates = this.#candidates.get(id) ?? this.#load(id);
    return (packet && candidates.onProfile?.get(packet.aps.profile)) ?? candidates;
  }

  #load(id: number): Candidates {
    const all = this.#definitions.filter((definition) => definition.id === id).map(({ load }) => new Cluster(load()));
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

/** Vendors are loose with the direction bit. */
function findCommand({ clusters, commands }: Candidates, id: number, toClient: boolean): Holder<Command>[] {
  const holders = holdersAmong(
    clusters,
    (cluster) => cluster.command(id, toClient) ?? (cluster.definition.vendor && cluster.command(id, !toClient)),
  );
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
