// Where devices announce themselves, leave, and lose their settings.

import {
  ALL_AWAKE,
  BasicCommand,
  ClusterId,
  NwkCommand,
  NwkLeaveOption,
  Zdp,
  ZdpLeaveOption,
} from "../../dissectors/ids.ts";
import type { Nodes } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Device } from "./device.ts";
import type { Devices } from "./devices.ts";

/** The retries of a frame, and what it had queued, lie within so many frames of it. */
const RETRY_FRAMES = 16;

export function hearAssociationResponse(devices: Devices, packet: Packet): void {
  const device = devices.at(packet, numberOf(packet.body(), "nwkAddress") ?? ABSENT);
  if (device === undefined) return;
  device.resets.push(packet.number);
  // Had it been a Rejoin Request, more would have followed.
  const wasLastWord = device.possibleLeave !== 0 && device.securedFrame - device.possibleLeave < RETRY_FRAMES;
  if (wasLastWord) device.leaves.push(device.possibleLeave);
  device.possibleLeave = 0;
}

/** Some stacks' end devices tell only their parent, which shows as a Leave once they associate afresh. */
export function hearUnreadLeave({ nwk, number }: Packet, source: Device): void {
  if (nwk.destination === ALL_AWAKE) source.leaves.push(number);
  else source.possibleLeave = number;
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
