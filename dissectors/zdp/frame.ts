import { APS } from "../aps/fields.ts";
import { type Dissection, leaveBody } from "../dissection.ts";
import { Depth, headerFields } from "../field.ts";
import { Zdp } from "../ids.ts";
import { commandTable } from "../layout/shape.ts";
import { hex16 } from "../notation.ts";
import { ABSENT } from "../packet.ts";
import { ZDP_COMMANDS } from "./commands.ts";
import { ZDP_SPECIFICATION_NAMES } from "./specification-names.ts";

const { protocol, decimal } = headerFields(Depth.application);
const ZDP = {
  protocol: protocol("zbee_zdp", "Device profile"),
  sequence: decimal("zbee_zdp.seqno", "Sequence number"),
};

export const ZDP_TABLE = commandTable(APS.zdpCluster, ZDP_COMMANDS, "zdp", ZDP_SPECIFICATION_NAMES);

export function dissectZdp(dissection: Dissection): void {
  const { reader, packet } = dissection;
  const { zdp, aps } = packet;
  packet.protocol = "zdp";
  zdp.sequence = zdp.status = ABSENT;
  reader.layer(ZDP.protocol);
  zdp.sequence = reader.uint8(ZDP.sequence);
  if (aps.cluster & Zdp.response && reader.remaining > 0) zdp.status = reader.bytes[reader.offset];
  const command = ZDP_TABLE.get(aps.cluster);
  if (!command) reader.problem("note", `Unknown ZDP command ${hex16(aps.cluster)}`);
  leaveBody(dissection, command);
}
