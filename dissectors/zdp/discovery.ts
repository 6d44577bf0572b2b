import { type CommandDefinition, defineField, defineFields } from "../define.ts";
import { tlvs } from "../tlvs.ts";
import { nodeDescriptor, powerDescriptor, simpleDescriptor, userDescriptor } from "./descriptors.ts";
import {
  capability,
  clusterLists,
  endpoint,
  ieeeAddress,
  inputCount,
  nwkAddress,
  outputCount,
  profile,
  serverMask,
  startIndex,
  status,
} from "./fields.ts";

const requestType = defineField({
  type: "enum8",
  values: { 0: "Single device", 1: "With associated devices" },
  filter: "zbee_zdp.req_type",
});
const addressResponse = defineFields({
  status,
  ieeeAddress,
  nwkAddress,
  associatedCount: { type: "uint8", optional: true, filter: "zbee_zdp.assoc_device_count" },
  startIndex: { ...startIndex, optional: true },
  // The count is that of all associated devices, of which one frame may hold only some.
  associatedDevices: { type: "uint16", hex: true, count: "rest", filter: "zbee_zdp.assoc_device" },
});
const endpointCount = defineField({ type: "uint8", optional: true, filter: "zbee_zdp.ep_count" });
const endpointList = defineFields({ endpointCount, endpoints: { ...endpoint, count: { field: "endpointCount" } } });
const descriptorLength = defineField({ type: "uint8", optional: true, filter: "zbee_zdp.simple_length" });
const device = defineFields({ nwkAddress, ieeeAddress });
const children = defineFields({
  childCount: { type: "uint8", filter: "zbee_zdp.n_children" },
  children: { ...ieeeAddress, label: "Children", count: { field: "childCount" } },
});
const ofDevice = { fields: { nwkAddress }, summary: "for {nwkAddress}" };
const statusOnly = { fields: { status }, summary: "{status}" };

/** Device and service discovery. */
export const DISCOVERY_COMMANDS: Record<number, CommandDefinition> = {
  0x0000: {
    name: "Network Address Request",
    fields: { ieeeAddress, requestType, startIndex },
    response: 0x8000,
    summary: "for {ieeeAddress}",
  },
  0x8000: {
    name: "Network Address Response",
    fields: addressResponse,
    summary: "{status}, {ieeeAddress} is {nwkAddress}",
  },
  0x0001: {
    name: "IEEE Address Request",
    fields: { nwkAddress, requestType, startIndex },
    response: 0x8001,
    summary: "for {nwkAddress}",
  },
  0x8001: {
    name: "IEEE Address Response",
    fields: addressResponse,
    summary: "{status}, {nwkAddress} is {ieeeAddress}",
  },
  0x0002: { name: "Node Descriptor Request", ...ofDevice, fields: { nwkAddress, tlvs }, response: 0x8002 },
  0x8002: {
    name: "Node Descriptor Response",
    fields: { status, nwkAddress, ...nodeDescriptor, tlvs },
    summary: "{status}, {nwkAddress}[ by {manufacturerCode}]",
  },
  0x0003: { name: "Power Descriptor Request", ...ofDevice, response: 0x8003 },
  0x8003: {
    name: "Power Descriptor Response",
    fields: { status, nwkAddress, ...powerDescriptor },
    summary: "{status}, {nwkAddress}[: {power}]",
  },
  0x0004: {
    name: "Simple Descriptor Request",
    fields: { nwkAddress, endpoint },
    response: 0x8004,
    summary: "for {nwkAddress} endpoint {endpoint}",
  },
  0x8004: {
    name: "Simple Descriptor Response",
    fields: { status, nwkAddress, length: descriptorLength, ...simpleDescriptor },
    summary: "{status}, {nwkAddress}[ endpoint {endpoint}: {deviceType}]",
  },
  0x0005: { name: "Active Endpoints Request", ...ofDevice, response: 0x8005 },
  0x8005: {
    name: "Active Endpoints Response",
    fields: { status, nwkAddress, ...endpointList },
    summary: "{status}, {nwkAddress}[ has {endpoints}]",
  },
  0x0006: {
    name: "Match Descriptor Request",
    fields: { nwkAddress, profile, ...clusterLists },
    response: 0x8006,
    responseOptional: true,
    summary: "{profile}[, servers of {inputClusters}][, clients of {outputClusters}]",
  },
  0x8006: {
    name: "Match Descriptor Response",
    fields: { status, nwkAddress, ...endpointList },
    summary: "{status}, {nwkAddress}[ matches on {endpoints}]",
  },
  0x0010: { name: "Complex Descriptor Request", ...ofDevice, response: 0x8010 },
  0x8010: {
    name: "Complex Descriptor Response",
    fields: {
      status,
      nwkAddress: { ...nwkAddress, optional: true },
      length: { type: "uint8", optional: true, filter: "zbee_zdp.complex_length" },
      descriptor: { type: "bytes", length: { field: "length" } },
    },
    summary: "{status}[, {nwkAddress}]",
  },
  0x0011: { name: "User Descriptor Request", ...ofDevice, response: 0x8011 },
  0x8011: {
    name: "User Descriptor Response",
    fields: { status, nwkAddress: { ...nwkAddress, optional: true }, ...userDescriptor },
    summary: "{status}[, {nwkAddress}][: {description}]",
  },
  0x0012: { name: "Discovery Cache Request", fields: device, response: 0x8012, responseOptional: true },
  0x8012: { name: "Discovery Cache Response", ...statusOnly },
  0x0013: { name: "Device Announce", fields: { ...device, capability }, summary: "{nwkAddress} is {ieeeAddress}" },
  0x0014: {
    name: "User Descriptor Set",
    fields: { nwkAddress, ...userDescriptor },
    response: 0x8014,
    summary: "for {nwkAddress}[: {description}]",
  },
  0x8014: {
    name: "User Descriptor Confirm",
    ...statusOnly,
    fields: { status, nwkAddress: { ...nwkAddress, optional: true } },
  },
  0x0015: {
    name: "System Server Discovery Request",
    fields: { serverMask },
    response: 0x8015,
    responseOptional: true,
    summary: "for {serverMask}",
  },
  0x8015: {
    name: "System Server Discovery Response",
    fields: { status, serverMask: { ...serverMask, optional: true } },
    summary: "{status}[, {serverMask}]",
  },
  0x0016: {
    name: "Discovery Store Request",
    fields: {
      ...device,
      nodeDescriptorSize: { type: "uint8", filter: "zbee_zdp.node_size" },
      powerDescriptorSize: { type: "uint8", filter: "zbee_zdp.power_size" },
      activeEndpointSize: { type: "uint8", filter: "zbee_zdp.ep_count" },
      simpleDescriptorCount: { type: "uint8", filter: "zbee_zdp.simple_count" },
      simpleDescriptorSizes: {
        type: "uint8",
        count: { field: "simpleDescriptorCount" },
        filter: "zbee_zdp.simple_size",
      },
    },
    response: 0x8016,
    summary: "for {nwkAddress}",
  },
  0x8016: { name: "Discovery Store Response", ...statusOnly },
  0x0017: {
    name: "Node Descriptor Store Request",
    ...ofDevice,
    fields: { ...device, ...nodeDescriptor },
    response: 0x8017,
  },
  0x8017: { name: "Node Descriptor Store Response", ...statusOnly },
  0x0018: {
    name: "Power Descriptor Store Request",
    ...ofDevice,
    fields: { ...device, ...powerDescriptor },
    response: 0x8018,
  },
  0x8018: {
    name: "Power Descriptor Store Response",
    ...statusOnly,
    fields: { status, ieeeAddress: { ...ieeeAddress, optional: true }, ...powerDescriptor },
  },
  0x0019: {
    name: "Active Endpoints Store Request",
    ...ofDevice,
    fields: { ...device, ...endpointList },
    response: 0x8019,
  },
  0x8019: { name: "Active Endpoints Store Response", ...statusOnly },
  0x001a: {
    name: "Simple Descriptor Store Request",
    ...ofDevice,
    fields: { ...device, length: descriptorLength, ...simpleDescriptor },
    response: 0x801a,
  },
  0x801a: { name: "Simple Descriptor Store Response", ...statusOnly },
  0x001b: { name: "Remove Node Cache Request", ...ofDevice, fields: device, response: 0x801b },
  0x801b: { name: "Remove Node Cache Response", ...statusOnly },
  0x001c: { name: "Find Node Cache Request", ...ofDevice, fields: device, response: 0x801c, responseOptional: true },
  // The one response without a status.
  0x801c: {
    name: "Find Node Cache Response",
    fields: { cacheAddress: { type: "uint16", hex: true, filter: "zbee_zdp.cache" }, ...device },
    summary: "{nwkAddress} is cached at {cacheAddress}",
  },
  0x001d: {
    name: "Extended Simple Descriptor Request",
    fields: { nwkAddress, endpoint, startIndex },
    response: 0x801d,
    summary: "for {nwkAddress} endpoint {endpoint} from {startIndex}",
  },
  0x801d: {
    name: "Extended Simple Descriptor Response",
    fields: {
      status,
      nwkAddress: { ...nwkAddress, optional: true },
      endpoint: { ...endpoint, optional: true },
      inputCount,
      outputCount,
      startIndex,
      clusters: { type: "clusterId", count: "rest" },
    },
    summary: "{status}[, {nwkAddress}][ endpoint {endpoint}]",
  },
  0x001e: {
    name: "Extended Active Endpoints Request",
    ...ofDevice,
    fields: { nwkAddress, startIndex },
    response: 0x801e,
  },
  0x801e: {
    name: "Extended Active Endpoints Response",
    fields: {
      status,
      nwkAddress: { ...nwkAddress, optional: true },
      endpointCount,
      startIndex,
      endpoints: { ...endpoint, count: "rest" },
    },
    summary: "{status}[, {nwkAddress}][ has {endpoints}]",
  },
  0x001f: {
    name: "Parent Announce",
    fields: children,
    response: 0x801f,
    responseOptional: true,
    summary: "[of {children}]",
  },
  0x801f: {
    name: "Parent Announce Response",
    fields: { status, ...children, childCount: { type: "uint8", optional: true, filter: "zbee_zdp.n_children" } },
    summary: "{status}[, claims {children}]",
  },
};
