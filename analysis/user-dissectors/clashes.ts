// Says in words what `Definitions` does when two definitions describe the same thing.
import type { ClusterDefinition, VendorScope } from "../../dissectors/define.ts";
import { expandAttributes } from "../../dissectors/layout/attribute-runs.ts";
import { hex8, hex16 } from "../../dissectors/notation.ts";
import { BUILT_IN_CLUSTERS } from "../../dissectors/zcl/built-in.ts";
import type { UserCluster } from "./read-dissector.ts";

export interface Clash {
  of: UserCluster;
  message: string;
}

const MOST_IDS_LISTED = 3;
/** A file with more than this to say about it has been given twice. */
const MOST_CLASHES = 50;

/** The narrower scope wins for the frames that are in it. */
const narrowness = (vendor: VendorScope | undefined): number =>
  vendor?.profiles ? 4 : vendor?.models ? 3 : vendor?.codes ? 2 : vendor?.guess ? 0 : 1;

const scopeKeys = (vendor: VendorScope | undefined): string[] | undefined =>
  vendor?.profiles?.map(hex16) ?? vendor?.models ?? vendor?.codes?.map(hex16);

const listed = (names: string[]): string =>
  names.slice(0, MOST_IDS_LISTED).join(", ") +
  (names.length > MOST_IDS_LISTED ? ` and ${names.length - MOST_IDS_LISTED} more` : "");

function scopeText(vendor: VendorScope | undefined): string {
  const keys = scopeKeys(vendor);
  if (keys === undefined) return "";
  const noun = vendor?.profiles ? "on profile" : vendor?.models ? "for the model" : "for manufacturer code";
  return ` ${noun} ${listed(keys)}`;
}

/** Whether some frame is in both scopes, as far as the definitions alone can tell. */
function overlap(first: VendorScope | undefined, second: VendorScope | undefined): boolean {
  const [own, other] = [scopeKeys(first), scopeKeys(second)];
  if (own === undefined || other === undefined) return !first?.profiles && !second?.profiles;
  if (narrowness(first) === narrowness(second))
    return own.some((key) => other.some((otherKey) => otherKey.toLowerCase() === key.toLowerCase()));
  return first?.codes?.some((code) => second?.codes?.includes(code)) ?? false;
}

function partsOf({ attributes, clientAttributes, toServer = {}, toClient = {} }: ClusterDefinition): string[] {
  return [
    ...[...expandAttributes(attributes).keys()].map((id) => `attribute ${hex16(id)}`),
    ...[...expandAttributes(clientAttributes).keys()].map((id) => `client attribute ${hex16(id)}`),
    ...Object.keys(toServer).map((id) => `command ${hex8(Number(id))} to the server`),
    ...Object.keys(toClient).map((id) => `command ${hex8(Number(id))} to the client`),
  ];
}

function clashBetween(
  own: ClusterDefinition,
  other: ClusterDefinition,
  otherName: string,
  winsTies: boolean,
): string | undefined {
  if (own.id !== other.id || !overlap(own.vendor, other.vendor)) return undefined;
  const others = new Set(partsOf(other));
  const shared = partsOf(own).filter((part) => others.has(part));
  const lead = narrowness(own.vendor) - narrowness(other.vendor);
  if (lead === 0 && own.name !== other.name) shared.unshift("the name");
  if (shared.length === 0) return undefined;
  const wins = lead > 0 || (lead === 0 && winsTies);
  const verdict = `${wins ? "This one" : "That one"} wins${scopeText((wins ? own : other).vendor)}`;
  return `${otherName} also defines ${listed(shared)} of cluster ${hex16(own.id)}. ${verdict}.`;
}

/** Among equals, an earlier definition wins over a later one, and a user's over a built-in one. */
export function findClashes(clusters: UserCluster[]): Clash[] {
  const clashes: Clash[] = [];
  const earlier = new Map<number, UserCluster[]>();
  for (const of of clusters) {
    const { definition } = of;
    const rivals = earlier.get(definition.id) ?? [];
    const messages = [
      ...rivals.map(({ definition: other, file, place }) =>
        clashBetween(definition, other, `${file}:${place.line}`, false),
      ),
      ...BUILT_IN_CLUSTERS.filter(({ id }) => id === definition.id)
        .map(({ load }) => load())
        .map((other) =>
          clashBetween(
            definition,
            other,
            `The built-in ${other.name}${other.vendor ? ` (${other.vendor.name})` : ""}`,
            true,
          ),
        ),
    ];
    for (const message of messages) if (message !== undefined) clashes.push({ of, message });
    if (clashes.length >= MOST_CLASHES) break;
    earlier.set(definition.id, [...rivals.slice(0, MOST_CLASHES), of]);
  }
  return clashes;
}

export const clashText = ({ of, message }: Clash): string => `${of.file}:${of.place.line}: ${message}`;
