import { Depth } from "../../dissectors/field.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { hex16, printable } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import { NO_SINK } from "../../dissectors/reader.ts";
import type { Capture } from "../store/capture.ts";
import { ieeeOfGreenPower } from "./green-power.ts";

/** A device, or the IEEE address or Green Power source ID of one that has no short address. */
export type DeviceRef = Node | string;

/** How results name a device. */
export interface DeviceRefJson {
  /** That of its entry among the devices. */
  id: number | null;
  address: string | null;
  ieee: string | null;
  name: string | null;
  label: string;
}

/** The same before and after the device gets a short address. */
export const keyOf = (ref: DeviceRef): DeviceRef => (typeof ref === "string" ? ref : (ref.ieee ?? ref));

export const nodeOf = (ref: DeviceRef | undefined): Node | undefined => (typeof ref === "string" ? undefined : ref);

export function refWithIeee(capture: Capture, pan: number, ieee: string): DeviceRef {
  return capture.knowledge.nodes.withIeee(pan, ieee) ?? ieee;
}

export function senderOf(capture: Capture, packet: Packet): DeviceRef | undefined {
  const { nwk, mac } = packet;
  const node = packet.node(nwk.source === ABSENT ? mac.source : nwk.source);
  return node ?? (mac.sourceIeee && refWithIeee(capture, packet.pan, mac.sourceIeee));
}

export function receiverOf(capture: Capture, packet: Packet): DeviceRef | undefined {
  const { nwk, mac } = packet;
  const node = packet.node(nwk.destination === ABSENT ? mac.destination : nwk.destination);
  return node ?? (mac.destinationIeee && refWithIeee(capture, packet.pan, mac.destinationIeee));
}

export function labelOf(capture: Capture, ref: DeviceRef | undefined): string {
  if (ref === undefined) return "an unknown device";
  if (typeof ref !== "string") return capture.labelOf(ref);
  const name = nameAt(capture, ref);
  return name === undefined ? ref : `${name} (${ref})`;
}

/** Safe to print. */
export function nameAt(capture: Capture, address: string): string | undefined {
  const name = capture.givenNameAt(ieeeOfGreenPower(address));
  return name && printable(name);
}

export function deviceRefJson(capture: Capture, ref: DeviceRef): DeviceRefJson {
  if (typeof ref === "string") {
    const [address, ieee] = ref.includes(":") ? [null, ref] : [ref, null];
    return { id: null, address, ieee, name: nameAt(capture, ref) ?? null, label: labelOf(capture, ref) };
  }
  return {
    id: ref.id,
    address: hex16(ref.address),
    ieee: ref.ieee ?? null,
    name: capture.nameOf(ref) ?? null,
    label: capture.labelOf(ref),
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
