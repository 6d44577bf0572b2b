import { type CommandDefinition, defineField, defineFields } from "../define.ts";
import { tlvsWith } from "../tlvs.ts";
import { binding, clusterLists, endpoint, ieeeAddress, profile, startIndex, status } from "./fields.ts";

const oneBinding = {
  fields: binding,
  summary: "{cluster} of endpoint {sourceEndpoint} to [group {group}][{destination} endpoint {destinationEndpoint}]",
};
const statusOnly = { fields: { status }, summary: "{status}" };
const tableSize = defineField({ type: "uint16", optional: true, filter: "zbee_zdp.table_size" });
const tableCount = defineField({ type: "uint16", filter: "zbee_zdp.table_count" });
const longIndex = defineField({ ...startIndex, type: "uint16" });
const tablePart = defineFields({ tableSize, startIndex: longIndex, tableCount });
const bindings = defineField({ type: "record", count: { field: "tableCount" }, fields: binding });
const sources = defineField({ type: "EUI64", count: { field: "tableCount" }, filter: "zbee_zdp.bind.src64" });

/** Binding, and the caches of binding tables. */
export const BINDING_COMMANDS: Record<number, CommandDefinition> = {
  0x0020: {
    name: "End Device Bind Request",
    fields: {
      target: { type: "uint16", hex: true, filter: "zbee_zdp.target" },
      ieeeAddress,
      endpoint,
      profile,
      ...clusterLists,
    },
    response: 0x8020,
    summary: "for {ieeeAddress} endpoint {endpoint}",
  },
  0x8020: { name: "End Device Bind Response", ...statusOnly },
  0x0021: { name: "Bind Request", ...oneBinding, response: 0x8021 },
  0x8021: { name: "Bind Response", ...statusOnly },
  0x0022: { name: "Unbind Request", ...oneBinding, response: 0x8022 },
  0x8022: { name: "Unbind Response", ...statusOnly },
  0x0023: { name: "Bind Register Request", fields: { ieeeAddress }, response: 0x8023, summary: "for {ieeeAddress}" },
  0x8023: { name: "Bind Register Response", ...statusOnly, fields: { status, tableSize, tableCount, bindings } },
  0x0024: {
    name: "Replace Device Request",
    fields: {
      oldAddress: { ...ieeeAddress, label: "Old address" },
      oldEndpoint: endpoint,
      newAddress: { type: "EUI64", filter: "zbee_zdp.replacement" },
      newEndpoint: { type: "uint8", filter: "zbee_zdp.replacement_ep" },
    },
    response: 0x8024,
    summary: "{oldAddress} with {newAddress}",
  },
  0x8024: { name: "Replace Device Response", ...statusOnly },
  0x0025: { name: "Store Backup Bind Entry Request", ...oneBinding, response: 0x8025 },
  0x8025: { name: "Store Backup Bind Entry Response", ...statusOnly },
  0x0026: { name: "Remove Backup Bind Entry Request", ...oneBinding, response: 0x8026 },
  0x8026: { name: "Remove Backup Bind Entry Response", ...statusOnly },
  0x0027: { name: "Backup Bind Table Request", fields: { ...tablePart, bindings }, response: 0x8027 },
  0x8027: { name: "Backup Bind Table Response", ...statusOnly, fields: { status, tableSize } },
  0x0028: { name: "Recover Bind Table Request", fields: { startIndex: longIndex }, response: 0x8028 },
  0x8028: { name: "Recover Bind Table Response", ...statusOnly, fields: { status, ...tablePart, bindings } },
  0x0029: { name: "Backup Source Bind Request", fields: { ...tablePart, sources }, response: 0x8029 },
  0x8029: { name: "Backup Source Bind Response", ...statusOnly },
  0x002a: { name: "Recover Source Bind Request", fields: { startIndex: longIndex }, response: 0x802a },
  0x802a: { name: "Recover Source Bind Response", ...statusOnly, fields: { status, ...tablePart, sources } },
  0x002b: {
    name: "Clear All Bindings Request",
    fields: { tlvs: tlvsWith({ 0: { name: "Devices", fields: { devices: { type: "EUI64", count: "uint8" } } } }) },
    response: 0x802b,
  },
  0x802b: { name: "Clear All Bindings Response", ...statusOnly },
};
