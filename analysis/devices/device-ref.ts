import { Depth } from "../../dissectors/field.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import { NO_SINK } from "../../dissectors/reader.ts";
import type { Capture } from "../store/capture.ts";

/** A device, or the IEEE address of one that has no short address. */
export type Party = Node | string;

/** How results name a device. */
export interface PartyName {
  /** That of its entry among the devices. */
  id: number | null;
  address: string | null;
  ieee: string | null;
  name: string | null;
  label: string;
}

/** The same before and after the device gets a short address. */
export const keyOf = (party: Party): Party => (typeof party === "string" ? party : (party.ieee ?? party));

export const nodeOf = (party: Party | undefined): Node | undefined => (typeof party === "string" ? undefined : party);

export function partyWithIeee(capture: Capture, pan: number, ieee: string): Party {
  return capture.knowledge.nodes.withIeee(pan, ieee) ?? ieee;
}

export function senderOf(capture: Capture, packet: Packet): Party | undefined {
  const { nwk, mac } = packet;
  const node = packet.node(nwk.source === ABSENT ? mac.source : nwk.source);
  return node ?? (mac.sourceIeee && partyWithIeee(capture, packet.pan, mac.sourceIeee));
}

export function receiverOf(capture: Capture, packet: Packet): Party | undefined {
  const { nwk, mac } = packet;
  const node = packet.node(nwk.destination === ABSENT ? mac.destination : nwk.destination);
  return node ?? (mac.destinationIeee && partyWithIeee(capture, packet.pan, mac.destinationIeee));
}

export function labelOf(capture: Capture, party: Party | undefined): string {
  if (party === undefined) return "an unknown device";
  return typeof party === "string" ? party : capture.labelOf(party);
}

export function nameParty(capture: Capture, party: Party): PartyName {
  if (typeof party === "string") return { id: null, address: null, ieee: party, name: null, label: party };
  return {
    id: party.id,
    address: hex16(party.address),
    ieee: party.ieee ?? null,
    name: capture.nameOf(party) ?? null,
    label: capture.labelOf(party),
  };
}

/** The devices at either end, or either end of the hop, of any of these frames. */
export function nodesIn(capture: Capture, frames: Iterable<number>): Set<Node> {
  const nodes = new Set<Node>();
  const headersOnly = { ...NO_SINK, depth: Depth.nwk };
  for (const frame of frames) {
    const packet = capture.packet(frame, headersOnly);
    const { mac, nwk } = packet;
    for (const address of [mac.source, mac.destination, nwk.source, nwk.destination]) {
      const node = packet.node(address);
      if (node) nodes.add(node);
    }
  }
  return nodes;
}
