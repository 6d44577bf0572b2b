import {
  type CommandDefinition,
  defineField,
  defineFields,
  type FieldDefinition,
  type Fields,
  type Names,
  onSuccess,
  status,
  tenthsOfSecond,
} from "../define.ts";
import { COMMISSIONING_COMMANDS } from "./commissioning.ts";

const move = defineFields({
  rate: { type: "uint8", unit: "steps/s", optional: true, filter: "zbee_nwk_gp.cmd.move_up_down.rate" },
});
const transitionTime = defineField({ type: "uint16", ...tenthsOfSecond, optional: true });
const step = defineFields({
  size: { type: "uint8", filter: "zbee_nwk_gp.cmd.step_up_down.step_size" },
  transitionTime: { ...transitionTime, filter: "zbee_nwk_gp.cmd.step_up_down.transition_time" },
});
const contacts = defineFields({
  contacts: { type: "map8", bits: { 0: "0", 1: "1", 2: "2", 3: "3", 4: "4", 5: "5", 6: "6", 7: "7" } },
});

const manufacturerCode = defineField({
  type: "uint16",
  names: "manufacturer",
  hex: true,
  filter: "zbee_nwk_gp.cmd.manufacturer_code",
});
const cluster = defineField({ type: "clusterId", filter: "zbee_nwk_gp.zcl.attr.cluster_id" });
const dataType = defineField({ type: "dataType" });
const attribute = defineFields({ id: "attribId", dataType, value: { type: "any" } });
const report = defineFields({ cluster, attributes: { type: "record", count: "rest", fields: attribute } });
const multiReport = defineFields({ attributes: { type: "record", count: "rest", fields: { cluster, ...attribute } } });
const addressing = defineFields({
  options: {
    type: "map8",
    filter: "zbee_nwk_gp.cmd.read_att.opt",
    bits: {
      0: { name: "Several clusters", filter: "zbee_nwk_gp.cmd.read_att.opt.multi_record" },
      1: { name: "Manufacturer present", filter: "zbee_nwk_gp.cmd.read_att.opt.man_field_present" },
    },
  },
  manufacturerCode: { ...manufacturerCode, when: { field: "options", mask: 0x02 } },
});

/** Records for each of several clusters, each run led by its length in bytes. */
function byCluster(attributes: FieldDefinition): Fields {
  const records: FieldDefinition = {
    type: "record",
    length: "uint8",
    fields: { attributes: { ...attributes, count: "rest" } },
  };
  return { ...addressing, clusters: { type: "record", count: "rest", fields: { cluster, records } } };
}

const readResult = defineFields({
  id: "attribId",
  status: { ...status, filter: "zbee_nwk_gp.zcl.attr.status" },
  dataType: { ...dataType, when: onSuccess },
  value: { type: "any", when: onSuccess },
});
const tunnel = defineFields({
  options: {
    type: "map8",
    bits: {
      "0-1": { name: "Frame type", values: { 0: "General", 1: "Cluster specific" } },
      2: "Manufacturer present",
      3: "To the client",
    },
  },
  manufacturerCode: { ...manufacturerCode, when: { field: "options", mask: 0x04 } },
  cluster,
  command: { type: "uint8", hex: true },
  payload: { type: "bytes", length: "uint8" },
});

function numbered(firstId: number, count: number, name: string, fields?: Fields): Record<number, CommandDefinition> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [firstId + index, { name: `${name} ${index}`, fields }]),
  );
}

export const FIRST_TO_GPD = 0xf0;

/** What a Green Power device sends, and from `FIRST_TO_GPD` on what it is sent. */
export const GPD_COMMANDS: Record<number, CommandDefinition> = {
  0x00: { name: "Identify" },
  ...numbered(0x10, 8, "Recall Scene"),
  ...numbered(0x18, 8, "Store Scene"),
  0x20: { name: "Off" },
  0x21: { name: "On" },
  0x22: { name: "Toggle" },
  0x23: { name: "Release" },
  0x30: { name: "Move Up", fields: move },
  0x31: { name: "Move Down", fields: move },
  0x32: { name: "Step Up", fields: step },
  0x33: { name: "Step Down", fields: step },
  0x34: { name: "Stop" },
  0x35: { name: "Move Up with On/Off", fields: move },
  0x36: { name: "Move Down with On/Off", fields: move },
  0x37: { name: "Step Up with On/Off", fields: step },
  0x38: { name: "Step Down with On/Off", fields: step },
  0x40: { name: "Move Hue Stop" },
  0x41: { name: "Move Hue Up", fields: move },
  0x42: { name: "Move Hue Down", fields: move },
  0x43: { name: "Step Hue Up", fields: step },
  0x44: { name: "Step Hue Down", fields: step },
  0x45: { name: "Move Saturation Stop" },
  0x46: { name: "Move Saturation Up", fields: move },
  0x47: { name: "Move Saturation Down", fields: move },
  0x48: { name: "Step Saturation Up", fields: step },
  0x49: { name: "Step Saturation Down", fields: step },
  0x4a: {
    name: "Move Colour",
    fields: {
      rateX: { type: "int16", filter: "zbee_nwk_gp.cmd.move_color.ratex" },
      rateY: { type: "int16", filter: "zbee_nwk_gp.cmd.move_color.ratey" },
    },
  },
  0x4b: {
    name: "Step Colour",
    fields: {
      stepX: { type: "int16", filter: "zbee_nwk_gp.cmd.step_color.stepx" },
      stepY: { type: "int16", filter: "zbee_nwk_gp.cmd.step_color.stepy" },
      transitionTime: { ...transitionTime, filter: "zbee_nwk_gp.cmd.step_color.transition_time" },
    },
  },
  0x50: { name: "Lock Door" },
  0x51: { name: "Unlock Door" },
  0x60: { name: "Press 1 of 1" },
  0x61: { name: "Release 1 of 1" },
  0x62: { name: "Press 1 of 2" },
  0x63: { name: "Release 1 of 2" },
  0x64: { name: "Press 2 of 2" },
  0x65: { name: "Release 2 of 2" },
  0x66: { name: "Short Press 1 of 1" },
  0x67: { name: "Short Press 1 of 2" },
  0x68: { name: "Short Press 2 of 2" },
  0x69: { name: "Press", fields: contacts },
  0x6a: { name: "Release Contacts", fields: contacts },
  0xa0: { name: "Attribute Report", fields: report },
  0xa1: { name: "Manufacturer Attribute Report", fields: { manufacturerCode, ...report } },
  0xa2: { name: "Multi-Cluster Report", fields: multiReport },
  0xa3: { name: "Manufacturer Multi-Cluster Report", fields: { manufacturerCode, ...multiReport } },
  0xa4: { name: "Request Attributes", fields: byCluster({ type: "attribId" }) },
  0xa5: { name: "Read Attributes Response", fields: byCluster({ type: "record", fields: readResult }) },
  0xa6: { name: "ZCL Tunnel", fields: tunnel },
  // Its layout is whatever the device's Application Description said.
  0xa8: { name: "Compact Attribute Report", fields: { reportId: "uint8", dataPoints: "bytes" } },
  0xaf: { name: "Any Sensor Command" },
  ...COMMISSIONING_COMMANDS,
  0xf1: { name: "Write Attributes", fields: byCluster({ type: "record", fields: attribute }) },
  0xf2: { name: "Read Attributes", fields: byCluster({ type: "attribId" }) },
  0xf6: { name: "ZCL Tunnel to the Device", fields: tunnel },
};

export const GPD_COMMAND_NAMES: Names = Object.fromEntries(
  Object.entries(GPD_COMMANDS).map(([id, { name }]) => [id, name]),
);
