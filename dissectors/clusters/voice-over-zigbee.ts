import { defineCluster, seconds } from "../define.ts";

const codec = { type: "enum8", values: { 1: "G.711", 2: "G.726", 3: "CELP", 4: "AMR" } } as const;
const samplingFrequency = { type: "enum8", values: { 1: "8 kHz", 2: "16 kHz", 3: "32 kHz" } } as const;
const compression = { type: "enum8", values: { 1: "A-law", 2: "µ-law" } } as const;
const acknowledgement = { type: "enum8", values: { 0: "NAK", 1: "ACK" } } as const;

export default defineCluster({
  id: 0x0904,
  name: "Voice over Zigbee",
  attributes: {
    0x0000: { name: "CodecType", ...codec },
    0x0001: { name: "SamplingFrequency", ...samplingFrequency },
    0x0002: { name: "CodecRate", type: "enum8" },
    0x0003: { name: "EstablishmentTimeout", type: "uint8", ...seconds },
    0x0004: { name: "CodecTypeSub#", ...codec, repeat: [{ from: 1, to: 3 }] },
    0x0007: { name: "CompressionType", ...compression },
    0x0008: { name: "CompressionRate", type: "enum8" },
    0x0009: { name: "OptionFlags", type: "map8" },
    0x000a: { name: "Threshold", type: "uint8" },
  },
  toServer: {
    0x00: {
      name: "Establishment Request",
      asksOnly: true,
      fields: {
        flags: { type: "map8", bits: { 0: "Second codec", 1: "Third codec", 2: "Fourth codec", 3: "Compression" } },
        codec,
        samplingFrequency,
        codecRate: "enum8",
        serviceType: "enum8",
        secondCodec: { ...codec, when: { field: "flags", mask: 0x01 } },
        thirdCodec: { ...codec, when: { field: "flags", mask: 0x02 } },
        fourthCodec: { ...codec, when: { field: "flags", mask: 0x04 } },
        compression: { ...compression, when: { field: "flags", mask: 0x08 } },
        compressionRate: { type: "enum8", when: { field: "flags", mask: 0x08 } },
      },
      response: 0x00,
    },
    0x01: { name: "Voice Transmission", fields: { voice: "bytes" }, response: 0x01, responseOptional: true },
    0x02: { name: "Voice Transmission Completion", fields: { header: "bytes" } },
    0x03: { name: "Control Response", fields: { acknowledgement } },
  },
  toClient: {
    0x00: { name: "Establishment Response", fields: { acknowledgement, codec: { ...codec, optional: true } } },
    0x01: { name: "Voice Transmission Response", fields: { sequence: "uint8", error: "enum8" } },
    0x02: { name: "Control", fields: { control: "enum8" }, response: 0x03 },
  },
});
