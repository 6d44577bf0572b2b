import { Depth, headerFields } from "../field.ts";
import { ApsControl, ApsExtendedControl } from "../frame-control.ts";
import { PROFILES } from "../names/profiles.ts";

const { protocol, decimal, hex8, hex16, ieee, flag } = headerFields(Depth.aps);

export const APS = {
  protocol: protocol("zbee_aps", "Application support layer"),
  control: hex8("zbee_aps.fcf", "Frame control", {
    bits: [
      hex8("zbee_aps.type", "Frame type", {
        mask: ApsControl.frameType,
        values: { 0: "Data", 1: "Command", 2: "Ack", 3: "Interpan" },
      }),
      hex8("zbee_aps.delivery", "Delivery", {
        mask: ApsControl.delivery,
        values: { 0: "Unicast", 1: "Indirect", 2: "Broadcast", 3: "Group" },
      }),
      flag("zbee_aps.security", "Security", ApsControl.security),
      flag("zbee_aps.ack_req", "Ack request", ApsControl.ackRequest),
      flag("zbee_aps.ext_header", "Extended header", ApsControl.extendedHeader),
    ],
  }),
  acknowledgesCommand: flag("zbee_aps.ack_format", "Acknowledges a command", 0),
  destinationEndpoint: decimal("zbee_aps.dst", "Destination endpoint"),
  group: hex16("zbee_aps.group", "Group"),
  cluster: hex16("zbee_aps.cluster", "Cluster"),
  zdpCluster: hex16("zbee_aps.zdp_cluster", "ZDP cluster"),
  profile: hex16("zbee_aps.profile", "Profile", { values: PROFILES }),
  sourceEndpoint: decimal("zbee_aps.src", "Source endpoint"),
  counter: decimal("zbee_aps.counter", "Counter"),
  extendedControl: hex8("zbee_aps.ext_fcf", "Extended frame control", {
    bits: [
      hex8("zbee_aps.fragmentation", "Fragmentation", {
        mask: ApsExtendedControl.fragmentation,
        values: { 0: "None", 1: "First block", 2: "Later block" },
      }),
    ],
  }),
  block: decimal("zbee_aps.block", "Block"),
  blockAcks: hex8("zbee_aps.block_acks", "Blocks acknowledged"),
  reassembledLength: decimal("zbee_aps.reassembled.length", "Reassembled length", { unit: "bytes" }),
  command: hex8("zbee_aps.cmd.id", "Command"),
  tunnelDestination: ieee("zbee_aps.cmd.dst", "Destination"),
};
