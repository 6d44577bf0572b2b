import { type Dissection, leaveBody } from "../dissection.ts";
import { Depth, headerFields } from "../field.ts";

const { protocol, hex8 } = headerFields(Depth.nwk);
const GP = { protocol: protocol("zbee_nwk_gp", "Green Power"), control: hex8("zbee_nwk_gp.fcf", "Frame control") };

export function dissectGreenPower(dissection: Dissection): void {
  const { reader, packet } = dissection;
  packet.protocol = "gp";
  reader.layer(GP.protocol);
  reader.uint8(GP.control);
  leaveBody(dissection, undefined);
}
