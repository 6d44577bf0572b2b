// Where devices announce themselves, leave, and lose their settings.

import { BasicCommand, ClusterId, NwkCommand, NwkLeaveOption, Zdp, ZdpLeaveOption } from "../../dissectors/ids.ts";
import type { Nodes } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Device } from "./device.ts";
import type { Devices } from "./devices.ts";

export function hearAssociationResponse(devices: Devices, packet: Packet): void {
  devices.at(packet, numberOf(packet.body(), "nwkAddress") ?? ABSENT)?.resets.push(packet.number);
}

/** Takes in the first copy of a NWK frame. */
export function hearMembership(devices: Devices, nodes: Nodes, packet: Packet, source: Device): void {
  const { nwk, aps, protocol, number } = packet;
  if (nwk.command === NwkCommand.leave) {
    const options = numberOf(packet.body(), "options") ?? 0;
    const leaver = options & NwkLeaveOption.request ? devices.at(packet, nwk.destination) : source;
    addLeave(leaver, number, (options & NwkLeaveOption.rejoin) !== 0);
  } else if (protocol === "zdp" && aps.cluster === Zdp.announce) {
    const address = numberOf(packet.body(), "nwkAddress");
    (address === undefined ? source : devices.at(packet, address))?.announcements.push(number);
  } else if (protocol === "zdp" && aps.cluster === Zdp.leave) {
    const named = nodes.withIeee(packet.pan, textOf(packet.body(), "ieeeAddress") ?? "");
    const leaver = named ? devices.of(named) : devices.at(packet, nwk.destination);
    addLeave(leaver, number, ((numberOf(packet.body(), "options") ?? 0) & ZdpLeaveOption.rejoin) !== 0);
  } else if (isFactoryReset(packet)) devices.at(packet, nwk.destination)?.resets.push(number);
}

const isFactoryReset = ({ protocol, aps, zcl }: Packet): boolean =>
  protocol === "zcl" &&
  aps.cluster === ClusterId.basic &&
  zcl.clusterSpecific &&
  !zcl.toClient &&
  zcl.command === BasicCommand.resetToFactoryDefaults;

function addLeave(leaver: Device | undefined, frame: number, rejoins: boolean): void {
  leaver?.leaves.push(frame);
  if (!rejoins) leaver?.resets.push(frame);
}
