import { bits, boolean, colonOctets, decimal, flag, hex8, hex16, length, type WiresharkCluster } from "../mapping.ts";

const ALERTS_NOTIFICATION_ALERTS = ["alerts_notification.alerts", "get_alerts_response.alerts"];

export default (): WiresharkCluster[] => [
  // Power Profile
  {
    id: 0x001a,
    prefix: "zbee_zcl_general.pwrprof",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      pwrprofid: decimal(
        "energy_phases_schedule_notification.profile_id",
        "energy_phases_schedule_request.profile_id",
        "energy_phases_schedule_response.profile_id",
        "energy_phases_schedule_state_notification.profile_id",
        "energy_phases_schedule_state_request.profile_id",
        "energy_phases_schedule_state_response.profile_id",
        "get_power_profile_price.profile_id",
        "get_power_profile_price_extended.profile_id",
        "get_power_profile_price_extended_response.profile_id",
        "get_power_profile_price_response.profile_id",
        "power_profile_notification.profile_id",
        "power_profile_request.profile_id",
        "power_profile_response.profile_id",
        "power_profile_schedule_constraints_notification.profile_id",
        "power_profile_schedule_constraints_request.profile_id",
        "power_profile_schedule_constraints_response.profile_id",
        "power_profile_state_notification.profiles.profile_id",
        "power_profile_state_response.profiles.profile_id",
      ),
      currency: hex16(
        "get_overall_schedule_price_response.currency",
        "get_power_profile_price_extended_response.currency",
        "get_power_profile_price_response.currency",
      ),
      price: decimal(
        "get_overall_schedule_price_response.price",
        "get_power_profile_price_extended_response.price",
        "get_power_profile_price_response.price",
      ),
      pricetrailingdigit: decimal(
        "get_overall_schedule_price_response.trailing_digits",
        "get_power_profile_price_extended_response.trailing_digits",
        "get_power_profile_price_response.trailing_digits",
      ),
      numofschedphases: length(
        "energy_phases_schedule_notification.phases",
        "energy_phases_schedule_response.phases",
        "energy_phases_schedule_state_notification.phases",
        "energy_phases_schedule_state_response.phases",
      ),
      energyphaseid: decimal(
        "energy_phases_schedule_notification.phases.phase_id",
        "energy_phases_schedule_response.phases.phase_id",
        "energy_phases_schedule_state_notification.phases.phase_id",
        "energy_phases_schedule_state_response.phases.phase_id",
        "power_profile_notification.phases.phase_id",
        "power_profile_response.phases.phase_id",
        "power_profile_state_notification.profiles.phase_id",
        "power_profile_state_response.profiles.phase_id",
      ),
      scheduledtime: decimal(
        "energy_phases_schedule_notification.phases.scheduled_time",
        "energy_phases_schedule_response.phases.scheduled_time",
        "energy_phases_schedule_state_notification.phases.scheduled_time",
        "energy_phases_schedule_state_response.phases.scheduled_time",
      ),
      "attr.totprofnum": decimal(
        "power_profile_notification.total_profiles",
        "power_profile_response.total_profiles",
        "total_profile_num",
      ),
      numoftransphases: length("power_profile_notification.phases", "power_profile_response.phases"),
      macrophaseid: decimal(
        "power_profile_notification.phases.macro_phase_id",
        "power_profile_response.phases.macro_phase_id",
      ),
      expectduration: decimal(
        "power_profile_notification.phases.expected_duration",
        "power_profile_response.phases.expected_duration",
      ),
      peakpower: decimal("power_profile_notification.phases.peak_power", "power_profile_response.phases.peak_power"),
      energy: decimal("power_profile_notification.phases.energy", "power_profile_response.phases.energy"),
      maxactivdelay: decimal(
        "power_profile_notification.phases.max_activation_delay",
        "power_profile_response.phases.max_activation_delay",
      ),
      pwrprofcount: length("power_profile_state_notification.profiles", "power_profile_state_response.profiles"),
      pwrprofremctrl: boolean(
        "power_profile_state_notification.profiles.remote_control",
        "power_profile_state_response.profiles.remote_control",
      ),
      pwrprofstate: hex8(
        "power_profile_state_notification.profiles.state",
        "power_profile_state_response.profiles.state",
      ),
      startafter: decimal(
        "power_profile_schedule_constraints_notification.start_after",
        "power_profile_schedule_constraints_response.start_after",
      ),
      stopbefore: decimal(
        "power_profile_schedule_constraints_notification.stop_before",
        "power_profile_schedule_constraints_response.stop_before",
      ),
      options: hex8("get_power_profile_price_extended.options"),
      "options.01": flag(0x1, "options"),
      "options.reserved": bits(0xfe, 2, "options"),
      pwrprofstime: decimal("get_power_profile_price_extended.start_time"),
      "attr.multiplesched": boolean("multiple_scheduling"),
      "attr.energyformat": hex8("energy_formatting"),
      "attr.energyformat.rdigit": bits(0x7, 0, "attr.energyformat"),
      "attr.energyformat.ldigit": bits(0x78, 0, "attr.energyformat"),
      "attr.energyformat.noleadingzero": flag(0x80, "attr.energyformat"),
      "attr.energyremote": boolean("energy_remote"),
      "attr.schedmode": hex8("schedule_mode"),
      "attr.schedmode.cheapest": flag(0x1, "attr.schedmode"),
      "attr.schedmode.greenest": flag(0x2, "attr.schedmode"),
      "attr.schedmode.reserved": bits(0xfc, 2, "attr.schedmode"),
    },
  },
  // Appliance Control
  {
    id: 0x001b,
    prefix: "zbee_zcl_general.applctrl",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      "execcmd.id": hex8("execution_of_a_command.command"),
      "attr_func.id": hex16("write_functions.functions.attribute"),
      "attr_func.datatype": hex8("write_functions.functions.data_type"),
      "ovrlwarning.id": hex8("overload_warning.warning"),
      status: hex8("signal_state_notification.state", "signal_state_response.state"),
      remote_enable_flags: hex8("signal_state_notification.flags", "signal_state_response.flags"),
      remenflags: bits(0xf, 2, "remote_enable_flags"),
      status2: bits(0xf0, 2, "remote_enable_flags"),
      time: hex16("finish_time", "remaining_time", "start_time"),
      "time.mm": bits(0x3f, 0, "time"),
      "time.encoding_type": bits(0xc0, 4, "time"),
      "time.hh": bits(0xff00, 0, "time"),
    },
    instead: {
      "status2.array": "signal_state_notification.detail",
    },
  },
  // Appliance Identification
  {
    id: 0x0b00,
    prefix: "zbee_zcl_ha.applident",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.company.id": hex16("company_id"),
      "attr.brand.id": hex16("brand_id"),
      "attr.prod_type.id": hex16("product_type_id"),
      "attr.ceced_spec_ver": hex8("ceced_specification_version"),
    },
    instead: {
      "string.len": "product_type_name",
      "attr.prod_type.name": "product_type_name",
    },
  },
  // Meter Identification
  {
    id: 0x0b01,
    prefix: "zbee_zcl_ha.metidt",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.meter_type.id": hex16("meter_type_id"),
      "attr.data_quality.id": hex16("data_quality_id"),
    },
  },
  // Appliance Events and Alerts
  {
    id: 0x0b02,
    prefix: "zbee_zcl_ha.applevtalt",
    ids: { toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      "count.num": bits(0xf, 0, ["alerts_notification.header", "get_alerts_response.header"]),
      "count.type": bits(0xf0, 0, ["alerts_notification.header", "get_alerts_response.header"]),
      category: bits(0xf00, 6, ALERTS_NOTIFICATION_ALERTS),
      status: bits(0x3000, 6, ALERTS_NOTIFICATION_ALERTS),
      reserved: bits(0xc000, 6, ALERTS_NOTIFICATION_ALERTS),
      "event.header": hex8("event_notification.header"),
      "event.id": hex8("event_notification.event"),
    },
    instead: {
      alert_id: "get_alerts_response.alerts",
      proprietary: "get_alerts_response.alerts",
    },
  },
  // Appliance Statistics
  {
    id: 0x0b03,
    prefix: "zbee_zcl_ha.applstats",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      "log.id": decimal(
        "log_notification.log_id",
        "log_queue_response.log_ids",
        "log_request.log_id",
        "log_response.log_id",
        "statistics_available.log_ids",
      ),
      utc_time: decimal("log_notification.time", "log_response.time"),
      "log.length": decimal("log_notification.length", "log_response.length"),
      "log.payload": colonOctets("log_notification.log", "log_response.log"),
      log_queue_size: length("log_queue_response.log_ids", "statistics_available.log_ids"),
    },
  },
];
