import { bits, hex8, type WiresharkCluster } from "../mapping.ts";

export default (): WiresharkCluster[] => [
  // Analog Input (Basic)
  {
    id: 0x000c,
    prefix: "zbee_zcl_general.analog_input_basic",
    protocol: "zbee_zcl_general.analog.input.basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
  },
  // Analog Output (Basic)
  {
    id: 0x000d,
    prefix: "zbee_zcl_general.analog_output_basic",
    protocol: "zbee_zcl_general.analog.output.basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
    instead: {
      structure: "priority_array",
      priority_array: "priority_array",
      "attr.priority_array": "priority_array",
    },
  },
  // Analog Value (Basic)
  {
    id: 0x000e,
    prefix: "zbee_zcl_general.analog_value_basic",
    protocol: "zbee_zcl_general.analog.value.basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
    instead: {
      structure: "priority_array",
      priority_array: "priority_array",
      "attr.priority_array": "priority_array",
    },
  },
  // Binary Input (Basic)
  {
    id: 0x000f,
    prefix: "zbee_zcl_general.binary_input_basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.polarity": hex8("polarity"),
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
  },
  // Binary Output (Basic)
  {
    id: 0x0010,
    prefix: "zbee_zcl_general.binary_output_basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.polarity": hex8("polarity"),
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
    instead: {
      structure: "priority_array",
      priority_array: "priority_array",
      "attr.priority_array": "priority_array",
    },
  },
  // Binary Value (Basic)
  {
    id: 0x0011,
    prefix: "zbee_zcl_general.binary_value_basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
    instead: {
      structure: "priority_array",
      priority_array: "priority_array",
      "attr.priority_array": "priority_array",
    },
  },
  // Multistate Input (Basic)
  {
    id: 0x0012,
    prefix: "zbee_zcl_general.multistate_input_basic",
    protocol: "zbee_zcl_general.multistate.input.basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
  },
  // Multistate Output (Basic)
  {
    id: 0x0013,
    prefix: "zbee_zcl_general.multistate_output_basic",
    protocol: "zbee_zcl_general.multistate.output.basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
    instead: {
      structure: "priority_array",
      priority_array: "priority_array",
      "attr.priority_array": "priority_array",
    },
  },
  // Multistate Value (Basic)
  {
    id: 0x0014,
    prefix: "zbee_zcl_general.multistate_value_basic",
    protocol: "zbee_zcl_general.multistate.value.basic",
    ids: { attribute: "attr_id" },
    fields: {
      "attr.reliability": hex8("reliability"),
      "attr.status": hex8("status_flags"),
      "attr.status.in_alarm": bits(0x1, 0, "attr.status"),
      "attr.status.fault": bits(0x2, 0, "attr.status"),
      "attr.status.overridden": bits(0x4, 0, "attr.status"),
      "attr.status.out_of_service": bits(0x8, 0, "attr.status"),
    },
    instead: {
      structure: "priority_array",
      priority_array: "priority_array",
      "attr.priority_array": "priority_array",
    },
  },
];
