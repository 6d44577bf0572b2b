// Zigbee2MQTT, and the controller of zigbee-herdsman under it. These lines come with every adapter, and hold messages decoded.

import { UNLOGGED_CLUSTER } from "../../frame.ts";
import { after, General, ieeeOf, type Json, leadingJson, numberAfter, peerAt, wordAfter } from "../fields.ts";
import { clusterNamed } from "../herdsman/lookup.ts";
import type { ClusterNames } from "../herdsman/names.ts";
import {
  type Content,
  contentOfCommand,
  contentOfFrame,
  contentOfGeneralCommand,
  contentOfRawFrame,
  NO_CONTENT,
} from "../herdsman/zcl.ts";
import { readZdpResponse } from "../herdsman/zdp.ts";
import { BROADCAST_TO_AWAKE, type LogDialect, type Peer, type Transcript } from "../message.ts";
import { leaveCommand } from "../statuses.ts";
import { findStamp } from "../times.ts";
import { ADAPTER_LINES } from "./zigbee2mqtt-adapters.ts";
import { peerNamed, REQUEST_LINES } from "./zigbee2mqtt-requests.ts";
import { Z_STACK_LINES } from "./zigbee2mqtt-z-stack.ts";

function readPayload(text: string, log: Transcript): boolean {
  const cluster = numberAfter(text, "clusterID");
  const printed = after(text, "frame");
  // The definition of a general command, which comes last, is most of the line and of no use.
  const definition = printed.includes('"frameType":0') ? printed.lastIndexOf(',"command":{"') : -1;
  const frame = leadingJson(definition > 0 ? `${printed.slice(0, definition)}}` : printed);
  if (frame === undefined && !printed.startsWith("undefined")) return false;
  return log.message({
    incoming: true,
    peer: peerAt(after(text, "address")),
    group: numberAfter(text, "groupID") || undefined,
    broadcast: wordAfter(text, "wasBroadcast") === "true" ? BROADCAST_TO_AWAKE : undefined,
    sourceEndpoint: numberAfter(text, "endpoint"),
    destinationEndpoint: numberAfter(text, "destinationEndpoint"),
    cluster,
    ...(frame ? contentOfFrame(frame, cluster) : NO_CONTENT),
    lqi: numberAfter(text, "linkQuality"),
  });
}

/** Until April 2024. Most versions leave the cluster to the line that Zigbee2MQTT itself prints next. */
function readData(text: string, log: Transcript): boolean {
  const data = leadingJson(text.slice(text.indexOf("{")));
  if (data === undefined) return false;
  const frame = data.frame as Json | undefined;
  const cluster = Number(data.clusterID ?? Object(frame?.Cluster).ID ?? UNLOGGED_CLUSTER);
  return log.message({
    incoming: true,
    peer: peerAt(String(data.address)),
    group: Number(data.groupID) || undefined,
    broadcast: data.wasBroadcast ? BROADCAST_TO_AWAKE : undefined,
    sourceEndpoint: Number(data.endpoint),
    destinationEndpoint: Number(data.destinationEndpoint),
    cluster,
    ...(frame ? contentOfFrame(frame, cluster) : contentOfRawFrame(data.data)),
    lqi: Number(data.linkquality),
  });
}

const GENERAL_TYPES: Record<string, [command: number, direction: number]> = {
  attributeReport: [General.report, 1],
  readResponse: [General.readResponse, 1],
  read: [General.read, 0],
  write: [General.write, 0],
};

/** The line does not say whether a Default Response was asked for, so none is held to be due. */
const FROM_SERVER = { disableDefaultResponse: true, direction: 1 };
const FROM_CLIENT = { disableDefaultResponse: true, direction: 0 };

function contentOfEvent(type: string, cluster: ClusterNames | undefined, data: Json): Content {
  if (type === "raw") return contentOfRawFrame(data);
  if (cluster === undefined) return NO_CONTENT;
  if (!Object.hasOwn(GENERAL_TYPES, type))
    return contentOfCommand(cluster, type.replace(/^command/, ""), data, FROM_SERVER);
  const [command, direction] = GENERAL_TYPES[type];
  return contentOfGeneralCommand(cluster, command, data, direction ? FROM_SERVER : FROM_CLIENT);
}

const EVENT = /^Received Zigbee message from '(.{1,300}?)', type '(\w+)', cluster '(\w+)', data '/;
const EVENT_OF_2019 = /^Received Zigbee message from '(.{1,300}?)' of type '(\w+)' with data '/;

function readEvent(text: string, log: Transcript): boolean {
  const [head, name, type, clusterName = ""] = EVENT.exec(text) ?? EVENT_OF_2019.exec(text) ?? [];
  const data = head === undefined ? undefined : leadingJson(text.slice(head.length));
  if (data === undefined) return false;
  // The coordinator hears its own broadcasts.
  if (name === "Coordinator") return true;
  const cluster = clusterNamed(clusterName);
  const [, endpoint, group] = /' from endpoint (\d+)(?: with groupID (\d+))?/.exec(text) ?? [];
  const { payload, headerOnly, rebuilt, unnumbered } = contentOfEvent(type, cluster, data);
  return log.message({
    incoming: true,
    peer: peerNamed(name),
    group: Number(group) || undefined,
    sourceEndpoint: Number(endpoint),
    cluster: cluster?.id ?? UNLOGGED_CLUSTER,
    payload,
    headerOnly,
    rebuilt,
    unnumbered,
    selective: true,
  });
}

/** The list at start-up: `Hall lamp (0x00124b0000001111): model - maker and description (Router)`. */
function readListedDevice(text: string, log: Transcript, prefix: string): boolean {
  let rest = prefix;
  for (let stamp = findStamp(rest); stamp; stamp = findStamp(rest)) rest = rest.slice(stamp.end);
  const name = (rest.includes("z2m: ") ? /z2m: (.{1,200}) $/ : /^(?:: |\] | )?(.{1,200}) $/).exec(rest)?.[1];
  if (!/^.{22}.{1,300}\((?:Router|EndDevice|GreenPower|Unknown)\)/.test(text)) return true;
  const ieee = ieeeOf(text.slice(1, 19));
  return name === undefined || log.device({ ...peerNamed(name), ieee });
}

function readAddresses(text: string, log: Transcript): boolean {
  const [, ieee, short] = /(0x[\da-f]{16})(?::|' got new networkAddress ')(\d+)/.exec(text) ?? [];
  const peer: Peer = { ieee: ieeeOf(ieee), short: Number(short) };
  return log.device(peer);
}

export const ZIGBEE2MQTT: LogDialect = {
  name: "Zigbee2MQTT",
  signs: {
    program:
      /(?:z2m|\bzh|zigbee-herdsman):[ a-z]|[Zz]igbee2(?:MQTT|mqtt):(?:debug|info|warn|error)|Starting [Zz]igbee2(?:MQTT|mqtt)|MQTT publish[:,] topic/,
    debug: /^debug\b|\bdebug:|(?:MQTT|mqtt):debug|zigbee-herdsman:[a-z]/,
    failedStart: /Error while starting zigbee-herdsman|Failed to start zigbee/,
    advice: "set advanced.log_level to debug, and repeat what went wrong",
  },
  kinds: [
    { marker: /Received payload: clusterID=/, read: readPayload },
    { marker: /Received '(?:zcl|raw)' data '/, read: readData },
    { marker: /Received Zigbee message from '/, read: readEvent },
    { marker: /Received ZDO response: /, read: readZdpResponse },
    { marker: /\(0x[\da-f]{16}\): /, read: readListedDevice },
    {
      marker: /sendZclFrameToEndpointInternal 0x|announce from '0x|address from '0x|Device '0x[\da-f]{16}' got new/,
      read: readAddresses,
    },
    {
      marker: /Device '[^']{1,200}' left the network/,
      read: (text, log) => log.networkCommand(peerNamed(text.split("'")[1]), leaveCommand(false)),
    },
    ...REQUEST_LINES,
    ...Z_STACK_LINES,
    ...ADAPTER_LINES,
  ],
};
