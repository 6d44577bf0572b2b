import { General } from "../../dissectors/ids.ts";
import type { ListedEndpoint } from "../../dissectors/knowledge/listed-device.ts";
import { childOf, type Item, recordsOf } from "../../dissectors/layout/item.ts";
import { describe, flagsOf, isSecret, nameOf } from "../../dissectors/layout/meaning.ts";
import { deviceTypeName } from "../../dissectors/names/device-types.ts";
import { PROFILES } from "../../dissectors/names/profiles.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { type NamedJson, timeJson, type ValueJson, valueJson } from "../../dissectors/output/json.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Analysis } from "../analysis.ts";
import type { Device } from "../devices/device.ts";
import { type DeviceRefJson, deviceRefJson, labelOf, refWithIeee } from "../devices/device-ref.ts";
import type { LinkQuality, Topology } from "../devices/topology.ts";
import type { Capture } from "../store/capture.ts";
import { type DeviceSummary, summariseDevice } from "./device-summary.ts";

/** An attribute with a value heard, or one that discovery listed. */
export interface AttributeProfile extends NamedJson, ValueJson {
  manufacturerCode?: number;
  type: string | null;
  access?: string[];
  /** Its last value in words, and the frame of that. */
  text?: string;
  frame?: number;
  time?: number;
}

export interface ClusterProfile extends NamedJson {
  /** As its descriptor lists it; empty for a cluster that was only heard in use. */
  sides: ("server" | "client")[];
  attributes: AttributeProfile[];
  commandsReceived: NamedJson[];
  commandsGenerated: NamedJson[];
}

export interface EndpointProfile {
  endpoint: number;
  profile: NamedJson | null;
  deviceType: NamedJson | null;
  /** Set when its descriptor was not heard: the file that gives it. */
  origin?: string;
  clusters: ClusterProfile[];
  groups: { group: string; name: string | null }[];
  scenes: { group: string; scene: number; name: string | null }[];
}

export interface BindingProfile {
  endpoint: number;
  cluster: NamedJson;
  /** A device's label and endpoint, or a group. */
  target: string;
  /** Null for one that was not heard, and then the file that lists it. */
  frame: number | null;
  origin?: string;
}

export interface LinkProfile {
  device: DeviceRefJson;
  frames: number;
  retries: number;
  cost: number | null;
  lqi: number | null;
  quality: LinkQuality;
}

export interface DeviceProfile extends DeviceSummary {
  /** Each short address that it sent from, in order. */
  addresses: { address: string; firstFrame: number; lastFrame: number }[];
  stackRevision: number | null;
  endpoints: EndpointProfile[];
  bindings: BindingProfile[];
  links: LinkProfile[];
}

const named = (id: number, name: string | undefined): NamedJson => ({ id, name: name ?? null });
const namedItem = (item: Item): NamedJson => named(Number(item.raw), item.name);

/** Gathers what the descriptors, discovery and the values heard say of each endpoint. */
class Endpoints {
  readonly all: EndpointProfile[] = [];
  readonly #capture: Capture;
  /** The members of each list, by key. */
  readonly #indexes = new Map<object[], Map<number | string, object>>();

  constructor(capture: Capture, { node, inventory, values }: Device, revealSecrets: boolean) {
    this.#capture = capture;
    for (const [id, { descriptor, groups, scenes }] of inventory.endpoints) {
      const endpoint = this.#endpoint(id);
      endpoint.groups = [...groups].map(([group, name]) => ({ group: hex16(group), name: name ?? null }));
      endpoint.scenes = [...scenes].map(([key, name]) => ({
        group: hex16(key >> 8),
        scene: key & 0xff,
        name: name ?? null,
      }));
      if (descriptor !== undefined) this.#describe({ id, ...descriptor });
    }
    for (const listed of node.listing?.endpoints ?? []) {
      if (inventory.endpoints.get(listed.id)?.descriptor !== undefined) continue;
      this.#describe(listed);
      this.#endpoint(listed.id).origin = node.listing?.origins.endpoints;
    }
    for (const frame of inventory.discoveryFrames.values()) this.#addDiscovery(frame);
    for (const attribute of values.all()) {
      const record = attribute.decode(capture);
      if (record === undefined) continue;
      const { endpoint, cluster, manufacturer, frame } = attribute;
      const { id, value } = record;
      const shown = isSecret(value) && !revealSecrets ? {} : valueJson(value);
      const heard = {
        ...shown,
        type: value.type?.name ?? null,
        text: describe(value, revealSecrets),
        frame,
        time: timeJson(capture.timeOf(frame)),
      };
      Object.assign(
        this.#attribute(this.#cluster(endpoint, cluster, capture.packet(frame).zcl.clusterName), id, manufacturer),
        heard,
      );
    }
    this.all.sort((a, b) => a.endpoint - b.endpoint);
    for (const { clusters } of this.all)
      for (const { attributes } of clusters.sort((a, b) => a.id - b.id)) attributes.sort((a, b) => a.id - b.id);
  }

  #describe({ id, profile, deviceType, servers, clients }: ListedEndpoint): void {
    const endpoint = this.#endpoint(id);
    if (profile !== undefined) endpoint.profile = named(profile, PROFILES[profile]);
    if (profile !== undefined && deviceType !== undefined)
      endpoint.deviceType = named(deviceType, deviceTypeName(profile, deviceType));
    for (const cluster of servers) this.#cluster(id, cluster).sides.push("server");
    for (const cluster of clients) this.#cluster(id, cluster).sides.push("client");
  }

  #findOrAdd<T extends object>(list: T[], key: number | string, made: T): T {
    const index = this.#indexes.get(list) ?? new Map<number | string, object>();
    this.#indexes.set(list, index);
    if (!index.has(key)) index.set(key, list[list.push(made) - 1]);
    return index.get(key) as T;
  }

  #addDiscovery(frame: number): void {
    const packet = this.#capture.packet(frame);
    const { aps, zcl } = packet;
    const cluster = this.#cluster(aps.sourceEndpoint, aps.cluster, zcl.clusterName);
    for (const record of recordsOf(packet.body(), "attributes")) {
      const [id, type, access] = ["id", "type", "access"].map((key) => childOf(record, key));
      if (id === undefined) continue;
      const attribute = this.#attribute(cluster, id, zcl.manufacturer);
      attribute.type = (type && nameOf(type)) ?? null;
      if (access) attribute.access = flagsOf(access);
    }
    const commands =
      zcl.command === General.discoverCommandsReceivedResponse ? cluster.commandsReceived : cluster.commandsGenerated;
    for (const item of childOf(packet.body(), "commands")?.children ?? [])
      this.#findOrAdd(commands, Number(item.raw), namedItem(item));
  }

  #endpoint(endpoint: number): EndpointProfile {
    return this.#findOrAdd(this.all, endpoint, {
      endpoint,
      profile: null,
      deviceType: null,
      clusters: [],
      groups: [],
      scenes: [],
    });
  }

  /** A private cluster has a name only in a frame that shows whose it is. */
  #cluster(endpoint: number, id: number, nameInFrame?: string): ClusterProfile {
    const made = {
      ...named(id, this.#capture.definitions.clusterName(id)),
      sides: [],
      attributes: [],
      commandsReceived: [],
      commandsGenerated: [],
    };
    const cluster = this.#findOrAdd(this.#endpoint(endpoint).clusters, id, made);
    cluster.name = nameInFrame ?? cluster.name;
    return cluster;
  }

  #attribute({ attributes }: ClusterProfile, id: Item, manufacturer: number): AttributeProfile {
    const manufacturerCode = manufacturer === ABSENT ? undefined : manufacturer;
    const made = { ...namedItem(id), manufacturerCode, type: null };
    return this.#findOrAdd(attributes, `${id.raw} ${manufacturer}`, made);
  }
}

/** Those that it accepted or listed since it last joined, and did not drop; and those of its gateway's file. */
function bindingsOf({ capture, bindings, transactions }: Analysis, { node, freshFrom }: Device): BindingProfile[] {
  const standing = new Map<string, BindingProfile>();
  // A file may be from before a fresh join or after it.
  const listed = (freshFrom === 0 && node.listing?.bindings) || [];
  const all = [
    ...listed.map((binding) => ({ ...binding, action: "listed", frame: null, transaction: 0 })),
    ...bindings.ofDevice(node),
  ];
  for (const { action, frame, transaction, endpoint, cluster, target, targetEndpoint } of all) {
    if ((frame ?? 0) < freshFrom || (transaction !== 0 && transactions.outcome(transaction) !== "success")) continue;
    const key = [endpoint, cluster, target, targetEndpoint].join();
    const other = labelOf(capture, refWithIeee(capture, node.pan, target));
    if (action === "unbind") standing.delete(key);
    else
      standing.set(key, {
        endpoint,
        cluster: named(cluster, capture.definitions.clusterName(cluster)),
        target: targetEndpoint === undefined ? other : `${other} endpoint ${targetEndpoint}`,
        frame,
        origin: frame === null ? node.listing?.origins.bindings : undefined,
      });
  }
  return [...standing.values()];
}

export function profileDevice(
  analysis: Analysis,
  topology: Topology,
  device: Device,
  revealSecrets = false,
): DeviceProfile {
  const { capture } = analysis;
  const { node } = device;
  return {
    ...summariseDevice(analysis, topology, device),
    addresses: device.addresses.map((use) => ({ ...use, address: hex16(use.address) })),
    stackRevision: device.inventory.stackRevision ?? null,
    endpoints: new Endpoints(capture, device, revealSecrets).all,
    bindings: bindingsOf(analysis, device),
    links: topology
      .linksOf(node)
      .sort((a, b) => b.frames - a.frames)
      .map((link) => ({
        device: deviceRefJson(capture, link.otherEnd(node)),
        frames: link.frames,
        retries: link.retries,
        cost: link.cost ?? null,
        lqi: link.lqi ?? null,
        quality: link.quality,
      })),
  };
}
