// What NWK commands show of a router's neighbours and routes, with or without a key.

import { ALL_ROUTERS, LinkStatusOption, NwkCommand } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ABSENT, NwkType } from "../../dissectors/packet.ts";

/** A Link Status has its id and its options, then an address and a byte of costs for each neighbour. */
const LINK_STATUS_FIXED_BYTES = 2;
const LINK_BYTES = 3;
/** A list this long may go on in another frame. */
const FULL_LIST_ENTRIES = 26;
/** A Route Request, without and with the IEEE address that it asks for. */
const ROUTE_REQUEST_BYTES = [6, 14];
const LEAVE_BYTES = 2;

/** Link Status is the only command with this address and radius. */
export const isLinkStatus = ({ nwk }: Packet): boolean =>
  nwk.type === NwkType.command && nwk.radius === 1 && nwk.destination === ALL_ROUTERS;

const payloadLength = ({ nwk: { security } }: Packet): number => security.payloadEnd - security.payloadStart;

export function isRouteRequest(packet: Packet): boolean {
  const { nwk } = packet;
  if (!nwk.security.undecrypted) return nwk.command === NwkCommand.routeRequest;
  const goesToRouters = nwk.type === NwkType.command && nwk.destination === ALL_ROUTERS && nwk.radius > 1;
  return goesToRouters && ROUTE_REQUEST_BYTES.includes(payloadLength(packet));
}

/**
 * Whether a frame that no key opens has the shape of a Leave. To everyone near, nothing else has; to one device, a
 * Rejoin Request has too.
 */
export function looksLikeLeave(packet: Packet): boolean {
  const { nwk } = packet;
  const isToNeighbour = nwk.type === NwkType.command && nwk.radius === 1 && nwk.destination !== ALL_ROUTERS;
  return nwk.security.undecrypted && isToNeighbour && payloadLength(packet) === LEAVE_BYTES;
}

export interface Neighbours {
  count: number;
  /** Those that hear it too; undefined when no key opens the frame. */
  heard: Node[] | undefined;
  isWhole: boolean;
}

export function neighboursIn(linkStatus: Packet): Neighbours {
  if (linkStatus.nwk.security.undecrypted) {
    const count = Math.floor((payloadLength(linkStatus) - LINK_STATUS_FIXED_BYTES) / LINK_BYTES);
    return { count, heard: undefined, isWhole: count < FULL_LIST_ENTRIES };
  }
  const links = recordsOf(linkStatus.body(), "links");
  const whole = LinkStatusOption.firstFrame | LinkStatusOption.lastFrame;
  // An outgoing cost of 0 marks a neighbour whose own Link Status has stopped coming, or does not list this router.
  const twoWay = links.filter((link) => (numberOf(link, "costs") ?? 0) >> 4 !== 0);
  return {
    count: links.length,
    heard: twoWay.flatMap((link) => linkStatus.node(numberOf(link, "address") ?? ABSENT) ?? []),
    isWhole: ((numberOf(linkStatus.body(), "options") ?? 0) & whole) === whole,
  };
}
