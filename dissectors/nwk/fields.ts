import { Depth, headerFields } from "../field.ts";
import { NwkControl } from "../frame-control.ts";

const { protocol, decimal, hex8, hex16, ieee, flag } = headerFields(Depth.nwk);

export const NWK = {
  protocol: protocol("zbee_nwk", "Network layer"),
  control: hex16("zbee_nwk.fcf", "Frame control", {
    bits: [
      hex16("zbee_nwk.frame_type", "Frame type", {
        mask: NwkControl.frameType,
        values: { 0: "Data", 1: "Command", 3: "Interpan" },
      }),
      decimal("zbee_nwk.proto_version", "Protocol version", { mask: NwkControl.version }),
      hex16("zbee_nwk.discovery", "Route discovery", {
        mask: NwkControl.discoverRoute,
        values: { 0: "Suppress", 1: "Enable", 3: "Force" },
      }),
      flag("zbee_nwk.multicast", "Multicast", NwkControl.multicast),
      flag("zbee_nwk.security", "Security", NwkControl.security),
      flag("zbee_nwk.src_route", "Source route", NwkControl.sourceRoute),
      flag("zbee_nwk.ext_dst", "Has destination IEEE address", NwkControl.destinationIeee),
      flag("zbee_nwk.ext_src", "Has source IEEE address", NwkControl.sourceIeee),
      flag("zbee_nwk.end_device_initiator", "From an end device", NwkControl.endDeviceInitiator),
    ],
  }),
  destination: hex16("zbee_nwk.dst", "Destination"),
  source: hex16("zbee_nwk.src", "Source"),
  eitherEnd: hex16("zbee_nwk.addr", "Source or destination", { derived: true }),
  radius: decimal("zbee_nwk.radius", "Radius"),
  sequence: decimal("zbee_nwk.seqno", "Sequence number"),
  destinationIeee: ieee("zbee_nwk.dst64", "Destination IEEE address"),
  sourceIeee: ieee("zbee_nwk.src64", "Source IEEE address"),
  eitherIeee: ieee("zbee_nwk.addr64", "Source or destination IEEE address", { derived: true }),
  multicast: hex8("zbee_nwk.multicast.cf", "Multicast control", {
    bits: [
      decimal("zbee_nwk.multicast.mode", "Mode", { mask: 0x03, values: { 0: "Non-member", 1: "Member" } }),
      decimal("zbee_nwk.multicast.radius", "Non-member radius", { mask: 0x1c }),
      decimal("zbee_nwk.multicast.max_radius", "Maximum non-member radius", { mask: 0xe0 }),
    ],
  }),
  relayCount: decimal("zbee_nwk.relay.count", "Relay count"),
  relayIndex: decimal("zbee_nwk.relay.index", "Relay index"),
  relay: decimal("zbee_nwk.relay", "Relay"),
  command: hex8("zbee_nwk.cmd.id", "Command"),
};
