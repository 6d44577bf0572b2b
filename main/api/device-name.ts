import type { Device } from "../../analysis/devices/device.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { hex16 } from "../../dissectors/notation.ts";

/** A device, group or broadcast address, as `DeviceLabel` shows it. */
export interface DeviceName {
  /** The node's id, where it is one device. */
  id?: number;
  address: string;
  name?: string;
}

export function deviceName(capture: Capture, node: Node): DeviceName {
  return { id: node.id, address: hex16(node.address), name: capture.displayNameOf(node) };
}

/** A filter that keeps a device through changes of address, and stays in its network. */
export function deviceFilter({ node, network }: Device): string {
  if (node.ieee !== undefined) return `device.ieee == ${node.ieee}`;
  const address = hex16(node.address);
  const pans = [...network.formerPans, network.pan].map(hex16).join(", ");
  return `(zbee_nwk.addr == ${address} || wpan.addr16 == ${address}) && (wpan.dst_pan in {${pans}} || wpan.src_pan in {${pans}})`;
}
