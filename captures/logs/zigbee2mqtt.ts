import { bytesOfStrictHex } from "../hex.ts";
import { zclHeaderIn, zclPayloadOf } from "./herdsman-zcl.ts";
import {
  after,
  BROADCAST_TO_AWAKE,
  emberApsFields,
  type LogDialect,
  type LoggedMessage,
  numberAfter,
} from "./message.ts";

const AddressMode = { group: 1, ieee: 3, broadcast: 15 };
const EzspIncoming = { multicast: 2, multicastLoopback: 3, broadcast: 4, broadcastLoopback: 5 };

/** A Node.js buffer as JSON has it. */
function jsonBuffer(text: string): number[] | undefined {
  return /"type":"Buffer","data":\[([\d,]+)\]/.exec(text)?.[1].split(",").map(Number);
}

const hexAfter = (text: string, name: string): Uint8Array | undefined =>
  bytesOfStrictHex(/^\w*/.exec(after(text, name))?.[0] ?? "");

function zStackIncoming(text: string): LoggedMessage | null {
  const payload = jsonBuffer(text);
  // Touchlink comes from an IEEE address, and a very long message is fetched apart.
  if (numberAfter(text, "srcaddrmode") === AddressMode.ieee || text.includes('"data":[]')) return null;
  return {
    incoming: true,
    peer: numberAfter(text, "srcaddr"),
    group: numberAfter(text, "groupid") || undefined,
    broadcast: numberAfter(text, "wasbroadcast") ? BROADCAST_TO_AWAKE : undefined,
    sourceEndpoint: numberAfter(text, "srcendpoint"),
    destinationEndpoint: numberAfter(text, "dstendpoint"),
    cluster: numberAfter(text, "clusterid"),
    payload,
    lqi: numberAfter(text, "linkquality"),
  };
}

function zStackOutgoing(text: string): LoggedMessage | null {
  const mode = numberAfter(text, "dstaddrmode");
  const peer = numberAfter(text, "dstaddr");
  if (mode === AddressMode.ieee || numberAfter(text, "dstpanid") === 0xffff) return null;
  return {
    incoming: false,
    peer,
    group: mode === AddressMode.group ? peer : undefined,
    sourceEndpoint: numberAfter(text, "srcendpoint"),
    destinationEndpoint: numberAfter(text, "destendpoint"),
    cluster: numberAfter(text, "clusterid"),
    payload: jsonBuffer(text),
  };
}

function emberIncoming(text: string): LoggedMessage | null {
  const type = /^\w*/.exec(after(text, "type"))?.[0] ?? "";
  if (type.endsWith("LOOPBACK")) return null;
  return {
    incoming: true,
    peer: numberAfter(text, "senderShortId|sender"),
    group: type === "MULTICAST" ? numberAfter(text, "groupId") : undefined,
    broadcast: type === "BROADCAST" ? BROADCAST_TO_AWAKE : undefined,
    ...emberApsFields(text),
    payload: hexAfter(text, "messageContents"),
    lqi: numberAfter(text, "lastHopLqi"),
    rssi: numberAfter(text, "lastHopRssi"),
  };
}

/** The ember driver logs the header of what it sends, and no more. */
function emberOutgoing(text: string): LoggedMessage {
  const [, target, short] = /\[ZCL (?:(GROUP|BROADCAST)|to=(?:\w+:)?(\d+))/.exec(text) ?? [];
  return {
    incoming: false,
    peer: target ? BROADCAST_TO_AWAKE : Number(short),
    group: target === "GROUP" ? numberAfter(text, "groupId") : undefined,
    ...emberApsFields(text),
    payload: zclHeaderIn(text),
    headerOnly: true,
  };
}

function ezspIncoming(text: string): LoggedMessage | null {
  const type = numberAfter(text, "type");
  if (type === EzspIncoming.multicastLoopback || type === EzspIncoming.broadcastLoopback) return null;
  return {
    incoming: true,
    peer: numberAfter(text, "sender"),
    group: type === EzspIncoming.multicast ? numberAfter(text, "groupId") : undefined,
    broadcast: type === EzspIncoming.broadcast ? BROADCAST_TO_AWAKE : undefined,
    ...emberApsFields(text),
    payload: jsonBuffer(text),
    lqi: numberAfter(text, "lastHopLqi"),
    rssi: numberAfter(text, "lastHopRssi"),
  };
}

function ezspOutgoing(text: string): LoggedMessage {
  const toGroup = text.includes("sendMulticast");
  return {
    incoming: false,
    peer: toGroup ? BROADCAST_TO_AWAKE : numberAfter(text, "indexOrDestination|destination"),
    group: toGroup ? numberAfter(text, "groupId") : undefined,
    ...emberApsFields(text),
    payload: jsonBuffer(text),
  };
}

/** The controller's line comes with every adapter, but holds the message decoded. */
function controllerIncoming(text: string): LoggedMessage | null {
  const frame = after(text, "frame");
  if (frame.startsWith("undefined") || after(text, "address").startsWith("0x")) return null;
  const header = zclHeaderIn(frame);
  const fields = zclPayloadOf(header, payloadIn(frame));
  return {
    incoming: true,
    peer: numberAfter(text, "address"),
    group: numberAfter(text, "groupID") || undefined,
    broadcast: after(text, "wasBroadcast").startsWith("true") ? BROADCAST_TO_AWAKE : undefined,
    sourceEndpoint: numberAfter(text, "endpoint"),
    destinationEndpoint: numberAfter(text, "destinationEndpoint"),
    cluster: numberAfter(text, "clusterID"),
    payload: [...header, ...(fields ?? [])],
    headerOnly: fields === undefined,
    lqi: numberAfter(text, "linkQuality"),
  };
}

function payloadIn(frame: string): unknown {
  try {
    return JSON.parse(frame.slice(0, frame.lastIndexOf("}") + 1)).payload;
  } catch {
    return undefined;
  }
}

const IEEE = "0x(?<ieee>[0-9a-f]{16})";

export const ZIGBEE2MQTT: LogDialect = {
  name: "Zigbee2MQTT",
  signature: /\b(?:z2m|zh|zigbee-herdsman):[ a-z]|Zigbee2MQTT:(?:debug|info|warn|error)/,
  advice:
    "set advanced.log_level to debug (before version 1.37, also DEBUG=zigbee-herdsman*), and repeat what went wrong",
  kinds: [
    { marker: /AF - incomingMsg(?:Ext)? - \{/, parse: zStackIncoming },
    { marker: /AF - dataRequest(?:Ext)? - \{"dstaddr/, parse: zStackOutgoing },
    { marker: /ezspIncomingMessageHandler(?:\(\))?: /, parse: emberIncoming },
    { marker: /~~~> \[ZCL (?:to=|GROUP|BROADCAST)/, parse: emberOutgoing },
    { marker: /<== 0x45: \{"_cls_":"incomingMessageHandler"/, parse: ezspIncoming },
    { marker: /==> send(?:Unicast|Broadcast|Multicast): \{/, parse: ezspOutgoing },
    { marker: /Received payload: clusterID=/, parse: controllerIncoming },
  ],
  addresses: [
    new RegExp(`(?:sendZclFrameToEndpointInternal |~~~> \\[ZCL to=|(?:announce|address) from ')${IEEE}:(?<short>\\d+)`),
    new RegExp(`"nwkaddr":(?<short>\\d+),"(?:ieeeaddr|extaddr)":"${IEEE}`),
    new RegExp(`source=(?<short>\\d+)\\]?,? \\[?sourceEui=${IEEE}`),
  ],
};
