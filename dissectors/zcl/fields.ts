import { Depth, headerFields } from "../field.ts";
import { ZclControl } from "../frame-control.ts";
import { MANUFACTURERS } from "../names/manufacturers.ts";

const { protocol, decimal, hex8, hex16, text, flag } = headerFields(Depth.application);

export const ZCL = {
  protocol: protocol("zbee_zcl", "Cluster library"),
  control: hex8("zbee_zcl.fcf", "Frame control", {
    bits: [
      hex8("zbee_zcl.type", "Frame type", {
        mask: ZclControl.frameType,
        values: { 0: "Profile-wide", 1: "Cluster-specific" },
      }),
      flag("zbee_zcl.ms", "Manufacturer specific", ZclControl.manufacturerSpecific),
      flag("zbee_zcl.dir", "Server to client", ZclControl.toClient),
      flag("zbee_zcl.ddr", "Default Response disabled", ZclControl.disableDefaultResponse),
    ],
  }),
  manufacturer: hex16("zbee_zcl.cmd.mc", "Manufacturer", { values: MANUFACTURERS }),
  sequence: decimal("zbee_zcl.cmd.tsn", "Sequence number"),
  generalCommand: hex8("zbee_zcl.cmd.id", "Command"),
  clusterCommand: hex8("zbee_zcl.cs.cmd.id", "Command"),
  clusterName: text("zcl.cluster", "Cluster's name", { derived: true }),
  commandName: text("zcl.command", "Command's name", { derived: true }),
};
