import { dissectAps } from "../aps/frame.ts";
import { type Dissection, leaveBody } from "../dissection.ts";
import { bitsOf, Depth } from "../field.ts";
import { NwkControl, NwkVersion } from "../frame-control.ts";
import { hex8 } from "../notation.ts";
import { NwkType } from "../packet.ts";
import { NoteTag } from "../security/export-note.ts";
import { dissectNotedSecurity, dissectNwkSecurity } from "../security/header.ts";
import { NWK_COMMANDS } from "./commands.ts";
import { NWK } from "./fields.ts";

export function dissectNwk(dissection: Dissection): void {
  const { reader, packet } = dissection;
  const { nwk } = packet;
  packet.protocol = "nwk";
  nwk.start = reader.offset;
  reader.layer(NWK.protocol);
  const control = reader.uint16(NWK.control);
  nwk.type = control & NwkControl.frameType;
  nwk.version = bitsOf(control, NwkControl.version);
  if (nwk.type !== NwkType.interPan) dissectRouting(dissection, control);
  nwk.present = true;
  if (!(control & NwkControl.security)) dissectNotedSecurity(dissection, nwk.security, NoteTag.nwkSecurity);
  else if (!dissectNwkSecurity(dissection)) return;

  if (nwk.type === NwkType.command) {
    nwk.command = reader.uint8(NWK.command);
    const command = NWK_COMMANDS.get(nwk.command);
    if (!command) reader.problem("note", `Unknown NWK command ${hex8(nwk.command)}`, reader.offset - 1, reader.offset);
    leaveBody(dissection, command);
  } else if (reader.depth >= Depth.aps) dissectAps(dissection);
}

function dissectRouting(dissection: Dissection, control: number): void {
  const { reader, packet } = dissection;
  const { nwk } = packet;
  nwk.destination = reader.uint16(NWK.destination);
  reader.add(NWK.eitherEnd, nwk.destination, reader.offset - 2, reader.offset);
  nwk.source = reader.uint16(NWK.source);
  reader.add(NWK.eitherEnd, nwk.source, reader.offset - 2, reader.offset);
  nwk.radius = reader.uint8(NWK.radius);
  nwk.sequence = reader.uint8(NWK.sequence);
  // Zigbee 2004 ends its header here.
  if (nwk.version < NwkVersion.zigbee2006) return;

  nwk.multicast = (control & NwkControl.multicast) !== 0;
  nwk.endDeviceInitiator = (control & NwkControl.endDeviceInitiator) !== 0;
  if (control & NwkControl.destinationIeee) {
    nwk.destinationIeee = reader.ieee(NWK.destinationIeee);
    reader.add(NWK.eitherIeee, nwk.destinationIeee, reader.offset - 8, reader.offset);
  }
  if (control & NwkControl.sourceIeee) {
    nwk.sourceIeee = reader.ieee(NWK.sourceIeee);
    reader.add(NWK.eitherIeee, nwk.sourceIeee, reader.offset - 8, reader.offset);
  }
  if (nwk.multicast) reader.uint8(NWK.multicast);
  if (control & NwkControl.sourceRoute) {
    const count = reader.uint8(NWK.relayCount);
    reader.uint8(NWK.relayIndex);
    nwk.relays = [];
    for (let index = 0; index < count; index++) nwk.relays.push(reader.uint16(NWK.relay));
  }
}
