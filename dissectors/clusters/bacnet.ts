// The BACnet tunnel, and the regular and extended attributes of each kind of BACnet object.
import { defineCluster, seconds } from "../define.ts";

const transitions = { type: "map8", bits: { 0: "To off-normal", 1: "To fault", 2: "To normal" } } as const;

const object = {
  0x004b: { name: "ObjectIdentifier", type: "bacOID" },
  0x004d: { name: "ObjectName", type: "string" },
  0x004f: { name: "ObjectType", type: "enum16" },
  0x00a8: { name: "ProfileName", type: "string" },
} as const;
const physical = { ...object, 0x001f: { name: "DeviceType", type: "string" } } as const;
const analog = { 0x0016: { name: "COVIncrement", type: "single" } } as const;
const binary = {
  0x000f: { name: "ChangeOfStateCount", type: "uint32" },
  0x0010: { name: "ChangeOfStateTime", type: "struct" },
  0x0021: { name: "ElapsedActiveTime", type: "uint32", ...seconds },
  0x0072: { name: "TimeOfATReset", type: "struct" },
  0x0073: { name: "TimeOfSCReset", type: "struct" },
} as const;
const feedback = { 0x0028: { name: "FeedBackValue", type: "enum8" } } as const;
const updates = { 0x0076: { name: "UpdateInterval", type: "uint8", unit: "s", scale: 0.01 } } as const;

const events = {
  0x0000: { name: "AckedTransitions", ...transitions },
  0x0011: { name: "NotificationClass", type: "uint16" },
  0x0023: { name: "EventEnable", ...transitions },
  0x0024: {
    name: "EventState",
    type: "enum8",
    values: { 0: "Normal", 1: "Fault", 2: "Off-normal", 3: "High limit", 4: "Low limit" },
  },
  0x0048: { name: "NotifyType", type: "enum8", values: { 0: "Alarm", 1: "Event" } },
  0x0071: { name: "TimeDelay", type: "uint8", ...seconds },
  0x0082: { name: "EventTimeStamps", type: "array" },
} as const;
const analogEvents = {
  ...events,
  0x0019: { name: "Deadband", type: "single" },
  0x002d: { name: "HighLimit", type: "single" },
  0x0034: { name: "LimitEnable", type: "map8", bits: { 0: "Low limit", 1: "High limit" } },
  0x003b: { name: "LowLimit", type: "single" },
} as const;
const binaryEvents = { ...events, 0x0006: { name: "AlarmValue", type: "bool" } } as const;
const multistateEvents = {
  ...events,
  0x0006: { name: "AlarmValues", type: "set" },
  0x0025: { name: "FaultValues", type: "set" },
} as const;

export default [
  defineCluster({
    id: 0x0601,
    name: "BACnet Protocol Tunnel",
    toServer: { 0x00: { name: "Transfer NPDU", fields: { npdu: "bytes" } } },
  }),
  defineCluster({
    id: 0x0602,
    name: "Analog Input (BACnet Regular)",
    attributes: { ...physical, ...analog, ...updates },
  }),
  defineCluster({ id: 0x0603, name: "Analog Input (BACnet Extended)", attributes: analogEvents }),
  defineCluster({ id: 0x0604, name: "Analog Output (BACnet Regular)", attributes: { ...physical, ...analog } }),
  defineCluster({ id: 0x0605, name: "Analog Output (BACnet Extended)", attributes: analogEvents }),
  defineCluster({ id: 0x0606, name: "Analog Value (BACnet Regular)", attributes: { ...object, ...analog } }),
  defineCluster({ id: 0x0607, name: "Analog Value (BACnet Extended)", attributes: analogEvents }),
  defineCluster({ id: 0x0608, name: "Binary Input (BACnet Regular)", attributes: { ...physical, ...binary } }),
  defineCluster({ id: 0x0609, name: "Binary Input (BACnet Extended)", attributes: binaryEvents }),
  defineCluster({
    id: 0x060a,
    name: "Binary Output (BACnet Regular)",
    attributes: { ...physical, ...binary, ...feedback },
  }),
  defineCluster({ id: 0x060b, name: "Binary Output (BACnet Extended)", attributes: events }),
  defineCluster({ id: 0x060c, name: "Binary Value (BACnet Regular)", attributes: { ...object, ...binary } }),
  defineCluster({ id: 0x060d, name: "Binary Value (BACnet Extended)", attributes: binaryEvents }),
  defineCluster({ id: 0x060e, name: "Multistate Input (BACnet Regular)", attributes: physical }),
  defineCluster({ id: 0x060f, name: "Multistate Input (BACnet Extended)", attributes: multistateEvents }),
  defineCluster({ id: 0x0610, name: "Multistate Output (BACnet Regular)", attributes: { ...physical, ...feedback } }),
  defineCluster({ id: 0x0611, name: "Multistate Output (BACnet Extended)", attributes: events }),
  defineCluster({ id: 0x0612, name: "Multistate Value (BACnet Regular)", attributes: object }),
  defineCluster({ id: 0x0613, name: "Multistate Value (BACnet Extended)", attributes: multistateEvents }),
];
