import { bits, decimal, flag, hex8, hex16, octets, type WiresharkCluster } from "../mapping.ts";

export default (): WiresharkCluster[] => [
  // IAS Zone
  {
    id: 0x0500,
    prefix: "zbee_zcl_ias.zone",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      enroll_code: hex8("zone_enroll_response.enroll_response_code"),
      zone_id: hex8("zone_enroll_response.zone_id", "zone_status_change_notification.zone_id"),
      status: hex16("zone_status", "zone_status_change_notification.zone_status"),
      "status.alarm_1": flag(0x1, "status"),
      "status.alarm_2": flag(0x2, "status"),
      "status.tamper": flag(0x4, "status"),
      "status.battery": flag(0x8, "status"),
      "status.supervision_reports": flag(0x10, "status"),
      "status.restore_reports": flag(0x20, "status"),
      "status.trouble": flag(0x40, "status"),
      "status.ac_mains": flag(0x80, "status"),
      ext_status: hex8("zone_status_change_notification.extended_status"),
      delay: decimal("zone_status_change_notification.delay"),
      type: hex16("zone_enroll_request.zone_type", "zone_type"),
      manufacturer_code: hex16("zone_enroll_request.manufacturer_code"),
      state: hex16("zone_state"),
    },
  },
  // IAS ACE
  {
    id: 0x0501,
    prefix: "zbee_zcl_sas.ias_ace",
    protocol: "zbee_zcl_ias.ace",
    ids: { toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      arm_mode: decimal("arm.arm_mode"),
      no_of_zones: decimal("bypass.number_of_zones"),
      zone_id: hex8("bypass.zone_ids", "get_zone_information.zone_id", "get_zone_information_response.zone_id"),
      arm_notif: decimal("arm_response.arm_notification"),
      zone_id_map_section: hex16("get_zone_id_map_response.zone_id_map"),
      zone_type: hex16("get_zone_information_response.zone_type"),
      ieee_add: octets("get_zone_information_response.ieee_address"),
    },
    instead: {
      zone_id_list: "bypass.zone_ids",
    },
  },
  // IAS WD
  {
    id: 0x0502,
    prefix: "zbee_zcl_sas.ias_wd",
    protocol: "zbee_zcl_ias.wd",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id" },
    fields: {
      warning_mode: bits(0xf0, 0, ["start_warning.warning_info"]),
      strobe: bits(0xc, 0, ["start_warning.warning_info"]),
      warning_duration: hex16("start_warning.warning_duration"),
      squawk_mode: bits(0xf0, 0, ["squawk.squawk_info"]),
      squawk_level: bits(0x3, 0, ["squawk.squawk_info"]),
    },
  },
];
