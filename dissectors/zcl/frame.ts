import { type Dissection, leaveBody } from "../dissection.ts";
import { bitsOf } from "../field.ts";
import { ZclControl } from "../frame-control.ts";
import type { Command } from "../layout/shape.ts";
import { ABSENT } from "../packet.ts";
import { ZCL } from "./fields.ts";
import { GENERAL_COMMANDS } from "./general-commands.ts";

export function dissectZcl(dissection: Dissection): void {
  const { reader, packet, definitions } = dissection;
  const { zcl } = packet;
  packet.protocol = "zcl";
  zcl.clusterSpecific = zcl.toClient = zcl.disableDefaultResponse = false;
  zcl.manufacturer = zcl.sequence = zcl.command = ABSENT;
  zcl.guessedVendor = undefined;
  zcl.clusterName = definitions.clusterName(packet.aps.cluster, packet);
  reader.layer(ZCL.protocol);
  if (reader.remaining === 0) reader.fail("The payload is empty: there is no ZCL header");

  const start = reader.offset;
  const control = reader.uint8(ZCL.control);
  const type = control & ZclControl.frameType;
  zcl.clusterSpecific = type !== 0;
  zcl.toClient = (control & ZclControl.toClient) !== 0;
  zcl.disableDefaultResponse = (control & ZclControl.disableDefaultResponse) !== 0;
  if (control & ZclControl.manufacturerSpecific) {
    zcl.manufacturer = reader.uint16(ZCL.manufacturer);
    zcl.clusterName = definitions.clusterName(packet.aps.cluster, packet);
  }
  zcl.sequence = reader.uint8(ZCL.sequence);
  zcl.command = reader.uint8(zcl.clusterSpecific ? ZCL.clusterCommand : ZCL.generalCommand);

  let command: Command | undefined;
  if (type > 1) reader.problem("warning", `The ZCL frame type has the reserved value ${type}`, start, start + 1);
  else if (zcl.clusterSpecific) command = clusterCommand(dissection);
  else command = GENERAL_COMMANDS.get(zcl.command);

  if (control & ZclControl.reserved) {
    // Livolo sets them, and then follows no standard layout.
    const bits = bitsOf(control, ZclControl.reserved);
    const message = `The reserved bits of the ZCL frame control are ${bits}, not 0, so the payload is left as bytes`;
    reader.problem("warning", message, start, start + 1);
    command = undefined;
  }
  if (zcl.clusterName !== undefined) reader.add(ZCL.clusterName, zcl.clusterName, start, start);
  if (command !== undefined) reader.add(ZCL.commandName, command.name, reader.offset - 1, reader.offset);
  leaveBody(dissection, command);
}

function clusterCommand({ reader, packet, definitions }: Dissection): Command | undefined {
  const { zcl } = packet;
  const match = definitions.command(packet, zcl.toClient, zcl.command);
  zcl.guessedVendor = match?.guessedVendor;
  if (match?.guessedVendor !== undefined) {
    reader.problem(
      "note",
      `A guess: read by ${match.guessedVendor}'s definition, though nothing heard says that it applies`,
      reader.offset - 1,
      reader.offset,
    );
  }
  return match?.found;
}
