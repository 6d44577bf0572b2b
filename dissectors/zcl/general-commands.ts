import {
  type AttributeDefinition,
  type CommandDefinition,
  defineField,
  defineFields,
  type FieldDefinition,
  type Fields,
  onSuccess,
} from "../define.ts";
import { General } from "../ids.ts";
import { commandTable } from "../layout/shape.ts";
import { ZCL } from "./fields.ts";

/** The commands that the holder of the attributes sends. All others go to it. */
export const SENT_BY_HOLDER = new Set<number>([
  General.readAttributesResponse,
  General.writeAttributesResponse,
  General.configureReportingResponse,
  General.readReportingConfigurationResponse,
  General.reportAttributes,
  General.discoverAttributesResponse,
  General.writeAttributesStructuredResponse,
  General.discoverAttributesExtendedResponse,
]);

/** Every cluster has these. */
export const GLOBAL_ATTRIBUTES: Record<number, AttributeDefinition> = {
  0xfffd: { name: "ClusterRevision", type: "uint16" },
  0xfffe: { name: "AttributeReportingStatus", type: "enum8", values: { 0: "Pending", 1: "Complete" } },
};

const id = defineField({ type: "attribId", label: "Attribute", filter: "zbee_zcl.attr.id" });
const status = defineField({ type: "enum8", names: "status", filter: "zbee_zcl.attr.status" });
const type = defineField({ type: "dataType", label: "Data type", filter: "zbee_zcl.attr.data.type" });
const value = defineField({ type: "any" });
const direction = defineField({
  type: "enum8",
  values: { 0: "Sends reports", 1: "Receives reports" },
  filter: "zbee_zcl.attr.dir",
});
const complete = defineField({ type: "bool", label: "Discovery complete", filter: "zbee_zcl.attr.dis" });
const selector = defineFields({
  selector: {
    type: "map8",
    filter: "zbee_zcl.attr.ind",
    bits: { "0-3": "Depth", "4-7": { name: "Action", values: { 1: "Add", 2: "Remove" } } },
  },
  indexes: { type: "uint16", count: { field: "selector", mask: 0x0f }, filter: "zbee_zcl.attr.index" },
});

const attributes = (fields: Fields): Fields => ({ attributes: { type: "record", count: "rest", fields } });

function reporting(...before: { field: string; is: number }[]): Fields {
  const when = (is: number): Partial<FieldDefinition> => ({ when: [...before, { field: "direction", is }] });
  return {
    type: { ...type, ...when(0) },
    minInterval: { type: "uint16", unit: "s", label: "Minimum interval", filter: "zbee_zcl.attr.minint", ...when(0) },
    maxInterval: {
      type: "uint16",
      unit: "s",
      label: "Maximum interval",
      values: { 0: "No periodic reports", 0xffff: "Reporting off" },
      filter: "zbee_zcl.attr.maxint",
      ...when(0),
    },
    change: { type: "change", label: "Reportable change", ...when(0) },
    timeout: { type: "uint16", unit: "s", values: { 0: "None" }, filter: "zbee_zcl.attr.timeout", ...when(1) },
  };
}

const values = attributes({ id, type, value });
const discoverAttributes = defineFields({
  startId: { type: "uint16", hex: true, filter: "zbee_zcl.attr.start" },
  maximum: { type: "uint8", filter: "zbee_zcl.attr.maxnum" },
});
const discoverCommands = defineFields({
  startId: { type: "uint8", hex: true, filter: "zbee_zcl.cmd.start" },
  maximum: { type: "uint8", filter: "zbee_zcl.cmd.maxnum" },
});
const discovery = (name: string, fields: Fields, response: number): CommandDefinition => ({
  name,
  fields,
  response,
  summary: "from {startId}, at most {maximum}",
});
const commandList = (name: string, codec: string): CommandDefinition => ({
  name,
  fields: { complete, commands: { type: "uint8", hex: true, count: "rest", codec } },
  summary: "{commands}",
});

// Where every record succeeded, a response should be one status byte. Some devices spell the records out all the same.
export const GENERAL_COMMANDS = commandTable(ZCL.generalCommand, {
  0x00: { name: "Read Attributes", fields: attributes({ id }), response: 0x01 },
  0x01: {
    name: "Read Attributes Response",
    fields: attributes({ id, status, type: { ...type, when: onSuccess }, value: { ...value, when: onSuccess } }),
  },
  0x02: { name: "Write Attributes", fields: values, response: 0x04 },
  0x03: { name: "Write Attributes Undivided", fields: values, response: 0x04 },
  0x04: { name: "Write Attributes Response", fields: attributes({ status, id: { ...id, optional: true } }) },
  0x05: { name: "Write Attributes No Response", fields: values },
  0x06: { name: "Configure Reporting", fields: attributes({ direction, id, ...reporting() }), response: 0x07 },
  0x07: {
    name: "Configure Reporting Response",
    fields: attributes({ status, direction: { ...direction, optional: true }, id }),
  },
  0x08: { name: "Read Reporting Configuration", fields: attributes({ direction, id }), response: 0x09 },
  0x09: {
    name: "Read Reporting Configuration Response",
    fields: attributes({ status, direction, id, ...reporting(onSuccess) }),
  },
  0x0a: { name: "Report Attributes", fields: values },
  0x0b: {
    name: "Default Response",
    fields: {
      commandId: {
        type: "uint8",
        hex: true,
        label: "Answers command",
        codec: "answeredCommandId",
        filter: "zbee_zcl.cmd.id.rsp",
      },
      status,
    },
    summary: "to {commandId}: {status}",
  },
  0x0c: discovery("Discover Attributes", discoverAttributes, 0x0d),
  0x0d: { name: "Discover Attributes Response", fields: { complete, ...attributes({ id, type }) } },
  0x0e: { name: "Read Attributes Structured", fields: attributes({ id, ...selector }), response: 0x01 },
  0x0f: { name: "Write Attributes Structured", fields: attributes({ id, ...selector, type, value }), response: 0x10 },
  0x10: {
    name: "Write Attributes Structured Response",
    fields: attributes({ status, id: { ...id, optional: true }, ...selector }),
  },
  0x11: discovery("Discover Commands Received", discoverCommands, 0x12),
  0x12: commandList("Discover Commands Received Response", "receivedCommandId"),
  0x13: discovery("Discover Commands Generated", discoverCommands, 0x14),
  0x14: commandList("Discover Commands Generated Response", "generatedCommandId"),
  0x15: discovery("Discover Attributes Extended", discoverAttributes, 0x16),
  0x16: {
    name: "Discover Attributes Extended Response",
    fields: {
      complete,
      ...attributes({
        id,
        type,
        access: {
          type: "map8",
          bits: { 0: "Readable", 1: "Writable", 2: "Reportable" },
          filter: "zbee_zcl.attr.access.ctrl",
        },
      }),
    },
  },
});
