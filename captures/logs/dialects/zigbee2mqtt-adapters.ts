// Zigbee2MQTT's other adapters: ember, ezsp, deconz, zboss and zoh. Its zigate adapter is read as any ZiGate is.
import { UNLOGGED_CLUSTER } from "../../frame.ts";
import {
  after,
  emberApsFields,
  hexAfter,
  hexNumberAfter,
  ieeeOf,
  jsonBuffer,
  leadingJson,
  numberAfter,
  peerAt,
  wordAfter,
} from "../fields.ts";
import { named, names } from "../herdsman/lookup.ts";
import { headerBytes } from "../herdsman/zcl.ts";
import {
  BROADCAST_TO_AWAKE,
  COORDINATOR,
  FIRST_BROADCAST,
  type LineKind,
  type LoggedMessage,
  type Peer,
  type Transcript,
} from "../message.ts";
import { deliveryOfStatus, deliveryOfWords, routeError } from "../statuses.ts";

/** `to=0x00124b0000001111:4369`, or the short address alone. */
function addresseeIn(text: string): Peer {
  const [, ieee, short] = /\bto=(?:(0x[\da-f]{16}):)?(\d+)/i.exec(text) ?? [];
  return { ieee: ieeeOf(ieee), short: Number(short) };
}

function readEmberIncoming(text: string, log: Transcript): boolean {
  const type = wordAfter(text, "type");
  if (type.endsWith("LOOPBACK")) return true;
  const payload = hexAfter(text, "messageContents");
  return log.message({
    incoming: true,
    peer: { short: numberAfter(text, "senderShortId|sender") },
    group: type === "MULTICAST" ? numberAfter(text, "groupId") : undefined,
    broadcast: type === "BROADCAST" ? BROADCAST_TO_AWAKE : undefined,
    ...emberApsFields(text),
    payload: payload?.length ? payload : undefined,
    lqi: numberAfter(text, "lastHopLqi"),
    rssi: numberAfter(text, "lastHopRssi"),
  });
}

/** ember logs the header of what it sends, and the controller's line before it the fields. zoh logs neither. */
function readZclSent(text: string, log: Transcript): boolean {
  const target = /^~~~> \[ZCL (GROUP|BROADCAST)/.exec(text)?.[1];
  const isEmber = text.includes("apsFrame=");
  const header = leadingJson(after(text, "header"));
  if (isEmber && header === undefined) return false;
  return log.message({
    incoming: false,
    peer: target ? { short: BROADCAST_TO_AWAKE } : addresseeIn(text),
    group: target === "GROUP" ? numberAfter(text, isEmber ? "groupId" : "to") : undefined,
    profile: numberAfter(text, "profileId"),
    cluster: text.includes("clusterId") ? numberAfter(text, "clusterId") : UNLOGGED_CLUSTER,
    sourceEndpoint: numberAfter(text, "sourceEndpoint|sourceEp"),
    destinationEndpoint: numberAfter(text, "destinationEndpoint|destEp"),
    payload: header ? headerBytes(header) : [],
    headerOnly: true,
  });
}

function readZdpSent(text: string, log: Transcript): boolean {
  const name = /^~~~> \[ZDO (\w+)/.exec(text)?.[1];
  // Until late 2024 ember printed the request's name and `target`, and then a line with only its APS frame.
  if (name === "UNICAST" || name === "BROADCAST") return true;
  const cluster = named(names().zdpClusters, name) ?? numberAfter(text, "clusterId");
  const peer = text.includes("target=") ? peerAt(after(text, "target")) : addresseeIn(text);
  const payload = hexAfter(text, "payload");
  const hasBytes = payload === undefined || payload.length > 0;
  const content = hasBytes ? { payload } : { payload: [0], headerOnly: true, unnumbered: true };
  return log.message({ incoming: false, peer, profile: 0, cluster, ...content });
}

function emberSent(text: string, destination: number, type: string): LoggedMessage {
  const isToMany = /MULTICAST|BROADCAST/.test(type);
  return {
    incoming: false,
    peer: { short: isToMany && !(destination >= FIRST_BROADCAST) ? BROADCAST_TO_AWAKE : destination },
    group: type.includes("MULTICAST") ? numberAfter(text, "groupId") : undefined,
    ...emberApsFields(text),
    ...(text.includes("clusterId") ? {} : { cluster: UNLOGGED_CLUSTER }),
    payload: [],
  };
}

const readEmberConfirm = (text: string, log: Transcript): boolean =>
  log.confirm(
    deliveryOfWords(wordAfter(text, "status")),
    emberSent(text, numberAfter(text, "indexOrDestination"), wordAfter(text, "type")),
  );

function readEmberFailure(text: string, log: Transcript): boolean {
  const [, type, destination] = /^Delivery of (\w+) failed for ["'](\d+)/.exec(text) ?? [];
  return type !== undefined && log.conclude("failed", emberSent(text, Number(destination), type), "ember");
}

/** The radio does not say which router told it. */
function readRouteError(text: string, log: Transcript): boolean {
  const [, name, target] = /(?:error |errorCode=)(\w+)\W+(?:for|target)\W+(\d+)/.exec(text) ?? [];
  const command = name === undefined ? undefined : routeError(name, Number(target));
  return command !== undefined && log.networkCommand({ short: COORDINATOR }, command);
}

const readEmberAddresses = (text: string, log: Transcript): boolean =>
  log.device({ short: numberAfter(text, "source|newNodeId"), ieee: ieeeOf(wordAfter(text, "sourceEui|newNodeEui64")) });

const EzspIncoming = { multicast: 2, multicastLoopback: 3, broadcast: 4, broadcastLoopback: 5 };
const EZSP_OUTGOING_TYPES = [
  "DIRECT",
  "VIA_ADDRESS_TABLE",
  "VIA_BINDING",
  "MULTICAST",
  "MULTICAST",
  "BROADCAST",
  "BROADCAST",
];
const EZSP_DELIVERY_FAILED = 0x66;

function readEzspIncoming(text: string, log: Transcript): boolean {
  const type = numberAfter(text, "messageType|type");
  if (type === EzspIncoming.multicastLoopback || type === EzspIncoming.broadcastLoopback) return true;
  return log.message({
    incoming: true,
    peer: { short: numberAfter(text, "sender") },
    group: type === EzspIncoming.multicast ? numberAfter(text, "groupId") : undefined,
    broadcast: type === EzspIncoming.broadcast ? BROADCAST_TO_AWAKE : undefined,
    ...emberApsFields(text),
    payload: jsonBuffer(text),
    lqi: numberAfter(text, "lastHopLqi|lqi"),
    rssi: numberAfter(text, "lastHopRssi|rssi"),
  });
}

function readEzspOutgoing(text: string, log: Transcript): boolean {
  const type = text.includes("sendMulticast") ? "MULTICAST" : "";
  return log.message({
    ...emberSent(text, numberAfter(text, "indexOrDestination|destination"), type),
    payload: jsonBuffer(text),
  });
}

function readEzspConfirm(text: string, log: Transcript): boolean {
  const status = numberAfter(text, "status");
  const delivery = status === 0 ? "delivered" : status === EZSP_DELIVERY_FAILED ? "no-aps-ack" : "failed";
  const type = EZSP_OUTGOING_TYPES[numberAfter(text, "type")] ?? "";
  return status >= 0 && log.confirm(delivery, emberSent(text, numberAfter(text, "indexOrDestination"), type));
}

/** deconz prints addresses in hex, short ones without their leading zeros. */
function deconzPeer(text: string, name: string): Peer {
  const digits = wordAfter(text, name).replace(/^0x/, "");
  return digits.length > 4 ? { ieee: ieeeOf(digits.padStart(16, "0")) } : { short: Number(`0x${digits}`) };
}

const readDeconzIncoming = (text: string, log: Transcript): boolean =>
  log.message({
    incoming: true,
    peer: deconzPeer(text, "srcAddr"),
    profile: hexNumberAfter(text, "profile id"),
    cluster: hexNumberAfter(text, "cluster id"),
    payload: [],
    lqi: numberAfter(text, "lqi"),
  });

function readDeconzConfirm(text: string, log: Transcript): boolean {
  const [, hex, decimal] = /confirm status: (?:\w+ \(?)?(?:(0x[\da-f]+)|(\d+))/i.exec(text) ?? [];
  const sent = { incoming: false, peer: deconzPeer(text, "destAddr"), cluster: UNLOGGED_CLUSTER, payload: [] };
  return (hex ?? decimal) !== undefined && log.confirm(deliveryOfStatus(Number(hex ?? decimal)), sent);
}

const ZBOSS_GROUP_MODE = 1;
const APS_DELIVERY_MODE = 0x0c;

function readZbossOutgoing(text: string, log: Transcript): boolean {
  const peer = peerAt(after(text, "addr"));
  const isToGroup = numberAfter(text, "dstAddrMode") === ZBOSS_GROUP_MODE;
  return log.message({
    incoming: false,
    peer,
    group: isToGroup ? peer.short : undefined,
    profile: numberAfter(text, "profileID"),
    cluster: numberAfter(text, "clusterID"),
    sourceEndpoint: numberAfter(text, "srcEndpoint"),
    destinationEndpoint: numberAfter(text, "dstEndpoint"),
    payload: jsonBuffer(text),
  });
}

function readZbossIncoming(text: string, log: Transcript): boolean {
  const destination = numberAfter(text, "dstNwk");
  const isToGroup = (numberAfter(text, "apsFC") & APS_DELIVERY_MODE) === APS_DELIVERY_MODE;
  return log.message({
    incoming: true,
    peer: { short: numberAfter(text, "srcNwk") },
    group: isToGroup ? numberAfter(text, "grpNwk") : undefined,
    broadcast: destination >= FIRST_BROADCAST ? destination : undefined,
    profile: numberAfter(text, "profileID"),
    cluster: numberAfter(text, "clusterID"),
    sourceEndpoint: numberAfter(text, "srcEndpoint"),
    destinationEndpoint: numberAfter(text, "dstEndpoint"),
    payload: jsonBuffer(text),
    lqi: numberAfter(text, "lqi"),
  });
}

export const ADAPTER_LINES: LineKind[] = [
  { marker: /ezspIncomingMessageHandler(?:\(\))?: /, read: readEmberIncoming },
  { marker: /~~~> \[ZCL (?:to=|GROUP|BROADCAST)/, read: readZclSent },
  { marker: /~~~> \[ZDO /, read: readZdpSent },
  { marker: /ezspMessageSentHandler(?:\(\))?: /, read: readEmberConfirm },
  { marker: /Delivery of [A-Z_]{1,30} failed for /, read: readEmberFailure },
  { marker: /Received network\/route error /, read: readRouteError },
  { marker: /ezspIncomingNetworkStatusHandler(?:\(\))?: /, read: readRouteError },
  { marker: /ezsp(?:IncomingRouteRecord|TrustCenterJoin)Handler(?:\(\))?: /, read: readEmberAddresses },

  { marker: /<== 0x45: \{"_cls_":"incomingMessageHandler"/, read: readEzspIncoming },
  { marker: /processMessage: \{"messageType"/, read: readEzspIncoming },
  { marker: /==> send(?:Unicast|Broadcast|Multicast): \{/, read: readEzspOutgoing },
  { marker: /<== 0x3f: \{"_cls_":"messageSentHandler"/, read: readEzspConfirm },

  {
    marker: /DATA_INDICATION RESPONSE - seqNr|Response APS-DATA\.indication seq: \d{1,3} srcAddr/,
    read: readDeconzIncoming,
  },
  {
    marker: /response payload: \[?\d/,
    read: (text, log) => log.content(true, /\d[\d,]*/.exec(text)?.[0].split(",").map(Number)),
  },
  { marker: /DATA_CONFIRM RESPONSE - destAddr|APS-DATA\.confirm {1,2}destAddr/, read: readDeconzConfirm },

  { marker: /==> APSDE_DATA_REQ\(/, read: readZbossOutgoing },
  { marker: /<== Frame: \{.{0,80}"commandId":774\b/, read: readZbossIncoming },
];
