// Finds zigbee-herdsman's names, present and former. Their letter case has changed over the years.
import { FORMER_NAMES, FORMER_STATUSES } from "./former-names.ts";
import { type ClusterNames, type CommandNames, loadNames, type Names } from "./names.ts";

let loaded: Names | undefined;

export function names(): Names {
  if (loaded) return loaded;
  loaded = loadNames();
  loaded.zclStatuses = { ...FORMER_STATUSES, ...loaded.zclStatuses };
  for (const [name, former] of Object.entries(FORMER_NAMES)) {
    const present: Partial<ClusterNames> = loaded.clusters[name] ?? {};
    loaded.clusters[name] = {
      id: (present.id ?? former.id) as number,
      attributes: { ...former.attributes, ...present.attributes },
      commands: { ...former.commands, ...present.commands },
      responses: { ...former.responses, ...present.responses },
    };
  }
  return loaded;
}

const indexes = new WeakMap<object, Map<string, unknown>>();

export function named<Value>(table: Record<string, Value>, name: unknown): Value | undefined {
  let index = indexes.get(table);
  if (index === undefined) {
    index = new Map(Object.entries(table).map(([key, value]) => [key.toLowerCase(), value]));
    indexes.set(table, index);
  }
  return index.get(String(name).toLowerCase()) as Value | undefined;
}

let byId: Map<number, ClusterNames> | undefined;

export function clusterWithId(id: number): ClusterNames {
  byId ??= new Map(
    Object.values(names().clusters)
      .reverse()
      .map((cluster) => [cluster.id, cluster]),
  );
  return byId.get(id) ?? { id, attributes: {}, commands: {}, responses: {} };
}

/** A cluster with no name is logged by its number. */
export const clusterNamed = (name: string): ClusterNames | undefined =>
  /^\d{1,5}$/.test(name) ? clusterWithId(Number(name)) : named(names().clusters, name);

export const commandWithId = (commands: CommandNames, id: number): CommandNames[string] | undefined =>
  Object.values(commands).find(([own]) => own === id);
