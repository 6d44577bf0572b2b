import { defineCluster, defineField, defineFields, status } from "../define.ts";

const contentId = defineField({ type: "uint16", hex: true });
const statuses = defineFields({ statuses: { ...status, count: "rest" } });
const notifications = defineFields({ results: { type: "record", count: "rest", fields: { contentId, status } } });

// The tree of contents that some of these commands carry is left as bytes.
export default defineCluster({
  id: 0x0900,
  name: "Information",
  attributes: {
    0x0000: { name: "NodeDescription", type: "string" },
    0x0001: { name: "DeliveryEnable", type: "bool" },
    0x0002: { name: "PushInformationTimer", type: "uint32", unit: "ms" },
    0x0003: { name: "EnableSecureConfiguration", type: "bool" },
    0x0010: { name: "NumberOfContents", type: "uint16" },
    0x0011: { name: "ContentRootID", type: "uint16" },
  },
  toServer: {
    0x00: {
      name: "Request Information",
      asksOnly: true,
      fields: {
        inquiry: { type: "enum8", values: { 0: "One content", 1: "Several contents", 2: "All", 3: "By depth" } },
        dataTypes: "map8",
        request: "bytes",
      },
      response: 0x00,
    },
    0x01: { name: "Push Information Response", fields: notifications },
    0x02: { name: "Send Preference", fields: { preferenceType: "uint16", preference: "bytes" }, response: 0x02 },
    0x03: { name: "Request Preference Response", fields: { status, preferenceType: "uint16", preference: "bytes" } },
    0x04: { name: "Update", fields: { accessControl: "enum8", options: "map8", contents: "bytes" }, response: 0x05 },
    0x05: { name: "Delete", fields: { options: "map8", contentIds: { ...contentId, count: "rest" } }, response: 0x06 },
    0x06: { name: "Configure Node Description", fields: { description: "string" } },
    0x07: { name: "Configure Delivery Enable", fields: { enable: "bool" } },
    0x08: { name: "Configure Push Information Timer", fields: { timer: { type: "uint32", unit: "ms" } } },
    0x09: { name: "Configure Set Root ID", fields: { contentId } },
  },
  toClient: {
    0x00: { name: "Request Information Response", fields: { count: "uint8", contents: "bytes" } },
    0x01: { name: "Push Information", fields: { contents: "bytes" }, response: 0x01 },
    0x02: { name: "Send Preference Response", fields: statuses },
    0x03: { name: "Server Request Preference", asksOnly: true, response: 0x03 },
    0x04: { name: "Request Preference Confirmation", asksOnly: true, fields: statuses },
    0x05: { name: "Update Response", fields: notifications },
    0x06: { name: "Delete Response", fields: notifications },
  },
});
