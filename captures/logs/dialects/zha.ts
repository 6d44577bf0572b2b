// Home Assistant's ZHA, and zigpy under it. These lines are the same for every radio.
import { bytesOfHex } from "../../hex.ts";
import { after, General, ieeeOf, numberAfter, peerAt, pythonBytes } from "../fields.ts";
import type { LogDialect, LoggedMessage, Transcript } from "../message.ts";
import { deliveryOfWords, leaveCommand } from "../statuses.ts";
import { addressingIn, RADIO_LINES } from "./zha-radios.ts";

function readPacket(text: string, log: Transcript, incoming: boolean): boolean {
  const destination = addressingIn(after(text, "dst"));
  const tail = text.slice(text.lastIndexOf("tx_options"));
  return log.message({
    incoming,
    ...destination,
    ...(incoming ? { peer: peerAt(after(after(text, "src"), "address")) } : {}),
    sourceEndpoint: numberAfter(text, "src_ep"),
    destinationEndpoint: numberAfter(text, "dst_ep"),
    profile: numberAfter(text, "profile_id"),
    cluster: numberAfter(text, "cluster_id"),
    payload: pythonBytes(after(text, "data")),
    lqi: numberAfter(tail, "lqi"),
    rssi: numberAfter(tail, "rssi"),
  });
}

/** `[0x1A2B:1:0x0402]`: the device, its endpoint and the cluster. */
function subjectOf(text: string): { short: number; endpoint: number; cluster: number } {
  const [short, endpoint, cluster] = text.slice(1, text.indexOf("]")).split(":").map(Number);
  return { short, endpoint, cluster };
}

/** All that is left when only `zigpy.zcl` logs. The bytes were a Python literal, and are now spaced hex. */
function readZclFrame(text: string, log: Transcript): boolean {
  const { short, endpoint, cluster } = subjectOf(text);
  const hex = /frame: ['"]?((?:[\da-f]{2} ?)+)(?:['"]|$)/i.exec(text)?.[1];
  const payload = hex === undefined ? pythonBytes(text) : bytesOfHex(hex);
  return log.message({ incoming: true, peer: { short }, sourceEndpoint: endpoint, cluster, payload });
}

const ZDP_BIND = 0x0021;
/** By the words of a cluster handler's complaint: the general command that it had sent. */
const COMPLAINTS: [RegExp, number][] = [
  [/async_initialize|get attributes|read attribute/i, General.read],
  [/set reporting|configure reporting/i, General.configureReporting],
  [/write attribute/i, General.write],
];
const RADIO_ERROR =
  /DeliveryError|SendError|TimeoutError|Failed to (?:deliver|enqueue|send)|send failure|Request failed|did not respond|Status\.\w+/;

/** At the default level, ZHA says of a request only its device, its cluster and what went wrong. */
function readComplaint(text: string, log: Transcript): boolean {
  const error = RADIO_ERROR.exec(text);
  // Such as a quirk that failed: nothing was lost.
  if (!error) return true;
  const { short, endpoint, cluster } = subjectOf(text);
  const complaint = text.slice(0, error.index);
  const command = COMPLAINTS.find(([words]) => words.test(complaint))?.[1];
  const sent: LoggedMessage = {
    incoming: false,
    peer: { short },
    destinationEndpoint: endpoint,
    cluster,
    payload: [],
    headerOnly: true,
    rebuilt: true,
    unnumbered: true,
  };
  if (/Failed to bind/.test(complaint))
    Object.assign(sent, { profile: 0, destinationEndpoint: 0, cluster: ZDP_BIND, payload: [0] });
  else if (command !== undefined) sent.payload = [0, 0, command];
  return log.conclude(deliveryOfWords(text.slice(error.index, error.index + 200)), sent, complaint.replace(/\d+/g, ""));
}

function readDevice(text: string, log: Transcript): boolean {
  const [, short, ieee] = /(0x[\da-f]{4})(?: \(|, )([\da-f:]{23})/i.exec(text) ?? [];
  const peer = { short: Number(short), ieee: ieeeOf(ieee) };
  if (short === undefined) return true;
  return /^Device.{32,36} left/.test(text) ? log.networkCommand(peer, leaveCommand(false)) : log.device(peer);
}

export const ZHA: LogDialect = {
  name: "ZHA",
  signs: {
    program:
      /\[(?:zigpy|bellows|zha\.|homeassistant\.components\.zha)|Logger: (?:zigpy|bellows|zha|homeassistant\.components\.zha)/,
    debug: /DEBUG.{0,40}\[(?:zigpy|bellows)/,
    failedStart: /Couldn't start (?:application|.{1,80} coordinator)|Failed to (?:connect to|set up) ZHA/,
    advice: "choose Enable debug logging on the ZHA integration, and repeat what went wrong",
  },
  kinds: [
    { marker: /Received a packet: ZigbeePacket\(/, read: (text, log) => readPacket(text, log, true) },
    { marker: /Sending packet:? ZigbeePacket\(/, read: (text, log) => readPacket(text, log, false) },
    { marker: /\[0x\w{4}:\d{1,3}:0x\w{4}\] Received ZCL frame: /, read: readZclFrame },
    {
      marker:
        /\[0x\w{4}:\d{1,3}:0x\w{4}\]:? (?:\w{1,30}: all attempts have failed|command failed|[Ff]ailed to |[Mm]essage send failure)/,
      quotes: true,
      read: readComplaint,
    },
    { marker: /Device 0x\w{4} \([\da-f:]{23}\) (?:joined|left)|Processing route record request: /, read: readDevice },
    ...RADIO_LINES,
  ],
};
