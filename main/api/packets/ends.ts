import type { Capture } from "../../../analysis/store/capture.ts";
import { ALL_AWAKE, ALL_ROUTERS, BROADCAST } from "../../../dissectors/ids.ts";
import { destinationOf, sourceOf } from "../../../dissectors/output/summary.ts";
import { ABSENT, type Packet } from "../../../dissectors/packet.ts";
import type { DeviceName } from "../device-name.ts";

const BROADCASTS: Record<number, string> = {
  [BROADCAST]: "all",
  [ALL_AWAKE]: "all awake",
  [ALL_ROUTERS]: "all routers",
};

type End = "source" | "destination";

/** One end as the list shows it, with the address that this frame used. */
export function endOf(packet: Packet, capture: Capture, end: End): DeviceName | undefined {
  const { mac, nwk, aps } = packet;
  const address = end === "source" ? sourceOf(packet) : destinationOf(packet);
  if (address === "") return undefined;
  const ieee = end === "source" ? mac.sourceIeee : mac.destinationIeee;
  const own = nwk[end] === ABSENT ? mac[end] : nwk[end];
  const short = end === "destination" && aps.group !== ABSENT ? ABSENT : own;
  const node = address === ieee ? capture.knowledge.nodes.withIeee(packet.pan, ieee) : packet.node(short);
  return node ? { id: node.id, address, name: capture.nameOrRoleOf(node) } : { address, name: BROADCASTS[short] };
}

export const endsOf = (packet: Packet, capture: Capture): Record<End, DeviceName | undefined> => ({
  source: endOf(packet, capture, "source"),
  destination: endOf(packet, capture, "destination"),
});
