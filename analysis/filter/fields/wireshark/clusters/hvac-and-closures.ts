import { bits, decimal, flag, hex8, hex16, hundredths, minutes, type WiresharkCluster } from "../mapping.ts";

export default (): WiresharkCluster[] => [
  // Shade Configuration
  {
    id: 0x0100,
    prefix: "zbee_zcl_closures.shade_configuration",
    protocol: "zbee_zcl_closures.shade_config",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.status": hex8("status"),
      "attr.status.shade_operational": flag(0x1, "attr.status"),
      "attr.status.shade_adjusting": flag(0x2, "attr.status"),
      "attr.status.shade_direction": bits(0x4, 0, "attr.status"),
      "attr.status.motor_forward_direction": bits(0x8, 0, "attr.status"),
      "attr.mode": hex8("mode"),
    },
  },
  // Door Lock
  {
    id: 0x0101,
    prefix: "zbee_zcl_closures.door_lock",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      status: hex8("lock_door_response.status", "unlock_door_response.status"),
      "attr.lock_state": hex8("lock_state"),
      "attr.lock_type": hex8("lock_type"),
      "attr.actuator_enabled": flag(0x1, ["actuator_enabled"]),
      "attr.door_state": hex8("door_state"),
    },
  },
  // Pump Configuration and Control
  {
    id: 0x0200,
    prefix: "zbee_zcl_hvac.pump_config_control",
    protocol: "zbee_zcl_hvac.pump_config_ctrl",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.status": hex16("pump_status"),
      "attr.status.device_fault": flag(0x1, "attr.status"),
      "attr.status.supply_fault": flag(0x2, "attr.status"),
      "attr.status.speed_low": flag(0x4, "attr.status"),
      "attr.status.speed_high": flag(0x8, "attr.status"),
      "attr.status.local_override": flag(0x10, "attr.status"),
      "attr.status.running": flag(0x20, "attr.status"),
      "attr.status.rem_pressure": flag(0x40, "attr.status"),
      "attr.status.rem_flow": flag(0x80, "attr.status"),
      "attr.status.rem_temp": flag(0x100, "attr.status"),
      "attr.effective_opr_mode": decimal("effective_operation_mode"),
      "attr.ctrl_mode": decimal("control_mode", "effective_control_mode"),
      "attr.opr_mode": decimal("operation_mode"),
      "attr.alarm": hex16("alarm_mask"),
      "attr.alarm.volt_too_low": flag(0x1, "attr.alarm"),
      "attr.alarm.volt_too_high": flag(0x2, "attr.alarm"),
      "attr.alarm.pwr_missing_phase": flag(0x4, "attr.alarm"),
      "attr.alarm.press_too_low": flag(0x8, "attr.alarm"),
      "attr.alarm.press_too_high": flag(0x10, "attr.alarm"),
      "attr.alarm.dry_running": flag(0x20, "attr.alarm"),
      "attr.alarm.mtr_temp_too_high": flag(0x40, "attr.alarm"),
      "attr.alarm.mtr_fatal_fail": flag(0x80, "attr.alarm"),
      "attr.alarm.elec_temp_too_high": flag(0x100, "attr.alarm"),
      "attr.alarm.pump_block": flag(0x200, "attr.alarm"),
      "attr.alarm.sensor_fail": flag(0x400, "attr.alarm"),
      "attr.alarm.elec_non_fatal_fail": flag(0x800, "attr.alarm"),
      "attr.alarm.elec_fatal_fail": flag(0x1000, "attr.alarm"),
      "attr.alarm.gen_fault": flag(0x2000, "attr.alarm"),
    },
  },
  // Thermostat
  {
    id: 0x0201,
    prefix: "zbee_zcl_hvac.thermostat",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      mode: hex8("setpoint_raise_lower.mode"),
      amount: hundredths("setpoint_raise_lower.amount"),
      num_trans: hex8(
        "get_weekly_schedule_response.number_of_transitions",
        "set_weekly_schedule.number_of_transitions",
      ),
      day_sequence: hex8(
        "get_weekly_schedule.days_to_return",
        "get_weekly_schedule_response.days",
        "set_weekly_schedule.days",
      ),
      "day.sunday": flag(0x1, "day_sequence"),
      "day.monday": flag(0x2, "day_sequence"),
      "day.tuesday": flag(0x4, "day_sequence"),
      "day.wednesday": flag(0x8, "day_sequence"),
      "day.thursday": flag(0x10, "day_sequence"),
      "day.friday": flag(0x20, "day_sequence"),
      "day.saturday": flag(0x40, "day_sequence"),
      "day.vacation": flag(0x80, "day_sequence"),
      mode_sequence: hex8(
        "get_weekly_schedule.mode_to_return",
        "get_weekly_schedule_response.mode",
        "set_weekly_schedule.mode",
      ),
      "mode.heat": flag(0x1, "mode_sequence"),
      "mode.cool": flag(0x2, "mode_sequence"),
      time: minutes(
        "get_weekly_schedule_response.transitions.transition_time",
        "set_weekly_schedule.transitions.transition_time",
      ),
      cool: hundredths(
        "get_weekly_schedule_response.transitions.cool_setpoint",
        "set_weekly_schedule.transitions.cool_setpoint",
      ),
      heat: hundredths(
        "get_weekly_schedule_response.transitions.heat_setpoint",
        "set_weekly_schedule.transitions.heat_setpoint",
      ),
    },
  },
  // Fan Control
  {
    id: 0x0202,
    prefix: "zbee_zcl_hvac.fan_control",
    protocol: "zbee_zcl_hvac.fan_ctrl",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.fan_mode": hex8("fan_mode"),
      "attr.fan_mode_seq": hex8("fan_mode_sequence"),
    },
  },
  // Dehumidification Control
  {
    id: 0x0203,
    prefix: "zbee_zcl_hvac.dehumidification_control",
    protocol: "zbee_zcl_hvac.dehum_ctrl",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.rel_humidity_mode": hex8("relative_humidity_mode"),
      "attr.dehumidification_lockout": hex8("dehumidification_lockout"),
      "attr.rel_humidity_display": hex8("relative_humidity_display"),
    },
  },
  // Thermostat User Interface Configuration
  {
    id: 0x0204,
    prefix: "zbee_zcl_hvac.thermostat_ui_config",
    protocol: "zbee_zcl_hvac.thermo_ui_config",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.temp_disp_mode": hex8("temperature_display_mode"),
      "attr.keypad_lockout": hex8("keypad_lockout"),
    },
  },
];
