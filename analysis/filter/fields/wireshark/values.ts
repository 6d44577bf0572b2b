// Wireshark's names for the values that we word differently. A filter takes either.
import type { Names } from "../../../../dissectors/define.ts";

const ADDRESS_MODES = { 2: "Short/16-bit", 3: "Long/64-bit" };

const ZCL_STATUSES = {
  146: "Inconsistent Value",
  149: "Ota Abort",
  150: "Ota Invalid Image",
  151: "Ota Wait For Data",
  152: "Ota No Image Available",
};

const ofEachWidth = (firstId: number, noun: string): Names =>
  Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((step) => [firstId + step, `${8 * (step + 1)}-Bit ${noun}`]));

export const WIRESHARK_VALUES: Record<string, Names | undefined> = {
  "wpan.frame_type": { 6: "Fragment or Frak" },
  "wpan.dst_addr_mode": ADDRESS_MODES,
  "wpan.src_addr_mode": ADDRESS_MODES,
  "wpan.version": { 0: "IEEE Std 802.15.4-2003", 1: "IEEE Std 802.15.4-2006", 2: "IEEE Std 802.15.4-2015" },
  "wpan.cmd": { 5: "PAN ID Conflict" },
  "zbee_beacon.profile": { 1: "ZigBee Home" },
  "zbee_nwk.cmd.route.opts.many2one": { 0: "Not Many-to-One", 1: "With Source Routing", 2: "Without Source Routing" },
  "zbee_nwk.cmd.status": { 2: "Non-tree Link Failure", 6: "Indirect Transaction Expiry", 14: "Verify Address" },
  "zbee_nwk.cmd.rejoin_status": { 1: "PAN Full", 2: "PAN Access Denied" },
  "zbee_nwk.cmd.report.type": { 0: "PAN Identifier Conflict" },
  "zbee_nwk.cmd.update.type": { 0: "PAN Identifier Update" },
  "zbee_nwk.cmd.ed_tmo_req": { 0: "10 sec" },
  "zbee_nwk_gp.fc_ext_direction": { 0: "From ZGPD", 1: "From ZGPP" },
  "zbee_aps.fragmentation": { 2: "Middle Block" },
  "zbee_aps.cmd.key_type": { 0: "Trust Center Master Key", 1: "Standard Network Key", 4: "Trust Center Link Key" },
  "zbee_aps.cmd.update_status": {
    0: "Standard security, secured rejoin",
    1: "Standard security, unsecured join",
    2: "Device left",
    3: "Standard security, unsecured rejoin",
  },
  "zbee_zdp.req_type": { 0: "Single Device Response", 1: "Extended Response" },
  "zbee_zdp.status": { 128: "Invalid Request Type", 130: "Invalid Endpoint" },
  "zbee_zdp.power.mode": { 0: "Receiver Always On", 1: "Receiver Periodically On", 2: "Receiver On When Stimulated" },
  "zbee_zdp.permit_joining": { 0: "False", 1: "True" },
  "zbee_zdp.idle_rx": { 0: "False", 1: "True" },
  "zbee_zdp.relationship": { 4: "Previous Child" },
  "zbee_zcl.attr.status": ZCL_STATUSES,
  "zbee_zcl.attr.dir": { 0: "Reported", 1: "Received" },
  "zbee_zcl.attr.dis": { 0: "Incomplete", 1: "Complete" },
  "zbee_zcl.attr.data.type": {
    ...ofEachWidth(0x08, "Data"),
    ...ofEachWidth(0x18, "Bitmap"),
    ...ofEachWidth(0x20, "Unsigned Integer"),
    ...ofEachWidth(0x28, "Signed Integer"),
    16: "Boolean",
    48: "8-Bit Enumeration",
    49: "16-Bit Enumeration",
    56: "Semi-precision Floating Point",
    57: "Single Precision Floating Point",
    58: "Double Precision Floating Point",
    65: "Octet String",
    66: "Character String",
    67: "Long Octet String",
    68: "Long Character String",
    76: "Structure",
    80: "Set Collection",
    81: "Bag Collection",
    224: "Time of Day",
    226: "UTC Time",
    233: "Attribute ID",
    234: "BACnet OID",
    240: "IEEE Address",
    241: "128-Bit Security Key",
    255: "Unknown",
  },
};
