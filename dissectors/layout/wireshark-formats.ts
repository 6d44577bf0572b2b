import { type Field, type FieldKind, type FieldOptions, makeField } from "../field.ts";

/** The hex digits that Wireshark prints these numbers with, where their definitions suggest otherwise; 0 is decimal. */
const DIGITS: Record<string, number | undefined> = {
  "wpan.assoc.status": 2,
  "wpan.disassoc.reason": 2,
  "zbee_nwk.cmd.status": 2,
  "zbee_nwk.cmd.rejoin_status": 2,
  "zbee_nwk.cmd.route.opts.many2one": 2,
  "zbee_nwk.cmd.report.type": 2,
  "zbee_nwk.cmd.update.type": 2,
  "zbee_nwk.cmd.link_pwr_delta.type": 2,
  "zbee_nwk_gp.zcl.attr.status": 2,
  "zbee_nwk_gp.cmd.comm.ext_opt.seclevel_cap": 2,
  "zbee_nwk_gp.cmd.comm.ext_opt.key_type": 2,
  "zbee_nwk_gp.cmd.ch_req.1st": 2,
  "zbee_nwk_gp.ch_req.2nd": 2,
  "zbee_nwk_gp.cmd.comm_reply.opt.sec_level": 2,
  "zbee_nwk_gp.cmd.comm_reply.opt.key_type": 2,
  "zbee_nwk_gp.cmd.configuration_ch.operation_ch": 2,
  "zbee_aps.cmd.key_type": 2,
  "zbee_aps.cmd.update_status": 2,
  "zbee_aps.cmd.status": 2,
  "zbee_aps.cmd.ea.key_type": 2,
  "zbee_zcl.attr.status": 2,
  "zbee_zcl.attr.dir": 2,
  "zbee_zcl.attr.dis": 2,
  "zbee_zcl.attr.data.type": 2,
  "zbee_zcl.cmd.maxnum": 2,
  "zbee_zcl_general.gp.endpoint": 2,
  "zbee_zcl_general.touchlink.zbee.type": 2,
  "zbee_zcl_general.touchlink.info.profile.interop": 2,
  "zbee_zcl_general.touchlink.version": 2,
  "zbee_beacon.profile": 4,
  "zbee_zdp.app.version": 4,
  "zbee_zcl.attr.bitmap40": 16,
  "zbee_zcl.attr.bitmap48": 16,
  "zbee_zcl.attr.bitmap56": 16,
  "zbee_zcl.attr.ind": 0,
  "zbee_zcl_general.touchlink.nwk_addr": 0,
};

/** How many hex digits Wireshark prints, where its field differs from our shape. */
export const aliasDigits = (name: string): number | undefined => DIGITS[name];

/** A field that goes by Wireshark's name, and so prints as it does there. */
export function aliasField(name: string, label: string, kind: FieldKind, options: FieldOptions): Field {
  const digits = aliasDigits(name);
  return digits === undefined
    ? makeField(name, label, kind, options)
    : makeField(name, label, "number", { ...options, digits });
}
