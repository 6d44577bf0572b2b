import { defineCluster, defineFields, onSuccess, status } from "../define.ts";

const member = defineFields({ chatId: "uint16", userId: "uint16" });
const location = defineFields({ address: { type: "data16", hex: true }, endpoint: "uint8" });

export default defineCluster({
  id: 0x0905,
  name: "Chatting",
  attributes: {
    0x0000: { name: "UserID", type: "uint16" },
    0x0001: { name: "Nickname", type: "string" },
    0x0010: { name: "ChatID", type: "uint16" },
    0x0011: { name: "Name", type: "string" },
    0x0012: { name: "EnableAddChat", type: "bool" },
  },
  toServer: {
    0x00: {
      name: "Join Chat Request",
      asksOnly: true,
      fields: { userId: "uint16", nickname: "string", chatId: "uint16" },
      response: 0x01,
    },
    0x01: { name: "Leave Chat Request", asksOnly: true, fields: member },
    0x02: { name: "Search Chat Request", asksOnly: true, response: 0x04 },
    0x03: { name: "Switch Chairman Response", fields: member },
    0x04: {
      name: "Start Chat Request",
      asksOnly: true,
      fields: { name: "string", userId: "uint16", nickname: "string" },
      response: 0x00,
    },
    0x05: {
      name: "Chat Message",
      fields: {
        destinationUserId: "uint16",
        sourceUserId: "uint16",
        chatId: "uint16",
        nickname: "string",
        message: "string",
      },
      summary: "{nickname}: {message}",
    },
    0x06: { name: "Get Node Information Request", asksOnly: true, fields: member, response: 0x08 },
  },
  toClient: {
    0x00: { name: "Start Chat Response", fields: { status, chatId: "uint16" } },
    0x01: {
      name: "Join Chat Response",
      fields: {
        status,
        chatId: "uint16",
        users: { type: "record", count: "rest", fields: { userId: "uint16", nickname: "string" } },
      },
    },
    0x02: { name: "User Left", fields: { ...member, nickname: "string" } },
    0x03: { name: "User Joined", fields: { ...member, nickname: "string" } },
    0x04: {
      name: "Search Chat Response",
      fields: {
        options: "map8",
        chats: { type: "record", count: "rest", fields: { chatId: "uint16", name: "string" } },
      },
    },
    0x05: {
      name: "Switch Chairman Request",
      asksOnly: true,
      fields: { chatId: "uint16" },
      response: 0x03,
      responseOptional: true,
    },
    0x06: {
      name: "Switch Chairman Confirm",
      fields: {
        chatId: "uint16",
        users: { type: "record", count: "rest", fields: { userId: "uint16", ...location, nickname: "string" } },
      },
    },
    0x07: { name: "Switch Chairman Notification", fields: { ...member, ...location } },
    0x08: {
      name: "Get Node Information Response",
      fields: {
        status,
        ...member,
        node: { type: "record", when: onSuccess, fields: { ...location, nickname: "string" } },
      },
    },
  },
});
