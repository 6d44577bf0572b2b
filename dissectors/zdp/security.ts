import type { CommandDefinition, FieldDefinition } from "../define.ts";
import { type TlvDefinition, tlvs, tlvsWith } from "../tlvs.ts";
import { status } from "./fields.ts";

const listOf = (own?: TlvDefinition): FieldDefinition => (own ? tlvsWith({ 0: own }) : tlvs);
const request = (own?: TlvDefinition) => ({ fields: { tlvs: listOf(own) }, summary: "" });
const response = (own?: TlvDefinition) => ({ fields: { status, tlvs: listOf(own) }, summary: "{status}" });

const ieee = { type: "EUI64" } as const;
const challenge = { type: "bytes", length: 8 } as const;

const publicPoint: TlvDefinition = {
  name: "Curve25519 public point",
  fields: { device: ieee, publicPoint: { type: "bytes", length: 32 } },
};
const tokenId: TlvDefinition = { name: "Authentication token ID", fields: { tokenTag: { type: "uint8" } } };
const target: TlvDefinition = { name: "Target IEEE address", fields: { target: ieee } };
const level: TlvDefinition = {
  name: "Device authentication level",
  fields: {
    device: ieee,
    joinedBy: {
      type: "enum8",
      values: { 0: "Anonymous", 1: "Install code key", 2: "Well-known passphrase", 3: "Install code passphrase" },
    },
    linkKeyFrom: {
      type: "enum8",
      values: {
        0: "Not updated",
        1: "Key request",
        2: "Unauthenticated negotiation",
        3: "Authenticated negotiation",
        4: "Certificates",
      },
    },
  },
};
const processing: TlvDefinition = {
  name: "Processing status",
  fields: {
    results: {
      type: "record",
      count: "uint8",
      fields: { ofTag: "uint8", result: { type: "enum8", names: "zdpStatus" } },
    },
  },
};
const method: TlvDefinition = {
  name: "Selected key negotiation method",
  fields: {
    protocol: { type: "enum8", values: { 0: "Zigbee 3.0", 1: "SPEKE with AES-MMO", 2: "SPEKE with SHA-256" } },
    sharedSecret: {
      type: "enum8",
      values: {
        0: "Token",
        1: "Install code",
        2: "Passcode",
        3: "Basic access key",
        4: "Administrative access key",
        0xff: "Well-known key",
      },
    },
    sender: ieee,
  },
};
const devices: TlvDefinition = { name: "Devices", fields: { devices: { ...ieee, count: "uint8" } } };
const counterChallenge: TlvDefinition = { name: "Frame counter challenge", fields: { sender: ieee, challenge } };
const counterResponse: TlvDefinition = {
  name: "Frame counter response",
  fields: {
    responder: ieee,
    challenge,
    apsFrameCounter: { type: "uint32" },
    challengeFrameCounter: { type: "uint32" },
    mic: { type: "bytes", length: 8 },
  },
};

/** The security services of revision 23. */
export const SECURITY_COMMANDS: Record<number, CommandDefinition> = {
  0x0040: { name: "Start Key Negotiation Request", ...request(publicPoint), response: 0x8040 },
  0x8040: { name: "Start Key Negotiation Response", ...response(publicPoint) },
  0x0041: { name: "Retrieve Authentication Token Request", ...request(tokenId), response: 0x8041 },
  0x8041: { name: "Retrieve Authentication Token Response", ...response() },
  0x0042: { name: "Get Authentication Level Request", ...request(target), response: 0x8042 },
  0x8042: { name: "Get Authentication Level Response", ...response(level) },
  0x0043: { name: "Set Configuration Request", ...request(), response: 0x8043 },
  0x8043: { name: "Set Configuration Response", ...response(processing) },
  0x0044: { name: "Get Configuration Request", fields: { tags: { type: "uint8", count: "uint8" } }, response: 0x8044 },
  0x8044: { name: "Get Configuration Response", ...response() },
  0x0045: { name: "Start Key Update Request", ...request(method), response: 0x8045 },
  0x8045: { name: "Start Key Update Response", ...response() },
  0x0046: { name: "Decommission Request", ...request(devices), response: 0x8046 },
  0x8046: { name: "Decommission Response", ...response() },
  0x0047: { name: "Challenge Request", ...request(counterChallenge), response: 0x8047 },
  0x8047: { name: "Challenge Response", ...response(counterResponse) },
};
