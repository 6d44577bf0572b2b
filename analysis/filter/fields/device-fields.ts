import { Depth, type FieldKind, type FieldOptions, type FieldValue, makeField } from "../../../dissectors/field.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { ABSENT, type Packet } from "../../../dissectors/packet.ts";
import type { Capture } from "../../store/capture.ts";
import type { ComputedField } from "./computed-field.ts";

type End = "source" | "destination";

/** The device that the message is from or for, whichever hop this is. */
function nodeAt(packet: Packet, end: End, capture: Capture): Node | undefined {
  const { mac, nwk } = packet;
  const address = nwk[end] === ABSENT ? mac[end] : nwk[end];
  if (address !== ABSENT) return packet.node(address);
  const ieee = end === "source" ? mac.sourceIeee : mac.destinationIeee;
  return ieee === undefined ? undefined : capture.knowledge.nodes.withIeee(packet.pan, ieee);
}

function ofDevice(
  name: string,
  label: string,
  kind: FieldKind,
  ends: End[],
  valueIn: (node: Node, capture: Capture) => FieldValue | undefined,
  options?: FieldOptions,
): ComputedField {
  return {
    field: makeField(name, label, kind, { depth: Depth.nwk, derived: true, ...options }),
    read(add, packet, capture): void {
      // The addresses in a damaged frame would make devices of noise.
      if (!packet.sound) return;
      for (const end of ends) {
        const node = nodeAt(packet, end, capture);
        const value = node && valueIn(node, capture);
        if (value !== undefined) add(value);
      }
    },
  };
}

const EITHER: End[] = ["source", "destination"];

export const DEVICE_FIELDS: ComputedField[] = [
  ofDevice("device.name", "Either end's name: yours, or else its model", "text", EITHER, (node, capture) =>
    capture.nameOrRoleOf(node),
  ),
  ofDevice("device.source", "The sender's name", "text", ["source"], (node, capture) => capture.nameOrRoleOf(node)),
  ofDevice("device.destination", "The receiver's name", "text", ["destination"], (node, capture) =>
    capture.nameOrRoleOf(node),
  ),
  ofDevice("device.model", "Either end's model", "text", EITHER, (node) => node.model),
  ofDevice("device.manufacturer", "Either end's manufacturer", "text", EITHER, (node) => node.manufacturerName),
  ofDevice("device.ieee", "Either end's IEEE address, in the frame or not", "ieee", EITHER, (node) => node.ieee),
];
