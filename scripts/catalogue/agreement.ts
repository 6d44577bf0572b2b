// What several products' definitions of one cluster have in common.

import { isDeepStrictEqual } from "node:util";
import { groupBy } from "../../analysis/store/group-by.ts";
import type { AttributeDefinition, ClusterDefinition, CommandDefinition, Names } from "../../dissectors/define.ts";
import { snakeCase } from "../../dissectors/layout/naming.ts";

const allSame = <T>([first, ...others]: T[]): boolean => others.every((other) => isDeepStrictEqual(first, other));

const hasMeaning = (attribute: AttributeDefinition): boolean => Object.keys(attribute).length > 2;

/** Its meaning if they agree on that, or else its name if they agree on that. */
function agreedAttribute(versions: AttributeDefinition[]): AttributeDefinition | undefined {
  const [{ name, type }] = versions;
  if (!allSame(versions.map((version) => version.name))) return undefined;
  const [first, ...others] = versions.filter(hasMeaning);
  return first !== undefined && allSame([first, ...others]) ? first : { name, type };
}

const agreedCommand = (versions: CommandDefinition[]): CommandDefinition | undefined =>
  allSame(versions) ? versions[0] : undefined;

function agreedTable<T>(
  tables: (Record<number, T> | undefined)[],
  agree: (versions: T[]) => T | undefined,
): Record<number, T> {
  const byId = groupBy(
    tables.flatMap((table) => Object.entries(table ?? {})),
    ([id]) => id,
  );
  const entries = [...byId].map(([id, versions]) => [id, agree(versions.map(([, version]) => version))]);
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}

/** Whatever one of them says and no other denies. */
export function agreedCluster(versions: ClusterDefinition[]): ClusterDefinition {
  if (versions.length === 1) return versions[0];
  return {
    ...versions[0],
    attributes: agreedTable(
      versions.map(({ attributes }) => attributes),
      agreedAttribute,
    ),
    toServer: agreedTable(
      versions.map(({ toServer }) => toServer),
      agreedCommand,
    ),
    toClient: agreedTable(
      versions.map(({ toClient }) => toClient),
      agreedCommand,
    ),
  };
}

/** A filter turns a name into a number once for all products, so a name that has two numbers is left out. */
function unambiguousNames(tables: Names[]): Names | undefined {
  const pairs = tables.flatMap((table) => Object.entries(table));
  const [byNumber, byName] = [groupBy(pairs, ([number]) => number), groupBy(pairs, ([, name]) => name)];
  const kept = pairs.filter(([number, name]) =>
    allSame([...(byNumber.get(number) ?? []), ...(byName.get(name) ?? [])]),
  );
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** A cluster with each name among them once, under made-up ids. It serves only to declare filter fields. */
export function clusterOfFields(versions: ClusterDefinition[]): ClusterDefinition {
  const attributes = versions.flatMap((version) => Object.values(version.attributes ?? {}));
  const fields = [...groupBy(attributes, ({ name }) => snakeCase(name)).values()].map((alike): AttributeDefinition => {
    const { name, type, secret } = alike.find((each) => each.type !== "octstr") ?? alike[0];
    const units = alike.flatMap(({ unit }) => unit ?? []);
    const values = unambiguousNames(alike.map((each) => each.values ?? {}));
    return {
      name,
      type: type === "bool" && !allSame(alike) ? "enum8" : type,
      secret,
      values,
      unit: allSame(units) ? units[0] : undefined,
    };
  });
  const commands = versions.flatMap(({ toServer, toClient }) =>
    [toServer, toClient].flatMap((table) => Object.values(table ?? {})),
  );
  const distinct = [...groupBy(commands, (command) => JSON.stringify(command)).values()].map(([first]) => first);
  const { id, name, vendor } = versions[0];
  return { id, name, vendor, attributes: { ...fields }, toServer: { ...distinct } };
}
