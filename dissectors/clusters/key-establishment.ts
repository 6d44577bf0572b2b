import { defineCluster, defineField, defineFields, seconds } from "../define.ts";

const suites = { 0: "CBKE with sect163k1", 1: "CBKE with sect283k1" };
const suite = defineField({ type: "map16", bits: suites });
const time = defineField({ type: "uint8", ...seconds });
const address = defineField({ type: "bytes", length: 8 });
const initiation = defineFields({
  suite,
  ephemeralDataTime: time,
  confirmKeyTime: time,
  certificate163: {
    type: "record",
    label: "Certificate",
    when: { field: "suite", is: 1 },
    fields: {
      reconstructionKey: { type: "bytes", length: 22 },
      subject: address,
      issuer: address,
      attributes: { type: "bytes", length: 10 },
    },
  },
  certificate283: {
    type: "record",
    label: "Certificate",
    when: { field: "suite", is: 2 },
    fields: {
      certificateType: { type: "uint8", values: { 0: "No extensions" } },
      serialNumber: { type: "bytes", length: 8 },
      curve: { type: "uint8", values: { 13: "sect283k1" } },
      hash: { type: "uint8", values: { 8: "AES-MMO" } },
      issuer: address,
      validFrom: { type: "uint40", bigEndian: true, unit: "s since 1970" },
      validFor: { type: "uint32", bigEndian: true, ...seconds, values: { 0xffffffff: "For ever" } },
      subject: address,
      keyUsage: { type: "map8", bits: { 3: "Key agreement", 7: "Digital signature" } },
      reconstructionKey: { type: "bytes", length: 37 },
    },
  },
});
const ephemeralData = defineFields({ publicKey: "bytes" });
const confirmation = defineFields({ mac: { type: "bytes", label: "MAC", length: 16 } });
const terminate = {
  name: "Terminate Key Establishment",
  fields: {
    status: {
      type: "enum8",
      values: {
        1: "Unknown issuer",
        2: "Bad key confirmation",
        3: "Bad message",
        4: "No resources",
        5: "Unsupported suite",
        6: "Invalid certificate",
      },
    },
    waitTime: time,
    suite,
  },
  summary: "{status}",
} as const;
const attributes = { 0x0000: { name: "KeyEstablishmentSuite", type: "enum16", bits: suites } } as const;

export default defineCluster({
  id: 0x0800,
  name: "Key Establishment",
  attributes,
  clientAttributes: attributes,
  toServer: {
    0x00: {
      name: "Initiate Key Establishment Request",
      asksOnly: true,
      fields: initiation,
      response: [0x00, 0x03],
      summary: "{suite}",
    },
    0x01: { name: "Ephemeral Data Request", asksOnly: true, fields: ephemeralData, response: [0x01, 0x03] },
    0x02: { name: "Confirm Key Request", asksOnly: true, fields: confirmation, response: [0x02, 0x03] },
    0x03: terminate,
  },
  toClient: {
    0x00: { name: "Initiate Key Establishment Response", fields: initiation, summary: "{suite}" },
    0x01: { name: "Ephemeral Data Response", fields: ephemeralData },
    0x02: { name: "Confirm Key Response", fields: confirmation },
    0x03: terminate,
  },
});
