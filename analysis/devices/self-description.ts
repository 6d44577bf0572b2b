import { Capability, ClusterId, General, GroupsCommand, ZclStatus, Zdp } from "../../dissectors/ids.ts";
import { childOf, type Item, numberOf } from "../../dissectors/layout/item.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { SteadyClock } from "../store/clock.ts";
import type { Device } from "./device.ts";
import type { Devices } from "./devices.ts";
import { numbersOf } from "./inventory.ts";

/** In the first word of a node descriptor. */
const LOGICAL_TYPE = 0x07;
const END_DEVICE = 2;

/** A write, whose values count once the device has accepted them. */
interface PendingWrite {
  sequence: number;
  cluster: number;
  frame: number;
  undivided: boolean;
  records: Item[];
}

/** Files what devices say of themselves, in descriptors and attributes, in their models. */
export class SelfDescriptions {
  readonly #devices: Devices;
  readonly #clock: SteadyClock;
  readonly #writes = new Map<Device, PendingWrite>();

  constructor(devices: Devices, clock: SteadyClock) {
    this.#devices = devices;
    this.#clock = clock;
  }

  hearZdp(packet: Packet, source: Device): void {
    const { cluster } = packet.aps;
    if (cluster === Zdp.announce) {
      const device = this.#subject(packet);
      if (device) device.capabilities = numberOf(packet.body(), "capability") ?? device.capabilities;
    }
    if (packet.zdp.status !== 0) return;
    switch (cluster - Zdp.response) {
      case Zdp.nodeDescriptor: {
        const device = this.#subject(packet);
        const [node, capability, servers] = ["node", "capability", "serverMask"].map((key) =>
          numberOf(packet.body(), key),
        );
        if (!device || node === undefined || capability === undefined) return;
        // The logical type is the better word on routing: full-function devices may join as end devices.
        device.capabilities =
          (capability & ~Capability.router) | ((node & LOGICAL_TYPE) === END_DEVICE ? 0 : Capability.router);
        device.inventory.stackRevision = (servers ?? 0) >> 9 || undefined;
        return;
      }
      case Zdp.activeEndpoints:
        for (const id of numbersOf(packet.body(), "endpoints")) this.#subject(packet)?.inventory.endpoint(id);
        return;
      case Zdp.simpleDescriptor:
        this.#subject(packet)?.inventory.hearSimpleDescriptor(packet.body());
        return;
      case Zdp.neighbourTable: {
        // After the status and the table's size. Hubs poll these tables all day, so they are decoded only on demand.
        const startIndex = (packet.reassembled ?? packet.bytes)[packet.bodyStart + 2];
        if (startIndex === 0) source.neighbourTableFrames.clear();
        source.neighbourTableFrames.set(startIndex, packet.number);
      }
    }
  }

  /** Returns whether the device's attribute values have changed. */
  hearZcl(packet: Packet, source: Device): boolean {
    const { zcl, aps } = packet;
    if (zcl.clusterSpecific && !zcl.toClient) source.inventory.clientsInUse.add(aps.cluster);
    // A Default Response may be a refusal, and some devices report with the direction bit clear.
    else if (zcl.clusterSpecific || zcl.command === General.reportAttributes)
      source.inventory.serversInUse.add(aps.cluster);
    else if (zcl.command === General.readAttributesResponse && zcl.toClient)
      source.inventory.serversInUse.add(aps.cluster);
    if (!zcl.clusterSpecific) return this.#hearGeneralCommand(packet, source);
    if (!zcl.toClient || zcl.manufacturer !== ABSENT) return false;
    if (aps.cluster === ClusterId.groups) source.inventory.hearGroupsResponse(packet);
    else if (aps.cluster === ClusterId.scenes) source.inventory.hearScenesResponse(packet);
    return false;
  }

  #hearGeneralCommand(packet: Packet, source: Device): boolean {
    const { zcl, aps } = packet;
    switch (zcl.command) {
      case General.reportAttributes:
      case General.readAttributesResponse:
        this.#store(packet, source, childOf(packet.body(), "attributes")?.children ?? [], packet.number);
        return true;
      case General.writeAttributes:
      case General.writeAttributesUndivided: {
        const target = this.#devices.at(packet, packet.nwk.destination);
        const records = childOf(packet.body(), "attributes")?.children ?? [];
        const undivided = zcl.command === General.writeAttributesUndivided;
        if (target)
          this.#writes.set(target, {
            sequence: zcl.sequence,
            cluster: aps.cluster,
            frame: packet.number,
            undivided,
            records,
          });
        return false;
      }
      case General.writeAttributesResponse:
        return this.#confirmWrite(packet, source);
      case General.defaultResponse:
        if (zcl.toClient && packet.bytes[packet.bodyStart + 1] === ZclStatus.success)
          source.inventory.serversInUse.add(aps.cluster);
        if (aps.cluster !== ClusterId.groups || numberOf(packet.body(), "status") !== 0) return false;
        if (numberOf(packet.body(), "commandId") === GroupsCommand.removeAll && zcl.toClient)
          source.inventory.removeAllGroups(aps.sourceEndpoint);
        return false;
      default:
        if (zcl.command > General.defaultResponse) source.inventory.hearDiscovery(packet);
        return false;
    }
  }

  #confirmWrite(packet: Packet, device: Device): boolean {
    const write = this.#writes.get(device);
    if (write?.sequence !== packet.zcl.sequence || write.cluster !== packet.aps.cluster) return false;
    this.#writes.delete(device);
    const verdicts = childOf(packet.body(), "attributes")?.children ?? [];
    const refused = verdicts
      .filter(({ children }) => numberOf(children, "status") !== 0)
      .map(({ children }) => numberOf(children, "id"));
    if (verdicts.length === 0 || refused.includes(undefined) || (write.undivided && refused.length > 0)) return false;
    const accepted = write.records.filter(({ children }) => !refused.includes(numberOf(children, "id")));
    this.#store(packet, device, accepted, write.frame);
    return true;
  }

  #store({ aps, zcl }: Packet, device: Device, records: Item[], frame: number): void {
    for (const { children } of records) {
      const id = numberOf(children, "id");
      const value = childOf(children, "value");
      if (id === undefined || value === undefined) continue;
      device.values.at(aps.sourceEndpoint, aps.cluster, zcl.manufacturer, id).set(value, frame, this.#clock.now);
    }
  }

  /** A parent may answer for its child. */
  #subject(packet: Packet): Device | undefined {
    return this.#devices.at(packet, numberOf(packet.body(), "nwkAddress") ?? ABSENT);
  }
}
