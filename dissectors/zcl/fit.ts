// Chooses among the definitions that know an id, by what the frame and its two ends say of their maker.
import { ClusterId, COORDINATOR } from "../ids.ts";
import type { Node } from "../knowledge/nodes.ts";
import { ABSENT, type Packet } from "../packet.ts";
import type { Cluster } from "./cluster.ts";

export interface Match<T> {
  readonly found: T;
  /** Set when nothing heard proves that the definition applies: whose it is. */
  readonly guessedVendor: string | undefined;
}

/** A definition that knows some id, and what it says of it. */
export interface Holder<T> {
  cluster: Cluster;
  sure: Match<T>;
  guessed: Match<T>;
}

/** How well a definition suits a frame. The best that knows the id wins; among equals, the user's does. */
export const Fit = {
  none: 0,
  guess: 1,
  standardUnderCode: 2,
  byDeviceCode: 3,
  standard: 4,
  byCode: 5,
  byModel: 6,
} as const;

export function holdersAmong<T>(clusters: Cluster[], look: (cluster: Cluster) => T | undefined): Holder<T>[] {
  const holders: Holder<T>[] = [];
  for (const cluster of clusters) {
    const found = look(cluster);
    if (found === undefined) continue;
    const guessedVendor = cluster.definition.vendor?.name;
    holders.push({ cluster, sure: { found, guessedVendor: undefined }, guessed: { found, guessedVendor } });
  }
  return holders;
}

export function best<T>(holders: Holder<T>[], packet: Packet, refusedFit: number = Fit.none): Match<T> | undefined {
  let match: Match<T> | undefined;
  let bestFit: number = Fit.none;
  for (const { cluster, sure, guessed } of holders) {
    const fit = fitOf(cluster, packet);
    if (fit <= bestFit || fit === refusedFit) continue;
    bestFit = fit;
    match = fit === Fit.guess ? guessed : sure;
  }
  return match;
}

/** A hub speaks every vendor's dialect, so only the other end says whose a frame is. */
export const deviceAt = (packet: Packet, address: number): Node | undefined =>
  address === COORDINATOR ? undefined : packet.node(address);

function fitOf(cluster: Cluster, packet: Packet): number {
  const { id, scope } = cluster;
  const code = packet.protocol === "zcl" ? packet.zcl.manufacturer : ABSENT;
  if (scope === undefined)
    return code === ABSENT || id >= ClusterId.firstPrivate ? Fit.standard : Fit.standardUnderCode;
  const { codes, models, guess } = scope;
  if (codes === undefined && models === undefined) return guess ? Fit.guess : Fit.standard;

  const sender = deviceAt(packet, packet.nwk.source);
  const receiver = deviceAt(packet, packet.nwk.destination);
  const isOthers = code !== ABSENT && codes !== undefined && !codes.includes(code);
  if (models !== undefined) {
    if (isNamed(sender, models) || isNamed(receiver, models)) return Fit.byModel;
    if (sender?.model !== undefined || receiver?.model !== undefined) return Fit.none;
  } else if (code !== ABSENT) {
    if (!isOthers) return Fit.byCode;
  } else if (hasCode(sender, codes) || hasCode(receiver, codes)) return Fit.byDeviceCode;
  return guess && !(isOthers && id >= ClusterId.firstPrivate) ? Fit.guess : Fit.none;
}

export function isNamed(node: Node | undefined, models: RegExp): boolean {
  if (node === undefined) return false;
  const { model, manufacturerName } = node;
  return (
    (model !== undefined && models.test(model)) || (manufacturerName !== undefined && models.test(manufacturerName))
  );
}

const hasCode = (node: Node | undefined, codes: number[] | undefined): boolean =>
  node?.manufacturerCode !== undefined && codes?.includes(node.manufacturerCode) === true;
