import { defineCluster, defineField, defineFields, onSuccess, seconds, status, tenthsOfSecond } from "../define.ts";

const groupId = defineField({ type: "uint16", hex: true });
const scene = defineFields({ groupId, sceneId: "uint8" });
const wholeSeconds = defineField({ type: "uint16", ...seconds });
const tenths = defineField({ type: "uint16", ...tenthsOfSecond });
const extensionFieldSets = defineField({
  type: "record",
  count: "rest",
  fields: {
    clusterId: { type: "clusterId", label: "Cluster" },
    data: { type: "bytes", label: "Values", codec: "sceneFields" },
  },
});
const viewed = defineFields({
  sceneName: { type: "string", when: onSuccess },
  extensionFieldSets: { ...extensionFieldSets, when: onSuccess },
});

const which = "{sceneId} of group {groupId}";
const added = "{sceneId}[ {sceneName}] to group {groupId}, fading in {transitionTime}[: {extensionFieldSets}]";
const outcomeSummary = "{sceneId} of group {groupId}: {status}";
const outcome = { fields: { status, ...scene }, summary: outcomeSummary };

export default defineCluster({
  id: 0x0005,
  name: "Scenes",
  attributes: {
    0x0000: { name: "SceneCount", type: "uint8" },
    0x0001: { name: "CurrentScene", type: "uint8", invalid: false },
    0x0002: { name: "CurrentGroup", type: "uint16", hex: true },
    0x0003: { name: "SceneValid", type: "bool" },
    0x0004: { name: "NameSupport", type: "map8", bits: { 7: "Names supported" } },
    0x0005: { name: "LastConfiguredBy", type: "EUI64", invalid: "ffffffffffffffff" },
  },
  toServer: {
    0x00: {
      name: "Add Scene",
      fields: { ...scene, transitionTime: wholeSeconds, sceneName: "string", extensionFieldSets },
      response: 0x00,
      summary: added,
    },
    0x01: { name: "View Scene", asksOnly: true, fields: scene, response: 0x01, summary: which },
    0x02: { name: "Remove Scene", fields: scene, response: 0x02, summary: which },
    0x03: { name: "Remove All Scenes", fields: { groupId }, response: 0x03, summary: "of group {groupId}" },
    0x04: { name: "Store Scene", fields: scene, response: 0x04, summary: which },
    0x05: {
      name: "Recall Scene",
      fields: { ...scene, transitionTime: { ...tenths, optional: true, values: { 0xffff: "the scene's time" } } },
      summary: "{sceneId} of group {groupId}[ in {transitionTime}]",
    },
    0x06: {
      name: "Get Scene Membership",
      asksOnly: true,
      fields: { groupId },
      response: 0x06,
      summary: "of group {groupId}",
    },
    0x40: {
      name: "Enhanced Add Scene",
      fields: { ...scene, transitionTime: tenths, sceneName: "string", extensionFieldSets },
      response: 0x40,
      summary: added,
    },
    0x41: { name: "Enhanced View Scene", fields: scene, response: 0x41, summary: which },
    0x42: {
      name: "Copy Scene",
      fields: {
        mode: { type: "map8", bits: { 0: "Copy all scenes" } },
        groupIdFrom: groupId,
        sceneIdFrom: "uint8",
        groupIdTo: groupId,
        sceneIdTo: "uint8",
      },
      response: 0x42,
      summary: "{sceneIdFrom} of group {groupIdFrom} to {sceneIdTo} of group {groupIdTo}",
    },
  },
  toClient: {
    0x00: { name: "Add Scene Response", ...outcome },
    0x01: {
      name: "View Scene Response",
      fields: { status, ...scene, transitionTime: { ...wholeSeconds, when: onSuccess }, ...viewed },
      summary: outcomeSummary,
    },
    0x02: { name: "Remove Scene Response", ...outcome },
    0x03: { name: "Remove All Scenes Response", fields: { status, groupId }, summary: "group {groupId}: {status}" },
    0x04: { name: "Store Scene Response", ...outcome },
    0x06: {
      name: "Get Scene Membership Response",
      fields: {
        status,
        capacity: { type: "uint8", values: { 0xfe: "At least one", 0xff: "Unknown" } },
        groupId,
        sceneCount: { type: "uint8", when: onSuccess },
        sceneList: { type: "uint8", count: { field: "sceneCount" }, when: onSuccess },
      },
      summary: "group {groupId}: {status}[, scenes {sceneList}]",
    },
    0x40: { name: "Enhanced Add Scene Response", ...outcome },
    0x41: {
      name: "Enhanced View Scene Response",
      fields: { status, ...scene, transitionTime: { ...tenths, when: onSuccess }, ...viewed },
      summary: outcomeSummary,
    },
    0x42: {
      name: "Copy Scene Response",
      fields: { status, groupIdFrom: groupId, sceneIdFrom: "uint8" },
      summary: "{sceneIdFrom} of group {groupIdFrom}: {status}",
    },
  },
});
