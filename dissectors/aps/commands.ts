import { defineField, defineFields, type FieldDefinition, type Fields } from "../define.ts";
import { KeyType } from "../ids.ts";
import { commandTable } from "../layout/shape.ts";
import { ifWhole, joinerTlvs, tlvs, tlvsWith } from "../tlvs.ts";
import { APS } from "./fields.ts";

export const NETWORK_KEY_TYPES: number[] = [KeyType.network, KeyType.highSecurityNetwork];
const TRUST_CENTRE_KEY_TYPES = [KeyType.trustCentreMaster, KeyType.trustCentreLink];
const APPLICATION_KEY_TYPES = [KeyType.applicationMaster, KeyType.applicationLink];

const ieee = (filter: string): FieldDefinition => ({ type: "EUI64", filter: `zbee_aps.cmd.${filter}` });
const forKeys = (...types: number[]): Partial<FieldDefinition> => ({ when: { field: "keyType", is: types } });
const keySequence = { type: "uint8", filter: "zbee_aps.cmd.seqno" } as const;
const keyType = defineField({
  type: "enum8",
  filter: "zbee_aps.cmd.key_type",
  values: {
    0: "Trust centre master key",
    1: "Network key",
    2: "Application master key",
    3: "Application link key",
    4: "Trust centre link key",
    5: "High-security network key",
  },
});
/** The first two steps exchange challenges, and the last two prove the key. */
const keyEstablishment = (data: "challenge" | "mac"): Fields => ({
  initiator: ieee("initiator"),
  responder: ieee("responder"),
  data: { type: "bytes", length: 16, filter: `zbee_aps.cmd.${data}` },
});
const challenge = defineFields({
  keyType: { type: "enum8", values: { 0: "Network key", 1: "Link key" }, filter: "zbee_aps.cmd.ea.key_type" },
  keySequence: { ...keySequence, ...forKeys(0) },
  initiator: ieee("initiator"),
  responder: ieee("responder"),
  challenge: { type: "bytes", length: 16, filter: "zbee_aps.cmd.challenge" },
});
const proof = defineFields({
  mac: { type: "bytes", length: 16, filter: "zbee_aps.cmd.mac" },
  dataType: "uint8",
  data: { type: "bytes", filter: "zbee_aps.cmd.ea.data" },
});

/** A parent carries an APS frame between the trust centre and a device that has no network key yet. */
const relay = {
  fields: {
    tlvs: tlvsWith({ 0: { name: "Relayed message", fields: { joiner: { type: "EUI64" }, frame: { type: "bytes" } } } }),
  },
  summary: "",
};

export const APS_COMMANDS = commandTable(APS.command, {
  0x01: { name: "SKKE-1", fields: keyEstablishment("challenge") },
  0x02: { name: "SKKE-2", fields: keyEstablishment("challenge") },
  0x03: { name: "SKKE-3", fields: keyEstablishment("mac") },
  0x04: { name: "SKKE-4", fields: keyEstablishment("mac") },
  0x05: {
    name: "Transport Key",
    fields: {
      keyType,
      key: { type: "key128", secret: true, filter: "zbee_aps.cmd.key" },
      keySequence: { ...keySequence, ...forKeys(...NETWORK_KEY_TYPES) },
      destination: { ...ieee("dst"), ...forKeys(...NETWORK_KEY_TYPES, ...TRUST_CENTRE_KEY_TYPES) },
      source: { ...ieee("src"), ...forKeys(...NETWORK_KEY_TYPES, ...TRUST_CENTRE_KEY_TYPES) },
      partner: { ...ieee("partner"), ...forKeys(...APPLICATION_KEY_TYPES) },
      initiator: { type: "bool", filter: "zbee_aps.cmd.init_flag", ...forKeys(...APPLICATION_KEY_TYPES) },
      tlvs: ifWhole(tlvs),
    },
    summary: "{keyType}[ {keySequence}][ for {destination}][ shared with {partner}]",
  },
  0x06: {
    name: "Update Device",
    fields: {
      ieeeAddress: ieee("device"),
      nwkAddress: { type: "uint16", hex: true, filter: "zbee_aps.cmd.addr" },
      status: {
        type: "enum8",
        filter: "zbee_aps.cmd.update_status",
        values: {
          0: "Secured rejoin",
          1: "Unsecured join",
          2: "Left",
          3: "Trust centre rejoin",
          4: "High-security secured rejoin",
          5: "High-security unsecured join",
          7: "High-security unsecured rejoin",
        },
      },
      tlvs: ifWhole(joinerTlvs),
    },
    summary: "{status}: {nwkAddress}, {ieeeAddress}",
  },
  0x07: { name: "Remove Device", fields: { ieeeAddress: ieee("device") }, summary: "{ieeeAddress}" },
  0x08: {
    name: "Request Key",
    fields: {
      keyType: { ...keyType, values: { 1: "Network key", 2: "Application link key", 4: "Trust centre link key" } },
      partner: { ...ieee("partner"), ...forKeys(2) },
    },
    summary: "{keyType}[ shared with {partner}]",
  },
  0x09: { name: "Switch Key", fields: { keySequence }, summary: "to {keySequence}" },
  0x0a: { name: "Entity Authentication Initiator Challenge", fields: challenge },
  0x0b: { name: "Entity Authentication Responder Challenge", fields: challenge },
  0x0c: { name: "Entity Authentication Initiator MAC", fields: proof },
  0x0d: { name: "Entity Authentication Responder MAC", fields: proof },
  0x0e: { name: "Tunnel", fields: { destination: ieee("dst"), command: "bytes" }, summary: "to {destination}" },
  0x0f: {
    name: "Verify Key",
    fields: { keyType, source: ieee("src"), keyHash: { type: "bytes", length: 16, filter: "zbee_aps.cmd.key_hash" } },
    summary: "{keyType}",
  },
  0x10: {
    name: "Confirm Key",
    fields: {
      status: {
        type: "enum8",
        filter: "zbee_aps.cmd.status",
        values: { 0x00: "Success", 0xa3: "Illegal request", 0xaa: "Not supported", 0xad: "Security failure" },
      },
      keyType,
      destination: ieee("dst"),
    },
    summary: "{keyType}: {status}",
  },
  0x11: { name: "Relay Message Downstream", ...relay },
  0x12: { name: "Relay Message Upstream", ...relay },
});
