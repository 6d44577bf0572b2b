import { defineCluster, defineField, defineFields, onSuccess, status } from "../define.ts";

const manufacturerCode = { type: "uint16", names: "manufacturer", hex: true } as const;
const imageType = {
  type: "uint16",
  hex: true,
  values: { 0xffc0: "Security credential", 0xffc1: "Configuration", 0xffc2: "Log", 0xffc3: "Picture", 0xffff: "Any" },
} as const;
const fileVersion = { type: "uint32", hex: true } as const;
const stackVersion = {
  type: "uint16",
  values: { 0: "Zigbee 2006", 1: "Zigbee 2007", 2: "Zigbee PRO", 3: "Zigbee IP" },
} as const;
const blockPeriod = { type: "uint16", unit: "ms" } as const;
const fileOffset = { type: "uint32" } as const;
const maximumDataSize = defineField({ type: "uint8", unit: "bytes" });
const requestNodeAddress = defineField({ type: "EUI64", when: { field: "fieldControl", mask: 0x01 } });
const waitForData = { field: "status", is: 0x97 } as const;

const image = defineFields({ manufacturerCode, imageType, fileVersion });
const imageOnSuccess = defineFields({
  manufacturerCode: { ...manufacturerCode, when: onSuccess },
  imageType: { ...imageType, when: onSuccess },
  fileVersion: { ...fileVersion, when: onSuccess },
});
const offer = {
  fields: defineFields({ status, ...imageOnSuccess, imageSize: { type: "uint32", unit: "bytes", when: onSuccess } }),
  summary: "{status}[: version {fileVersion}, {imageSize}]",
};

// A server with no clock sends a current time of 0, which makes the time after it a delay.
const serverTime = defineField({ type: "UTC", values: { 0: "No clock" } });
const hasClock = { field: "currentTime", not: 0 } as const;
const hasNoClock = { field: "currentTime", is: 0 } as const;
const waitForCommand = { 0xffffffff: "Wait for a command" };

export default defineCluster({
  id: 0x0019,
  name: "OTA Upgrade",
  clientAttributes: {
    0x0000: { name: "UpgradeServerID", type: "EUI64", invalid: "ffffffffffffffff" },
    0x0001: { name: "FileOffset", ...fileOffset, unit: "bytes" },
    0x0002: { name: "CurrentFileVersion", ...fileVersion },
    0x0003: { name: "CurrentZigBeeStackVersion", ...stackVersion },
    0x0004: { name: "DownloadedFileVersion", ...fileVersion },
    0x0005: { name: "DownloadedZigBeeStackVersion", ...stackVersion },
    0x0006: {
      name: "ImageUpgradeStatus",
      type: "enum8",
      values: {
        0: "Normal",
        1: "Download in progress",
        2: "Download complete",
        3: "Waiting to upgrade",
        4: "Counting down",
        5: "Waiting for more",
        6: "Waiting for an external event",
      },
    },
    0x0007: { name: "ManufacturerID", ...manufacturerCode },
    0x0008: { name: "ImageTypeID", type: "uint16", hex: true },
    0x0009: { name: "MinimumBlockPeriod", ...blockPeriod },
    0x000a: { name: "ImageStamp", type: "uint32", hex: true },
    0x000b: { name: "UpgradeActivationPolicy", type: "enum8", values: { 0: "By the server", 1: "Out of band" } },
    0x000c: {
      name: "UpgradeTimeoutPolicy",
      type: "enum8",
      values: { 0: "Apply after timeout", 1: "Do not apply after timeout" },
    },
  },
  toServer: {
    0x01: {
      name: "Query Next Image Request",
      asksOnly: true,
      fields: {
        fieldControl: { type: "map8", bits: { 0: "Hardware version present" } },
        ...image,
        hardwareVersion: { type: "uint16", when: { field: "fieldControl", mask: 0x01 } },
      },
      response: 0x02,
      summary: "{manufacturerCode}, type {imageType}, running {fileVersion}",
    },
    0x03: {
      name: "Image Block Request",
      asksOnly: true,
      fields: {
        fieldControl: { type: "map8", bits: { 0: "Node address present", 1: "Block period present" } },
        ...image,
        fileOffset,
        maximumDataSize,
        requestNodeAddress,
        minimumBlockPeriod: { ...blockPeriod, when: { field: "fieldControl", mask: 0x02 }, optional: true },
      },
      response: 0x05,
      summary: "up to {maximumDataSize} at offset {fileOffset}",
    },
    0x04: {
      name: "Image Page Request",
      asksOnly: true,
      fields: {
        fieldControl: { type: "map8", bits: { 0: "Node address present" } },
        ...image,
        fileOffset,
        maximumDataSize,
        pageSize: { type: "uint16", unit: "bytes" },
        responseSpacing: { type: "uint16", unit: "ms" },
        requestNodeAddress,
      },
      response: 0x05,
      summary: "{pageSize} at offset {fileOffset}",
    },
    // A client that reports a failure gets a Default Response instead.
    0x06: {
      name: "Upgrade End Request",
      asksOnly: true,
      fields: { status, ...image },
      response: 0x07,
      summary: "version {fileVersion}: {status}",
    },
    0x08: {
      name: "Query Specific File Request",
      asksOnly: true,
      fields: { requestNodeAddress: "EUI64", ...image, zigbeeStackVersion: stackVersion },
      response: 0x09,
      summary: "{manufacturerCode}, type {imageType}, version {fileVersion}",
    },
  },
  toClient: {
    0x00: {
      name: "Image Notify",
      fields: {
        payloadType: {
          type: "enum8",
          values: { 0: "Jitter only", 1: "With manufacturer", 2: "With image type", 3: "With file version" },
        },
        queryJitter: "uint8",
        manufacturerCode: { ...manufacturerCode, when: { field: "payloadType", is: [1, 2, 3] } },
        imageType: { ...imageType, when: { field: "payloadType", is: [2, 3] } },
        fileVersion: { ...fileVersion, when: { field: "payloadType", is: 3 } },
      },
      summary: "[{manufacturerCode}, ][type {imageType}, ][version {fileVersion}, ]jitter {queryJitter}",
    },
    0x02: { name: "Query Next Image Response", ...offer },
    0x05: {
      name: "Image Block Response",
      fields: {
        status,
        ...imageOnSuccess,
        fileOffset: { ...fileOffset, when: onSuccess },
        dataSize: { type: "uint8", unit: "bytes", when: onSuccess },
        imageData: { type: "bytes", length: { field: "dataSize" }, when: onSuccess },
        currentTime: { ...serverTime, when: waitForData },
        requestTime: { type: "UTC", when: [waitForData, hasClock] },
        requestDelay: { type: "uint32", unit: "s", when: [waitForData, hasNoClock] },
        minimumBlockPeriod: { ...blockPeriod, when: waitForData, optional: true },
      },
      summary: "{status}[: {dataSize} at offset {fileOffset}][ until {requestTime}][ for {requestDelay}]",
    },
    0x07: {
      name: "Upgrade End Response",
      fields: {
        ...image,
        currentTime: serverTime,
        upgradeTime: { type: "UTC", values: waitForCommand, when: hasClock },
        upgradeDelay: { type: "uint32", unit: "s", values: waitForCommand, when: hasNoClock },
      },
      summary: "version {fileVersion}[, upgrade time {upgradeTime}][, upgrade delay {upgradeDelay}]",
    },
    0x09: { name: "Query Specific File Response", ...offer },
  },
});
