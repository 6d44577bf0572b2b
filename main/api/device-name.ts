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
  return { id: node.id, address: hex16(node.address), name: capture.nameOrRoleOf(node) };
}
