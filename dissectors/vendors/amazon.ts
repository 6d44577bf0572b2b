import { defineCluster, defineField, defineFields, seconds } from "../define.ts";

// Amazon's hubs use it to tune a device's joining, retries and security. Devices of many makers have it.
const clusters = defineField({ type: "clusterId", count: "uint8" });
const exempt = defineFields({ exemptClusters: clusters });
const wait = { type: "uint16", ...seconds } as const;
const powerChange = {
  fields: defineFields({
    reason: {
      type: "enum8",
      values: {
        0: "Unknown",
        1: "Battery",
        2: "Brown-out",
        3: "Watchdog",
        4: "Reset pin",
        5: "Memory or hardware fault",
        6: "Software exception",
        7: "Firmware updated",
        8: "Software reset",
        9: "Power button",
        10: "Temperature",
        11: "Bootloader failure",
      },
    },
    manufacturer: { type: "uint16", names: "manufacturer" },
    manufacturerReason: { type: "bytes", length: "uint8" },
  }),
  summary: "{reason}",
};

export default defineCluster({
  id: 0xfc57,
  name: "Works With All Hubs",
  vendor: { name: "Amazon" },
  attributes: {
    0x0002: { name: "DisableOTADowngrades", type: "bool" },
    0x0003: { name: "LeaveWithoutRejoinEnabled", type: "bool" },
    0x0004: { name: "NWKRetryCount", type: "uint8" },
    0x0005: { name: "MACRetryCount", type: "uint8" },
    0x0006: { name: "RouterCheckInEnabled", type: "bool" },
    0x0007: { name: "TouchlinkInterPANEnabled", type: "bool" },
    0x0008: { name: "ParentClassificationEnabled", type: "bool" },
    0x0009: { name: "AppEventRetryEnabled", type: "bool" },
    0x000a: { name: "AppEventRetryQueueSize", type: "uint8" },
    0x000b: { name: "RejoinEnabled", type: "bool" },
    0x000c: { name: "MACPollFailureWaitTime", type: "uint8", ...seconds },
    0x000d: { name: "ConfigurationModeEnabled", type: "bool" },
    0x000e: { name: "CurrentDebugReportID", type: "uint8" },
    0x000f: { name: "TCSecurityOnNetworkKeyRotationEnabled", type: "bool" },
    0x0010: { name: "BadParentRecoveryEnabled", type: "bool" },
    0x0011: { name: "PendingNetworkUpdateChannel", type: "uint8", values: { 0xff: "Any" } },
    0x0012: { name: "PendingNetworkUpdatePANID", type: "uint16", hex: true, values: { 0xffff: "Any" } },
    0x0013: { name: "OTAMaxOfflineDuration", ...wait },
  },
  toServer: {
    0x00: { name: "Enable APS Link Key Authorization", fields: exempt },
    0x01: { name: "Disable APS Link Key Authorization", fields: exempt },
    0x02: {
      name: "APS Link Key Authorization Query",
      asksOnly: true,
      fields: { cluster: "clusterId" },
      response: 0x00,
    },
    0x03: { name: "Request New APS Link Key" },
    0x04: {
      name: "Enable App Event Retry",
      fields: {
        firstBackOff: { type: "uint8", ...seconds },
        backOffRatio: "uint8",
        maxBackOff: { type: "uint32", ...seconds },
        maxAttempts: "uint8",
      },
    },
    0x05: { name: "Disable App Event Retry" },
    0x06: { name: "Request Time" },
    0x07: {
      name: "Enable Rejoin Algorithm",
      fields: {
        fastRejoinTimeout: wait,
        betweenRejoins: wait,
        firstBackOff: wait,
        maxBackOff: wait,
        maxIterations: "uint16",
      },
    },
    0x08: { name: "Disable Rejoin Algorithm" },
    0x09: {
      name: "Set IAS Zone Enrolment Method",
      fields: {
        method: { type: "enum8", values: { 0: "Trip to pair", 1: "Auto-enrol response", 2: "Auto-enrol request" } },
      },
      summary: "{method}",
    },
    0x0a: { name: "Clear Binding Table" },
    0x0b: { name: "Enable Periodic Router Check-Ins", fields: { interval: wait } },
    0x0c: { name: "Disable Periodic Router Check-Ins" },
    0x0d: { name: "Set MAC Poll Failure Wait Time", fields: { waitTime: { type: "uint8", ...seconds } } },
    0x0e: { name: "Set Pending Network Update", fields: { channel: "uint8", panId: { type: "uint16", hex: true } } },
    0x0f: { name: "Require APS Acks on Unicasts", fields: exempt },
    0x10: { name: "Remove APS Ack Requirement" },
    0x11: { name: "APS Ack Requirement Query", asksOnly: true, response: 0x04 },
    0x12: { name: "Debug Report Query", asksOnly: true, fields: { reportId: "uint8" }, response: 0x07 },
    0x13: { name: "Survey Beacons", asksOnly: true, fields: { standardBeacons: "bool" }, response: 0x09 },
    0x14: { name: "Disable OTA Downgrades" },
    0x15: { name: "Disable Leave Without Rejoin" },
    0x16: { name: "Disable Touchlink Inter-PAN" },
    0x17: { name: "Enable Parent Classification" },
    0x18: { name: "Disable Parent Classification" },
    0x19: { name: "Enable TC Security on Network Key Rotation" },
    0x1a: { name: "Enable Bad Parent Recovery" },
    0x1b: { name: "Disable Bad Parent Recovery" },
    0x1c: { name: "Enable Configuration Mode" },
    0x1d: { name: "Disable Configuration Mode" },
    0x1e: { name: "Use Trust Centre for Cluster Server", fields: { clusters } },
    0x1f: { name: "Trust Centre for Cluster Server Query", asksOnly: true, response: 0x08 },
  },
  toClient: {
    0x00: { name: "APS Link Key Authorization Query Response", fields: { cluster: "clusterId", authorized: "bool" } },
    0x01: { name: "Powering Off Notification", ...powerChange },
    0x02: { name: "Powering On Notification", ...powerChange },
    0x03: { name: "Short Address Change", fields: { ieeeAddress: "EUI64", nwkAddress: { type: "uint16", hex: true } } },
    0x04: { name: "APS Ack Requirement Query Response", fields: exempt },
    0x05: { name: "Power Descriptor Change", fields: { descriptor: "bytes" } },
    0x06: {
      name: "New Debug Report Notification",
      fields: { reportId: "uint8", size: { type: "uint32", unit: "bytes" } },
    },
    0x07: { name: "Debug Report Query Response", fields: { reportId: "uint8", report: "bytes" } },
    0x08: { name: "Trust Centre for Cluster Server Query Response", fields: { clusters } },
    0x09: {
      name: "Survey Beacons Response",
      fields: {
        beacons: {
          type: "record",
          count: "uint8",
          fields: {
            address: { type: "uint16", hex: true },
            rssi: { type: "int8", unit: "dBm" },
            classification: "map8",
          },
        },
      },
    },
  },
});
