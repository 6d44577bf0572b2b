import { Depth, headerFields } from "../field.ts";
import { MacControl, MacSecurityControl } from "../frame-control.ts";

const { protocol, decimal, hex8, hex16, hex32, ieee, bytes, flag } = headerFields(Depth.mac);

const ADDRESS_MODES = { 0: "None", 1: "Reserved", 2: "Short", 3: "Long" };
export const MAC_TYPES = {
  0: "Beacon",
  1: "Data",
  2: "Ack",
  3: "Command",
  4: "Reserved",
  5: "Multipurpose",
  6: "Fragment",
  7: "Extended",
};

export const MAC = {
  protocol: protocol("wpan", "IEEE 802.15.4"),
  control: hex16("wpan.fcf", "Frame control", {
    bits: [
      hex16("wpan.frame_type", "Frame type", { mask: MacControl.frameType, values: MAC_TYPES }),
      flag("wpan.security", "Security", MacControl.security),
      flag("wpan.pending", "Frame pending", MacControl.framePending),
      flag("wpan.ack_request", "Ack request", MacControl.ackRequest),
      flag("wpan.pan_id_compression", "PAN id compression", MacControl.panIdCompression),
      flag("wpan.fcf.reserved", "Reserved bit", MacControl.reserved),
      flag("wpan.seqno_suppression", "Sequence number suppressed", MacControl.sequenceSuppressed),
      flag("wpan.ie_present", "Information elements", MacControl.informationElements),
      hex16("wpan.dst_addr_mode", "Destination address mode", {
        mask: MacControl.destinationMode,
        values: ADDRESS_MODES,
      }),
      decimal("wpan.version", "Version", { mask: MacControl.version, values: { 0: "2003", 1: "2006", 2: "2015" } }),
      hex16("wpan.src_addr_mode", "Source address mode", { mask: MacControl.sourceMode, values: ADDRESS_MODES }),
    ],
  }),
  sequence: decimal("wpan.seq_no", "Sequence number"),
  destinationPan: hex16("wpan.dst_pan", "Destination PAN"),
  destination: hex16("wpan.dst16", "Destination"),
  destinationIeee: ieee("wpan.dst64", "Destination IEEE address"),
  sourcePan: hex16("wpan.src_pan", "Source PAN"),
  source: hex16("wpan.src16", "Source"),
  sourceIeee: ieee("wpan.src64", "Source IEEE address"),
  eitherEnd: hex16("wpan.addr16", "Source or destination", { derived: true }),
  eitherIeee: ieee("wpan.addr64", "Source or destination IEEE address", { derived: true }),
  securityControl: hex8("wpan.aux_sec.security_control_field", "Security control", {
    bits: [
      hex8("wpan.aux_sec.sec_level", "Security level", { mask: MacSecurityControl.level }),
      hex8("wpan.aux_sec.key_id_mode", "Key id mode", { mask: MacSecurityControl.keyIdMode }),
      flag("wpan.aux_sec.frame_counter_suppression", "Frame counter suppressed", MacSecurityControl.counterSuppressed),
      flag("wpan.aux_sec.asn_in_nonce", "Slot number in the nonce", MacSecurityControl.slotInNonce),
      hex8("wpan.aux_sec.reserved", "Reserved bit", { mask: MacSecurityControl.reserved }),
    ],
  }),
  frameCounter: decimal("wpan.aux_sec.frame_counter", "Frame counter"),
  keySource: bytes("wpan.aux_sec.key_source.bytes", "Key source"),
  keyIndex: hex8("wpan.aux_sec.key_index", "Key index"),
  frameCounter2003: hex32("wpan.sec_frame_counter", "Frame counter"),
  keySequence2003: hex8("wpan.sec_key_sequence_counter", "Key sequence counter"),
  mic: bytes("wpan.mic", "MIC"),
  headerElement: bytes("wpan.header_ie", "Header information element"),
  payloadElement: bytes("wpan.payload_ie", "Payload information element"),
  command: hex8("wpan.cmd", "Command"),
  fcs: hex16("wpan.fcs", "FCS"),
  fcsOk: flag("wpan.fcs_ok", "FCS is good", 0),
  trailerRssi: decimal("wpan.rssi", "Signal strength in the trailer", { unit: "dB" }),
  correlation: decimal("wpan.correlation", "Link quality in the trailer"),
  beacon: protocol("zbee_beacon", "Zigbee beacon"),
};
