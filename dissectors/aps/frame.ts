import { lacksPayload } from "../../captures/frame.ts";
import { type Dissection, leaveBody } from "../dissection.ts";
import { bitsOf, Depth } from "../field.ts";
import { ApsControl, ApsExtendedControl, NwkVersion } from "../frame-control.ts";
import { ApsCommand, ProfileId } from "../ids.ts";
import { Command } from "../layout/shape.ts";
import { hex8 } from "../notation.ts";
import { ABSENT, ApsType, Delivery } from "../packet.ts";
import { NoteTag } from "../security/export-note.ts";
import { dissectApsSecurity, dissectNotedSecurity } from "../security/header.ts";
import { dissectZcl } from "../zcl/frame.ts";
import { dissectZdp } from "../zdp/frame.ts";
import { APS_COMMANDS } from "./commands.ts";
import { APS } from "./fields.ts";

const LONGEST_ZCL_HEADER_BYTES = 5;

/** Profiles whose payloads are not ZCL: the stack's test profiles, and Digi's for XBee modules. */
const NOT_ZCL = new Set<number>([ProfileId.test1, ProfileId.test2, ProfileId.digi]);
const CONTROL4_TEXT = new Command(0, {
  name: "Control4 Message",
  fields: { text: { type: "text" } },
  summary: "{text}",
});

export function dissectAps(dissection: Dissection): void {
  const { reader, packet } = dissection;
  const { aps } = packet;
  packet.protocol = "aps";
  aps.start = reader.offset;
  reader.layer(APS.protocol);
  const control = reader.uint8(APS.control);
  aps.type = control & ApsControl.frameType;
  aps.delivery = bitsOf(control, ApsControl.delivery);
  aps.ackRequest = (control & ApsControl.ackRequest) !== 0;

  if (aps.type === ApsType.ack)
    reader.add(APS.acknowledgesCommand, bitsOf(control, ApsControl.acknowledgesCommand), aps.start, reader.offset);
  const addressed =
    aps.type === ApsType.ack ? !(control & ApsControl.acknowledgesCommand) : aps.type !== ApsType.command;
  if (addressed) dissectAddressing(dissection);
  if (aps.type !== ApsType.interPan && packet.nwk.version >= NwkVersion.zigbee2006) {
    const counter = reader.uint8(APS.counter);
    if (aps.tunnelledTo === undefined) aps.counter = counter;
  }
  if (control & ApsControl.extendedHeader) {
    aps.fragment = reader.uint8(APS.extendedControl) & ApsExtendedControl.fragmentation;
    if (aps.fragment !== 0) aps.block = reader.uint8(APS.block);
    if (aps.fragment !== 0 && aps.type === ApsType.ack) reader.uint8(APS.blockAcks);
  }
  aps.present = true;
  if (!(control & ApsControl.security))
    dissectNotedSecurity(dissection, aps.security, aps.tunnelledTo ? NoteTag.tunnelledSecurity : NoteTag.apsSecurity);
  else if (!dissectApsSecurity(dissection)) return;

  if (aps.type === ApsType.command) dissectCommand(dissection);
  else if (aps.type === ApsType.ack) leaveBody(dissection, undefined);
  else if (aps.fragment === 0 || switchToReassembled(dissection)) dissectPayload(dissection);
}

function dissectAddressing({ reader, packet }: Dissection): void {
  const { aps } = packet;
  const interPan = aps.type === ApsType.interPan;
  if (aps.delivery === Delivery.group) aps.group = reader.uint16(APS.group);
  else if (!interPan) aps.destinationEndpoint = reader.uint8(APS.destinationEndpoint);

  // The profile, which follows the cluster, decides what the cluster's field is called.
  const clusterSize = packet.nwk.version >= NwkVersion.zigbee2006 ? 2 : 1;
  const profileAt = reader.offset + clusterSize;
  const isZdp =
    profileAt + 2 <= reader.end && (reader.bytes[profileAt] | reader.bytes[profileAt + 1]) === ProfileId.zdp;
  const field = isZdp ? APS.zdpCluster : APS.cluster;
  aps.cluster = clusterSize === 2 ? reader.uint16(field) : reader.uint8(field);
  aps.profile = reader.uint16(APS.profile);
  if (!interPan) aps.sourceEndpoint = reader.uint8(APS.sourceEndpoint);
  if (packet.nwk.multicast && aps.group === ABSENT) aps.group = packet.nwk.destination;
}

function dissectCommand(dissection: Dissection): void {
  const { reader, packet } = dissection;
  const { aps } = packet;
  aps.command = reader.uint8(APS.command);
  // The wrapped command is the one secured, so a tunnel that is itself secured, or wrapped, stays as bytes.
  if (aps.command === ApsCommand.tunnel && aps.tunnelledTo === undefined && aps.security.state === "none") {
    aps.tunnelledTo = reader.ieee(APS.tunnelDestination);
    dissectAps(dissection);
    return;
  }
  const command = APS_COMMANDS.get(aps.command);
  if (!command) reader.problem("note", `Unknown APS command ${hex8(aps.command)}`, reader.offset - 1, reader.offset);
  leaveBody(dissection, command);
}

/** On the fragment that completes a message, reading goes on in the whole message. */
function switchToReassembled(dissection: Dissection): boolean {
  const { reader, packet, knowledge } = dissection;
  const whole = knowledge.fragments.completedBy(packet.number);
  if (whole === undefined) {
    leaveBody(dissection, undefined);
    return false;
  }
  reader.add(APS.reassembledLength, whole.length, reader.offset, reader.offset);
  packet.reassembled = reader.bytes = whole;
  reader.offset = 0;
  reader.end = whole.length;
  return true;
}

function dissectPayload(dissection: Dissection): void {
  if (dissection.reader.depth < Depth.application) return;
  const { profile } = dissection.packet.aps;
  if (dissection.reader.remaining === 0 && lacksPayload(dissection.packet.frame)) leaveBody(dissection, undefined);
  else if (profile === ProfileId.zdp) dissectZdp(dissection);
  else if (profile === ProfileId.control4Text) dissectControl4Text(dissection);
  else if (NOT_ZCL.has(profile)) leaveBody(dissection, undefined);
  else dissectZcl(dissection);
}

/** The payload is a line of text. Wireshark reads a ZCL header in it, and its filters select these frames by that. */
function dissectControl4Text(dissection: Dissection): void {
  const { reader, packet } = dissection;
  const start = reader.offset;
  const problems = packet.problems.length;
  if (reader.remaining >= LONGEST_ZCL_HEADER_BYTES) dissectZcl(dissection);
  packet.problems.length = problems;
  packet.protocol = "aps";
  reader.offset = start;
  leaveBody(dissection, CONTROL4_TEXT);
}
