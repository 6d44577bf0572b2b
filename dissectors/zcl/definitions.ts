import type { ClusterDefinition } from "../define.ts";
import { snakeCase } from "../layout/naming.ts";
import type { Command } from "../layout/shape.ts";
import { ABSENT, type Packet } from "../packet.ts";
import { BUILT_IN_CLUSTERS } from "./built-in.ts";
import { type Attribute, Cluster, type ListedCluster, listed } from "./cluster.ts";
import { GLOBAL_ATTRIBUTES, SENT_BY_HOLDER } from "./general-commands.ts";

export interface Match<T> {
  found: T;
  /** Set when nothing heard proves that the definition applies: whose it is. */
  guessedVendor: string | undefined;
}

const FIRST_PRIVATE_CLUSTER = 0xfc00;
const GLOBAL = new Cluster({ id: ABSENT, name: "Global", attributes: GLOBAL_ATTRIBUTES });

/** How well a definition suits a frame. The best that knows the id wins; among equals, the user's does. */
const Fit = { none: 0, guess: 1, standardUnderCode: 2, byDeviceCode: 3, standard: 4, byCode: 5, byModel: 6 } as const;

/** The definitions of one cluster id. */
interface Candidates {
  clusters: Cluster[];
  /** Set when it is the same whoever sends the frame. */
  name: string | undefined;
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
    const { name, clusters } = this.#candidatesFor(id, packet);
    return name ?? (packet && best(clusters, packet, (cluster) => cluster.definition.name)?.found);
  }

  /** The attributes of this cluster that scale others. */
  factorIds(id: number): Set<number> {
    return this.#candidatesFor(id).factorIds;
  }

  command(packet: Packet, toClient: boolean, id: number): Match<Command> | undefined {
    // Under a manufacturer's code, a command's id says nothing of the standard command with that id.
    // Vendors are loose with the direction bit.
    return best(this.#candidatesFor(packet.aps.cluster, packet).clusters, packet, (cluster, fit) =>
      fit === Fit.standardUnderCode
        ? undefined
        : (cluster.command(id, toClient) ?? (cluster.definition.vendor && cluster.command(id, !toClient))),
    );
  }

  attribute(packet: Packet, clusterId: number, id: number): Match<Attribute> | undefined {
    const { zcl } = packet;
    const ofClient =
      packet.protocol === "zcl" && !zcl.clusterSpecific && SENT_BY_HOLDER.has(zcl.command) !== zcl.toClient;
    // The other side's table too, since devices get the direction bit wrong.
    const match = best(
      this.#candidatesFor(clusterId, packet).clusters,
      packet,
      (cluster) => cluster.attribute(id, ofClient) ?? cluster.attribute(id, !ofClient),
    );
    if (match !== undefined) return match;
    const found = GLOBAL.attribute(id, false);
    return found && { found, guessedVendor: undefined };
  }

  #candidatesFor(id: number, packet?: Packet): Candidates {
    let candidates = this.#candidates.get(id);
    if (candidates === undefined) {
      const all = this.#definitions.filter((definition) => definition.id === id).map(({ load }) => new Cluster(load()));
      const profilesOf = ({ definition }: Cluster): number[] => definition.vendor?.profiles ?? [];
      candidates = candidatesAmong(all.filter((cluster) => profilesOf(cluster).length === 0));
      for (const profile of all.flatMap(profilesOf)) {
        candidates.onProfile ??= new Map();
        candidates.onProfile.set(
          profile,
          candidatesAmong(all.filter((cluster) => profilesOf(cluster).includes(profile))),
        );
      }
      this.#candidates.set(id, candidates);
    }
    return (packet && candidates.onProfile?.get(packet.aps.profile)) ?? candidates;
  }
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
    factorIds: new Set(factorIds.filter((id) => id !== undefined)),
    onProfile: undefined,
  };
}

function best<T>(
  clusters: Cluster[],
  packet: Packet,
  look: (cluster: Cluster, fit: number) => T | undefined,
): Match<T> | undefined {
  let match: Match<T> | undefined;
  let bestFit: number = Fit.none;
  for (const cluster of clusters) {
    // Looking is cheaper than judging the fit, and most definitions lack the id.
    if (look(cluster, Fit.standard) === undefined) continue;
    const fit = fitOf(cluster, packet);
    const found = fit > bestFit ? look(cluster, fit) : undefined;
    if (found === undefined) continue;
    bestFit = fit;
    match = { found, guessedVendor: fit === Fit.guess ? cluster.definition.vendor?.name : undefined };
  }
  return match;
}

function fitOf(cluster: Cluster, packet: Packet): number {
  const { vendor, id } = cluster.definition;
  const code = packet.protocol === "zcl" ? packet.zcl.manufacturer : ABSENT;
  if (vendor === undefined)
    return code === ABSENT || id >= FIRST_PRIVATE_CLUSTER ? Fit.standard : Fit.standardUnderCode;
  const { codes, models, guess } = vendor;
  if (codes === undefined && models === undefined) return guess ? Fit.guess : Fit.standard;

  // A hub speaks every vendor's dialect, so only the other end says whose this is.
  const ends = [packet.nwk.source, packet.nwk.destination]
    .filter((address) => address !== 0x0000)
    .map((address) => packet.node(address));
  const isOthers = code !== ABSENT && codes !== undefined && !codes.includes(code);
  if (models !== undefined) {
    const verdicts = ends.map((node) => cluster.matchesModel(node));
    if (verdicts.includes(true)) return Fit.byModel;
    if (verdicts.includes(false)) return Fit.none;
  } else if (code !== ABSENT) {
    if (!isOthers) return Fit.byCode;
  } else if (ends.some((node) => codes?.includes(node?.manufacturerCode ?? ABSENT))) return Fit.byDeviceCode;
  return guess && !(isOthers && id >= FIRST_PRIVATE_CLUSTER) ? Fit.guess : Fit.none;
}
