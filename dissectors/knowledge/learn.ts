import { NETWORK_KEY_TYPES } from "../aps/commands.ts";
import type { Dissection } from "../dissection.ts";
import { learnGreenPowerKey } from "../green-power/keys.ts";
import {
  ApsCommand,
  AssociationStatus,
  BasicAttribute,
  ClusterId,
  General,
  MacCommand,
  NO_IEEE,
  NwkCommand,
  Zdp,
  ZdpStatus,
} from "../ids.ts";
import { childOf, type Item, numberOf, textOf } from "../layout/item.ts";
import { bytesOfHex } from "../notation.ts";
import { ABSENT, ApsType, isBroadcast, type Packet } from "../packet.ts";
import { notedAddresses } from "../security/export-note.ts";
import { factorKey, type Node } from "./nodes.ts";

const ADDRESS_REPORTS = new Set([Zdp.nwkAddress, Zdp.ieeeAddress, Zdp.neighbourTable].map((id) => id + Zdp.response));
const NAME_IDS = new Set<number>([BasicAttribute.model, BasicAttribute.manufacturer]);

/** Takes from a dissected frame whatever helps to read others: keys, addresses, models, multipliers. */
export function learn(dissection: Dissection): void {
  const { packet } = dissection;
  if (!packet.sound) return;
  const { exportNote } = packet.frame;
  if (exportNote)
    for (const { short, ieee } of notedAddresses(exportNote))
      dissection.knowledge.nodes.suggest(packet.pan, short, ieee);
  if (packet.nwk.present) learnFromHeaders(dissection);
  if (dissection.knowledge.deviceLists.hasAddresses) noteEnds(packet);
  if (packet.command === undefined) return;

  if (packet.protocol === "zcl") learnFromZcl(dissection);
  else if (packet.protocol === "gp") learnGreenPowerKey(dissection);
  else if (packet.protocol === "zdp") learnFromZdp(dissection);
  else if (packet.aps.command === ApsCommand.transportKey) learnKey(dissection);
  else if (packet.aps.command === ApsCommand.updateDevice) linkRecord(dissection, packet.body());
  else if (packet.nwk.command === NwkCommand.networkUpdate) followNewPan(dissection);
  else if (packet.nwk.command === NwkCommand.rejoinResponse) linkGranted(dissection, packet.nwk.destinationIeee);
  else if (packet.mac.command === MacCommand.associationResponse) {
    const node = linkGranted(dissection, packet.mac.destinationIeee);
    if (node && !node.associations.has(node.address)) node.associations.set(node.address, packet.number);
  }
}

/** Returns whether the frame is a fragment that completes a message, and so reads differently now. */
export function learnFragment({ packet, knowledge }: Dissection): boolean {
  const { aps } = packet;
  const isFragment = aps.present && aps.fragment !== 0 && aps.type === ApsType.data;
  return (
    isFragment &&
    packet.sound &&
    !aps.security.undecrypted &&
    packet.bodyEnd > 0 &&
    !packet.reassembled &&
    knowledge.fragments.add(packet)
  );
}

/** Asking for a node makes it, and a list of devices is matched only to the nodes that are there. */
function noteEnds(packet: Packet): void {
  const { source, destination } = packet.nwk.present ? packet.nwk : packet.mac;
  packet.node(source);
  packet.node(destination);
}

function link(
  { packet, knowledge }: Dissection,
  address: number | undefined,
  ieee: string | undefined,
): Node | undefined {
  if (ieee === undefined || address === undefined || address === ABSENT || isBroadcast(address) || NO_IEEE.has(ieee))
    return undefined;
  return knowledge.nodes.link(packet.pan, address, ieee, packet.number);
}

function linkRecord(dissection: Dissection, record: Item[]): void {
  link(dissection, numberOf(record, "nwkAddress"), textOf(record, "ieeeAddress"));
}

function linkGranted(dissection: Dissection, ieee: string | undefined): Node | undefined {
  const body = dissection.packet.body();
  return numberOf(body, "status") === AssociationStatus.success
    ? link(dissection, numberOf(body, "nwkAddress"), ieee)
    : undefined;
}

function learnFromHeaders(dissection: Dissection): void {
  const { packet, knowledge } = dissection;
  const { mac, nwk, aps, frame } = packet;
  const radio = nwk.security.sourceIeee;
  if (radio !== undefined && mac.source !== ABSENT) {
    if (frame.fcs !== "bad") knowledge.nodes.followRadio(packet.pan, mac.source, radio);
    else if (knowledge.nodes.homePan(packet.pan, radio) !== packet.pan) return;
  }
  if (nwk.security.undecrypted) {
    // Some sniffers put a good FCS on a damaged frame, so what no MIC vouches for may add to what is known, not change it.
    suggest(dissection, mac.source, nwk.security.sourceIeee);
    suggest(dissection, nwk.source, nwk.sourceIeee);
    return;
  }
  // The MIC does not cover the MAC header.
  if (frame.fcs !== "bad") link(dissection, mac.source, nwk.security.sourceIeee);
  link(dissection, nwk.source, nwk.sourceIeee);
  if (!nwk.multicast && nwk.destinationIeee !== undefined) suggest(dissection, nwk.destination, nwk.destinationIeee);
  // A parent passes a tunnelled key on under its own short address, with no NWK security.
  if (nwk.security.state === "opened" && aps.security.state === "opened" && aps.tunnelledTo === undefined) {
    link(dissection, nwk.source, aps.security.sourceIeee);
  }
}

/** For what one device believes of another, which may be out of date. */
function suggest({ packet, knowledge }: Dissection, address: number | undefined, ieee: string | undefined): void {
  if (address === undefined || address === ABSENT || ieee === undefined || isBroadcast(address) || NO_IEEE.has(ieee))
    return;
  knowledge.nodes.suggest(packet.pan, address, ieee, packet.number);
}

function followNewPan({ packet, knowledge }: Dissection): void {
  const next = numberOf(packet.body(), "newPanId");
  if (next !== undefined && packet.nwk.security.state === "opened") knowledge.nodes.renumberPan(packet.pan, next);
}

function learnKey(dissection: Dissection): void {
  const { packet, knowledge } = dissection;
  const body = packet.body();
  const hex = textOf(body, "key");
  if (hex === undefined) return;
  const kind = NETWORK_KEY_TYPES.includes(numberOf(body, "keyType") ?? ABSENT) ? "network" : "link";
  const frame = packet.number;
  knowledge.keyring.add({
    bytes: bytesOfHex(hex),
    kind,
    source: "air",
    origin: `Transport Key in frame ${frame}`,
    frame,
  });
  if (packet.aps.tunnelledTo === undefined) link(dissection, packet.nwk.destination, textOf(body, "destination"));
}

function learnFromZdp(dissection: Dissection): void {
  const { packet, knowledge } = dissection;
  const { cluster } = packet.aps;
  if (cluster === Zdp.announce) linkRecord(dissection, packet.body());
  if (packet.zdp.status !== ZdpStatus.success) return;
  if (ADDRESS_REPORTS.has(cluster)) {
    for (const record of recordsIn(packet.body())) {
      const address = numberOf(record, "nwkAddress");
      if (address === packet.nwk.source) linkRecord(dissection, record);
      else suggest(dissection, address, textOf(record, "ieeeAddress"));
    }
  } else if (cluster === Zdp.nodeDescriptor + Zdp.response) {
    const node = packet.node(numberOf(packet.body(), "nwkAddress") ?? ABSENT);
    for (const record of recordsIn(packet.body())) {
      const code = numberOf(record, "manufacturerCode");
      if (node === undefined || code === undefined || node.heard.manufacturerCode === code) continue;
      node.heard.manufacturerCode = code;
      knowledge.nodes.revision++;
    }
  }
}

function recordsIn(items: Item[], records: Item[][] = []): Item[][] {
  records.push(items);
  for (const { children } of items) if (children) recordsIn(children, records);
  return records;
}

function learnFromZcl(dissection: Dissection): void {
  const { packet, knowledge, definitions } = dissection;
  const { zcl, aps } = packet;
  if (zcl.clusterSpecific) {
    if (aps.cluster === ClusterId.touchlink) knowledge.touchlink.hear(packet);
    else if (aps.cluster === ClusterId.greenPower) learnGreenPowerKey(dissection);
    return;
  }
  if (zcl.command !== General.reportAttributes && zcl.command !== General.readAttributesResponse) return;
  const isBasic = aps.cluster === ClusterId.basic;
  const factorIds = definitions.factorIds(aps.cluster);
  if (!isBasic && !mayName(packet, factorIds)) return;
  const node = packet.node(packet.nwk.source);
  if (node === undefined || (isBasic && !mayName(packet, NAME_IDS))) return;

  for (const { children = [] } of childOf(packet.body(), "attributes")?.children ?? []) {
    const id = numberOf(children, "id") ?? ABSENT;
    const value = childOf(children, "value");
    const changed = isBasic
      ? learnName(node, id, value)
      : factorIds.has(id) && learnFactor(node, factorKey(aps.sourceEndpoint, aps.cluster, id), value);
    if (changed) knowledge.nodes.revision++;
  }
}

/** Whether any two bytes of the body make one of these ids. Meters report often, and seldom their factors. */
function mayName({ reassembled, bytes, bodyStart, bodyEnd }: Packet, ids: Set<number>): boolean {
  if (ids.size === 0) return false;
  const body = reassembled ?? bytes;
  for (let at = bodyStart; at + 1 < bodyEnd; at++) if (ids.has(body[at] | (body[at + 1] << 8))) return true;
  return false;
}

function learnName(node: Node, attribute: number, value: Item | undefined): boolean {
  if (!NAME_IDS.has(attribute)) return false;
  const member = attribute === BasicAttribute.model ? "model" : "manufacturerName";
  const name = value?.form === "text" ? String(value.raw).trim() : "";
  // Endpoints may give different names; the first one heard stands.
  if (name === "" || node.heard[member] !== undefined) return false;
  node.heard[member] = name;
  return true;
}

function learnFactor(node: Node, key: number, value: Item | undefined): boolean {
  if (typeof value?.raw !== "number" || value.noValue || node.factors.get(key) === value.raw) return false;
  node.factors.set(key, value.raw);
  return true;
}
