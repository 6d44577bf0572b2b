import { General, GroupsCommand, ScenesCommand, ZclStatus } from "../../dissectors/ids.ts";
import { childOf, type Item, numberOf, recordsOf, textOf } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";

export interface SimpleDescriptor {
  profile: number;
  deviceType: number;
  servers: number[];
  clients: number[];
}

export interface EndpointInventory {
  descriptor: SimpleDescriptor | undefined;
  /** Group ids, with their names where those were heard. */
  groups: Map<number, string | undefined>;
  /** By group id × 256 + scene id. */
  scenes: Map<number, string | undefined>;
}

const DISCOVERY_RESPONSES = new Set<number>([
  General.discoverAttributesResponse,
  General.discoverAttributesExtendedResponse,
  General.discoverCommandsReceivedResponse,
  General.discoverCommandsGeneratedResponse,
]);

export const numbersOf = (items: readonly Item[], key: string): number[] =>
  childOf(items, key)?.children?.map(({ raw }) => Number(raw)) ?? [];

/** What a device has said that it holds. Only its own answers count, since a request may have been lost or refused. */
export class Inventory {
  readonly endpoints = new Map<number, EndpointInventory>();
  /** The clusters that it was heard to serve, and to send commands of. */
  readonly serversInUse = new Set<number>();
  readonly clientsInUse = new Set<number>();
  stackRevision: number | undefined = undefined;
  /** The latest frame of each distinct answer to attribute or command discovery. */
  readonly discoveryFrames = new Map<string, number>();

  endpoint(id: number): EndpointInventory {
    let endpoint = this.endpoints.get(id);
    if (endpoint === undefined) {
      endpoint = { descriptor: undefined, groups: new Map(), scenes: new Map() };
      this.endpoints.set(id, endpoint);
    }
    return endpoint;
  }

  hearSimpleDescriptor(body: Item[]): void {
    const [id, profile, deviceType] = ["endpoint", "profile", "deviceType"].map((key) => numberOf(body, key));
    if (id === undefined || profile === undefined || deviceType === undefined) return;
    const [servers, clients] = [numbersOf(body, "inputClusters"), numbersOf(body, "outputClusters")];
    this.endpoint(id).descriptor = { profile, deviceType, servers, clients };
  }

  hearDiscovery(packet: Packet): void {
    const { aps, zcl } = packet;
    if (!DISCOVERY_RESPONSES.has(zcl.command)) return;
    const body = packet.body();
    const first = numberOf(recordsOf(body, "attributes")[0], "id") ?? numbersOf(body, "commands")[0];
    const key = [aps.sourceEndpoint, aps.cluster, zcl.manufacturer, zcl.toClient, zcl.command, first].join();
    this.discoveryFrames.set(key, packet.number);
  }

  hearGroupsResponse(packet: Packet): void {
    const body = packet.body();
    const endpoint = this.endpoint(packet.aps.sourceEndpoint);
    for (const group of numbersOf(body, "groupList")) add(endpoint.groups, group);
    const [group, status] = [numberOf(body, "groupId"), numberOf(body, "status")];
    if (group === undefined) return;
    const isRemoval = packet.zcl.command === GroupsCommand.remove;
    if (status === ZclStatus.notFound || (isRemoval && status === 0)) {
      endpoint.groups.delete(group);
      removeScenes(endpoint, group);
    } else if (status === 0 || status === ZclStatus.duplicateExists)
      add(endpoint.groups, group, textOf(body, "groupName"));
  }

  /** Remove All Groups has no response of its own. */
  removeAllGroups(endpointId: number): void {
    const endpoint = this.endpoint(endpointId);
    for (const group of endpoint.groups.keys()) removeScenes(endpoint, group);
    endpoint.groups.clear();
  }

  hearScenesResponse(packet: Packet): void {
    const body = packet.body();
    const group = numberOf(body, "groupId");
    if (group === undefined || numberOf(body, "status") !== 0) return;
    const endpoint = this.endpoint(packet.aps.sourceEndpoint);
    const { command } = packet.zcl;
    const scene = numberOf(body, "sceneId");

    if (command === ScenesCommand.removeAll) removeScenes(endpoint, group);
    else if (command === ScenesCommand.getMembership) {
      for (const listed of numbersOf(body, "sceneList")) add(endpoint.scenes, group * 256 + listed);
    } else if (scene !== undefined) {
      if (command === ScenesCommand.remove) endpoint.scenes.delete(group * 256 + scene);
      else add(endpoint.scenes, group * 256 + scene, textOf(body, "sceneName"));
    }
  }

  forgetMemberships(): void {
    for (const { groups, scenes } of this.endpoints.values()) {
      groups.clear();
      scenes.clear();
    }
  }
}

function add(members: Map<number, string | undefined>, id: number, name?: string): void {
  members.set(id, name || members.get(id));
}

function removeScenes({ scenes }: EndpointInventory, group: number): void {
  for (const key of scenes.keys()) if (key >> 8 === group) scenes.delete(key);
}
