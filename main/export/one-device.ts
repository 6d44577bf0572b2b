// Which frames an export of one device needs. A filter on its address drops the MAC acks, which have none, and its
// silences would then look like pauses of the sniffer, since nothing else is heard in them.
import type { Analysis } from "../../analysis/analysis.ts";
import { findingsAbout } from "../../analysis/results/device-diagnosis.ts";
import { Depth } from "../../dissectors/field.ts";
import { ProfileId, Zdp } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { ApsType, isBroadcast, MacType, NwkType, type Packet } from "../../dissectors/packet.ts";
import { NO_SINK } from "../../dissectors/reader.ts";
import { forEachIndex } from "../workspace/slices.ts";

const HEADERS_ONLY = { ...NO_SINK, depth: Depth.aps };

function involves(packet: Packet, node: Node): boolean {
  const { mac, nwk, aps } = packet;
  return (
    [mac.source, mac.destination, nwk.source, nwk.destination].some((address) => packet.node(address) === node) ||
    (node.ieee !== undefined && [mac.sourceIeee, mac.destinationIeee, aps.tunnelledTo].includes(node.ieee))
  );
}

/** What the routers of a network tell everyone. It says nothing of what other devices measure or do. */
function isUpkeep({ mac, nwk, aps }: Packet): boolean {
  if (!nwk.present) return mac.type === MacType.beacon;
  if (!isBroadcast(nwk.destination)) return false;
  if (nwk.type === NwkType.command) return true;
  const isAnnouncement = aps.profile === ProfileId.zdp && aps.cluster === Zdp.announce;
  return aps.type === ApsType.command || (aps.profile === ProfileId.zdp && !isAnnouncement);
}

/**
 * Every frame from, to or through the device; the upkeep of its network; the frames that its findings and their causes
 * point at; and the copies and acks of all those.
 */
export async function framesOfDevice(analysis: Analysis, node: Node): Promise<Uint32Array> {
  const { capture, folding, findings, count } = analysis;
  const { nodes } = capture.knowledge;
  const kept = new Uint8Array(count + 1);
  await forEachIndex(count, (index) => {
    const packet = capture.packet(index + 1, HEADERS_ONLY);
    if (!packet.sound || packet.mac.type === MacType.ack) return;
    const isOnItsNetwork = nodes.firstPanId(packet.pan) === nodes.firstPanId(node.pan);
    if (involves(packet, node) || (isOnItsNetwork && isUpkeep(packet))) kept[index + 1] = 1;
  });
  for (const id of findingsAbout(analysis, node)) {
    const { frame, endFrame, related } = findings.get(id);
    for (const each of [frame, endFrame ?? frame, ...related]) {
      if (each > count) continue;
      const message = folding.messageOf(each);
      for (const copy of message ? [...folding.framesOf(message), ...folding.apsAcksOf(message)] : []) kept[copy] = 1;
      kept[each] = 1;
    }
  }
  for (let frame = 1; frame <= count; frame++) if (kept[frame]) kept[folding.macAckOf(frame)] = 1;
  return Uint32Array.from(kept.keys()).filter((frame) => frame > 0 && kept[frame] === 1);
}
