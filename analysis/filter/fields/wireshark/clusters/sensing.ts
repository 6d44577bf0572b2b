import { decimal, flag, hex8, octets, signed, time, type WiresharkCluster } from "../mapping.ts";

export default (): WiresharkCluster[] => [
  // Illuminance Measurement
  {
    id: 0x0400,
    prefix: "zbee_zcl_meas_sensing.illummeas",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.value": decimal("measured_value"),
      "attr.value.min": decimal("min_measured_value"),
      "attr.value.max": decimal("max_measured_value"),
      "attr.tolerance": decimal("tolerance"),
      "attr.sensor_type": hex8("light_sensor_type"),
    },
  },
  // Illuminance Level Sensing
  {
    id: 0x0401,
    prefix: "zbee_zcl_meas_sensing.illumlevelsen",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.level_status": hex8("level_status"),
      "attr.light_sensor_type": hex8("light_sensor_type"),
      "attr.target_level": decimal("illuminance_target_level"),
    },
  },
  // Temperature Measurement
  {
    id: 0x0402,
    prefix: "zbee_zcl_meas_sensing.tempmeas",
    ids: { attribute: "attr_idd" },
    fields: {
      "attr.value": signed("measured_value"),
      "attr.value.min": signed("min_measured_value"),
      "attr.value.max": signed("max_measured_value"),
      "attr.tolerance": decimal("tolerance"),
    },
  },
  // Pressure Measurement
  {
    id: 0x0403,
    prefix: "zbee_zcl_meas_sensing.pressmeas",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.value": signed("measured_value"),
      "attr.value.min": signed("min_measured_value"),
      "attr.value.max": signed("max_measured_value"),
      "attr.tolerance": decimal("tolerance"),
      "attr.scaled_value": signed("scaled_value"),
      "attr.scaled_value.min": signed("min_scaled_value"),
      "attr.scaled_value.max": signed("max_scaled_value"),
      "attr.scaled_tolerance": decimal("scaled_tolerance"),
      "attr.scale": decimal("scale"),
    },
  },
  // Flow Measurement
  {
    id: 0x0404,
    prefix: "zbee_zcl_meas_sensing.flowmeas",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.value": decimal("measured_value"),
      "attr.value.min": decimal("min_measured_value"),
      "attr.value.max": decimal("max_measured_value"),
      "attr.tolerance": decimal("tolerance"),
    },
  },
  // Relative Humidity Measurement
  {
    id: 0x0405,
    prefix: "zbee_zcl_meas_sensing.relhummeas",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.value": decimal("measured_value"),
      "attr.value.min": decimal("min_measured_value"),
      "attr.value.max": decimal("max_measured_value"),
      "attr.tolerance": decimal("tolerance"),
    },
  },
  // Occupancy Sensing
  {
    id: 0x0406,
    prefix: "zbee_zcl_meas_sensing.occsen",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.occupancy": hex8("occupancy"),
      "attr.occupancy_occupied": flag(0x1, "attr.occupancy"),
      "attr.occ_sensor_type": hex8("occupancy_sensor_type"),
    },
  },
  // Electrical Measurement
  {
    id: 0x0b04,
    prefix: "zbee_zcl_meas_sensing.elecmes",
    ids: { attribute: "attr_id", toServer: "cmd.srv_rx.id", toClient: "cmd.srv_tx.id" },
    fields: {
      start_time: time("get_measurement_profile.start_time", "get_measurement_profile_response.start_time"),
      number_of_intervals: decimal("get_measurement_profile.interval_count"),
      profile_count: decimal("get_profile_info_response.profile_count"),
      profile_interval_period: decimal(
        "get_measurement_profile_response.interval_period",
        "get_profile_info_response.interval_period",
      ),
      max_number_of_intervals: decimal("get_profile_info_response.max_intervals"),
      status: hex8("get_measurement_profile_response.status"),
      number_of_intervals_delivered: decimal("get_measurement_profile_response.interval_count"),
      intervals: octets("get_measurement_profile_response.intervals"),
    },
  },
];
