// Wireshark's own fields of each cluster, which people's filters are full of. `mapping.ts` explains the tables.

import { type Field, makeField } from "../../../../dissectors/field.ts";
import { numberOf, recordsOf } from "../../../../dissectors/layout/item.ts";
import { ABSENT, type Packet } from "../../../../dissectors/packet.ts";
import { SENT_BY_HOLDER } from "../../../../dissectors/zcl/general-commands.ts";
import { addToGroup } from "../../../store/group-by.ts";
import type { ComputedField } from "../computed-field.ts";
import type { Mapping, WiresharkCluster } from "./mapping.ts";
import { forEachNamedItem } from "./named-items.ts";

const TABLES = import.meta.glob<() => WiresharkCluster[]>("./clusters/*.ts", { eager: true, import: "default" });
let clusters: WiresharkCluster[] | undefined;

/** Made on first use, since most filters name none of them. */
export function wiresharkClusters(): WiresharkCluster[] {
  clusters ??= Object.values(TABLES).flatMap((table) => table());
  return clusters;
}

/** What the mapping needs to know of our own fields. */
export interface OwnFields {
  find(name: string): Field | undefined;
  /** Such as `zcl.on_off`. */
  standardName(clusterId: number): string | undefined;
}

const fullName = ({ prefix }: WiresharkCluster, name: string): string =>
  name.startsWith("zbee_zcl") ? name : `${prefix}.${name}`;
const ownName = (prefix: string, name: string): string => (name.startsWith("zcl.") ? name : `${prefix}.${name}`);

export const protocolOf = ({ protocol, prefix }: WiresharkCluster): string => protocol ?? prefix;

/** Wireshark reads nothing under a manufacturer's code as the standard cluster. */
const isStandard = ({ protocol, zcl, sound }: Packet): boolean =>
  protocol === "zcl" && sound && zcl.manufacturer === ABSENT && zcl.command !== ABSENT;

/** The cluster whose dissector Wireshark would give this frame's command to. */
export const wiresharkClusterFor = (packet: Packet): WiresharkCluster | undefined =>
  isStandard(packet) && packet.zcl.clusterSpecific
    ? wiresharkClusters().find(({ id }) => id === packet.aps.cluster)
    : undefined;

/** One meaning of a name. A few have two. */
type Meaning = { cluster: WiresharkCluster; make(own: OwnFields): ComputedField };

function* idFieldsOf(cluster: WiresharkCluster): Generator<[string, Meaning]> {
  const { attribute, clientAttribute, toServer, toClient } = cluster.ids;
  const id = (name: string, label: string, digits: number, read: ComputedField["read"]): [string, Meaning] => [
    fullName(cluster, name),
    { cluster, make: () => ({ field: makeField(fullName(cluster, name), label, "number", { digits }), read }) },
  ];
  for (const [name, isOfClient] of [[toServer, false] as const, [toClient, true] as const]) {
    if (name === undefined) continue;
    yield id(name, `Command to the ${isOfClient ? "client" : "server"}`, 2, (add, { zcl }) => {
      if (zcl.clusterSpecific && zcl.toClient === isOfClient) add(zcl.command);
    });
  }
  for (const [name, isOfClient] of [[attribute, false] as const, [clientAttribute, true] as const]) {
    if (name === undefined) continue;
    yield id(name, "Attribute", 4, (add, packet) => {
      const { clusterSpecific, toClient: isToClient, command } = packet.zcl;
      const isOtherSide = (isToClient !== SENT_BY_HOLDER.has(command)) !== isOfClient;
      if (clusterSpecific || (attribute && clientAttribute && isOtherSide)) return;
      for (const record of recordsOf(packet.body(), "attributes")) {
        const value = numberOf(record, "id");
        if (value !== undefined) add(value);
      }
    });
  }
}

function mappedField(cluster: WiresharkCluster, name: string, mapping: Mapping, own: OwnFields): ComputedField {
  const prefix = own.standardName(cluster.id) ?? "";
  const { kind, digits, colons, part, whole, mask = 0, valueIn } = mapping;
  const sources = (whole === undefined ? mapping : cluster.fields[whole]).sources.map((each) => ownName(prefix, each));
  const { label = name, values, secret } = own.find(sources[0]) ?? {};
  const labels = { bits: `${label}, under the mask 0x${mask.toString(16)}`, length: `Length of ${label}` };
  const wanted = new Set(sources);
  return {
    field: makeField(name, part ? labels[part] : label, kind, {
      digits,
      colons,
      values: part ? undefined : values,
      secret,
    }),
    read(add, packet): void {
      forEachNamedItem(packet.body(), prefix, (itemName, item) => {
        // A list shares its name with its elements, which give the values.
        if (!wanted.has(itemName) || (item.form === "list" && part !== "length")) return;
        const value = valueIn(item, packet.reassembled ?? packet.bytes);
        if (value !== undefined) add(value);
      });
    },
  };
}

function* meaningsOf(cluster: WiresharkCluster): Generator<[string, Meaning]> {
  const protocol = protocolOf(cluster);
  const commands = (own: OwnFields): ComputedField => ({
    field: makeField(protocol, `The commands of ${own.standardName(cluster.id)}`, "protocol"),
    read: (add, { zcl }) => zcl.clusterSpecific && add(1),
  });
  yield [protocol, { cluster, make: commands }];
  yield* idFieldsOf(cluster);
  for (const [short, mapping] of Object.entries(cluster.fields)) {
    const name = fullName(cluster, short);
    yield [name, { cluster, make: (own) => mappedField(cluster, name, mapping, own) }];
  }
}

let byName: Map<string, Meaning[]> | undefined;

function meanings(): Map<string, Meaning[]> {
  if (byName !== undefined) return byName;
  byName = new Map();
  for (const cluster of wiresharkClusters())
    for (const [name, meaning] of meaningsOf(cluster)) addToGroup(byName, name, meaning);
  return byName;
}

export const wiresharkClusterNames = (): Iterable<string> => meanings().keys();

export function wiresharkClusterField(name: string, own: OwnFields): ComputedField | undefined {
  const found = meanings().get(name);
  if (found === undefined) return undefined;
  const made = found.map(({ cluster, make }) => ({ id: cluster.id, ...make(own) }));
  return {
    field: made[0].field,
    clusters: made.map(({ id }) => id),
    read(add, packet, capture): void {
      for (const { id, read } of made) if (id === packet.aps.cluster && isStandard(packet)) read(add, packet, capture);
    },
  };
}

const isUnder = (name: string, prefix: string): boolean => `${name}.`.startsWith(`${prefix}.`);

/** For a name that is not mapped: our field for the same thing. */
export function ownFieldInstead(name: string, own: OwnFields): string | undefined {
  for (const cluster of wiresharkClusters())
    for (const [theirs, ours] of Object.entries(cluster.instead ?? {}))
      if (isUnder(name, fullName(cluster, theirs))) return ownName(own.standardName(cluster.id) ?? "", ours);
  return undefined;
}

/** For any name under one of these clusters: the cluster's id, and what follows its prefix. */
export function wiresharkClusterOf(name: string): { id: number; rest: string } | undefined {
  for (const cluster of wiresharkClusters()) {
    const prefix = [protocolOf(cluster), cluster.prefix].find((each) => isUnder(name, each));
    if (prefix !== undefined) return { id: cluster.id, rest: name.slice(prefix.length + 1) };
  }
  return undefined;
}
