import { defineCluster, defineField, defineFields, status } from "../define.ts";

const groupId = defineField({ type: "uint16", hex: true });
// Devices without name support often leave out even the empty name.
const groupName = defineField({ type: "string", optional: true });
const groups = defineFields({ groupCount: "uint8", groupList: { ...groupId, count: { field: "groupCount" } } });

export default defineCluster({
  id: 0x0004,
  name: "Groups",
  attributes: {
    0x0000: { name: "NameSupport", type: "map8", bits: { 7: "Names supported" } },
  },
  toServer: {
    0x00: { name: "Add Group", fields: { groupId, groupName }, response: 0x00, summary: "{groupId}[ {groupName}]" },
    0x01: { name: "View Group", asksOnly: true, fields: { groupId }, response: 0x01, summary: "{groupId}" },
    0x02: { name: "Get Group Membership", asksOnly: true, fields: groups, response: 0x02, summary: "[of {groupList}]" },
    0x03: { name: "Remove Group", fields: { groupId }, response: 0x03, summary: "{groupId}" },
    0x04: { name: "Remove All Groups" },
    0x05: { name: "Add Group If Identifying", fields: { groupId, groupName }, summary: "{groupId}[ {groupName}]" },
  },
  toClient: {
    0x00: { name: "Add Group Response", fields: { status, groupId }, summary: "{groupId}: {status}" },
    0x01: {
      name: "View Group Response",
      fields: { status, groupId, groupName },
      summary: "{groupId}[ {groupName}]: {status}",
    },
    0x02: {
      name: "Get Group Membership Response",
      fields: { capacity: { type: "uint8", values: { 0xfe: "At least one", 0xff: "Unknown" } }, ...groups },
      summary: "[{groupList}, ]capacity {capacity}",
    },
    0x03: { name: "Remove Group Response", fields: { status, groupId }, summary: "{groupId}: {status}" },
  },
});
