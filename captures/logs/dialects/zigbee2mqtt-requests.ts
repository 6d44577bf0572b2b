// What Zigbee2MQTT sent, and why it failed. The description of a request is printed at debug level when it is sent, and at
// every level inside the error when it fails:
//
//   ZCL command 0x00124b0000001111/1 genOnOff.on({}, {"timeout":10000,…}) failed (Timeout - 4369 - 1 - 7 - 6 - 11 after 10000ms)
import { UNLOGGED_CLUSTER } from "../../frame.ts";
import { closingOf, General, ieeeBytes, ieeeOf, leadingJson, two } from "../fields.ts";
import { clusterNamed, named, names } from "../herdsman/lookup.ts";
import { contentOfCommand, contentOfRefusal, type HeaderOptions, NO_CONTENT } from "../herdsman/zcl.ts";
import { BROADCAST_TO_AWAKE, type LineKind, type LoggedMessage, type Peer, type Transcript } from "../message.ts";
import { deliveryOfWords } from "../statuses.ts";

/** A device that has been given no name goes by its IEEE address. */
export const peerNamed = (name: string): Peer => (/^0x[\da-f]{16}$/.test(name) ? { ieee: ieeeOf(name) } : { name });

/** Until 2024 the verb stood for the command. */
const VERBS: Record<string, string> = {
  Read: "read",
  Write: "write",
  ReadResponse: "readRsp",
  WriteResponse: "writeRsp",
  WriteStructured: "writeStructured",
  Report: "report",
  ConfigureReporting: "configReport",
  DefaultResponse: "defaultRsp",
};
const REQUEST = new RegExp(
  String.raw`\b(ZCL command|CommandResponse|Command|${Object.keys(VERBS).join("|")}) (?:(0x[\da-f]{16})/(\d+)|(\d+)) (\w+)(?:\.(\w+))?\(`,
);
const BINDING = /\b(Bind|Unbind) (0x[\da-f]{16})\/(\d+) (\w+) from '(?:(0x[\da-f]{16})\/)?(\d+)'/;
const NAMED_IN_PREFIX = /(?:' to|Failed to \w+|state of|failed for|\bof) '(.{1,200}?)'(?: failed|,| \(| after| with)/;
const Zdp = { nodeDescriptor: 0x0002, activeEndpoints: 0x0005, bind: 0x0021, unbind: 0x0022, response: 0x8000 };
const BindMode = { group: 1, ieee: 3 };

interface Request {
  sent: LoggedMessage;
  /** The text after its description. */
  rest: string;
  attributes: number;
}

function requestIn(text: string): Request | undefined {
  const head = REQUEST.exec(text);
  if (!head) return bindingIn(text);
  const [, verb, ieee, endpoint, group, clusterName, commandName = VERBS[verb]] = head;
  let rest = text.slice(head.index + head[0].length);
  const given = leadingJson(rest);
  // The older Default Response gives only the id of the command that it answers.
  const length = given ? closingOf(rest) : /^\d*/.exec(rest)?.[0].length;
  if (!length) return undefined;
  rest = rest.slice(length).replace(/^, ?/, "");
  const options: HeaderOptions = leadingJson(rest) ?? {};
  if (rest.startsWith("{")) rest = rest.slice(Math.max(0, closingOf(rest)));
  if (!rest.startsWith(")")) return undefined;
  if (verb.endsWith("Response") && verb !== "DefaultResponse") options.direction ??= 1;
  if (group !== undefined) options.disableDefaultResponse = true;
  const cluster = clusterNamed(clusterName);
  const sent: LoggedMessage = {
    incoming: false,
    peer: ieee ? { ieee: ieeeOf(ieee) } : { short: BROADCAST_TO_AWAKE },
    group: group === undefined ? undefined : Number(group),
    destinationEndpoint: Number(endpoint),
    cluster: cluster?.id ?? UNLOGGED_CLUSTER,
    ...(cluster ? contentOfCommand(cluster, commandName, given, options) : NO_CONTENT),
  };
  return { sent, rest: rest.slice(1), attributes: Object.keys(given ?? {}).length };
}

function bindingIn(text: string): Request | undefined {
  const head = BINDING.exec(text);
  if (!head) return undefined;
  const [, verb, ieee, endpoint, clusterName, target, number] = head;
  const cluster = clusterNamed(clusterName)?.id;
  const to = target ? [BindMode.ieee, ...ieeeBytes(target), Number(number)] : [BindMode.group, ...two(Number(number))];
  const sent: LoggedMessage = {
    incoming: false,
    peer: { ieee: ieeeOf(ieee) },
    profile: 0,
    cluster: verb === "Bind" ? Zdp.bind : Zdp.unbind,
    payload: cluster === undefined ? [0] : [0, ...ieeeBytes(ieee), Number(endpoint), ...two(cluster), ...to],
    headerOnly: cluster === undefined,
    rebuilt: true,
    unnumbered: true,
    selective: true,
  };
  return { sent, rest: text.slice(head.index + head[0].length), attributes: 0 };
}

/** Most reasons give away the short address. */
const SHORT_IN_REASON =
  /Timeout - (\d+) - |\[address=(\d+)|Delivery failed for ['"](\d+)|"(?:target|dstaddr)":(\d+)|to=0x[\da-f]{16}:(\d+)/;

/** The device itself refused. */
function replyOf({ sent, attributes }: Request, statusName: string): LoggedMessage | undefined {
  const isZdp = sent.profile === 0;
  const status = named(isZdp ? names().zdpStatuses : names().zclStatuses, statusName);
  if (status === undefined || !sent.payload?.length) return undefined;
  const reply = {
    ...sent,
    incoming: true,
    sourceEndpoint: sent.destinationEndpoint,
    destinationEndpoint: undefined,
    headerOnly: false,
  };
  if (isZdp) return { ...reply, cluster: sent.cluster + Zdp.response, payload: [0, status] };
  return { ...reply, ...contentOfRefusal(sent.payload, status, attributes) };
}

function conclude(request: Request, reason: string, log: Transcript, prefix: string): boolean {
  const { sent } = request;
  // It was taken off a sleepy device's queue for a newer one, and never sent.
  if (/^Request (?:superseded|rejected)/.test(reason)) return true;
  if (sent.group === undefined) {
    const short = SHORT_IN_REASON.exec(reason)?.slice(1).find(Boolean);
    const name = NAMED_IN_PREFIX.exec(prefix)?.[1];
    sent.peer = { ...(name === undefined ? {} : peerNamed(name)), ...sent.peer };
    if (short !== undefined) sent.peer.short = Number(short);
  }
  const source = prefix.replace(/\d+/g, "");
  const status = /^(?:Error: )?Status '(\w+)'/.exec(reason)?.[1];
  if (status === undefined) return log.conclude(deliveryOfWords(reason), sent, source);
  const reply = replyOf(request, status);
  return reply !== undefined && log.conclude("delivered", sent, source, reply);
}

function readRequest(text: string, log: Transcript, prefix: string): boolean {
  const request = requestIn(text);
  if (request === undefined) return false;
  const reason = /^ ?failed \((.{0,600})/.exec(request.rest)?.[1];
  if (reason !== undefined) return conclude(request, reason.split(/\)? {1,8}at [\w.]+ \(/)[0], log, prefix);
  // An error that was cut short must not pass for a request that went well.
  if (/Error: $|Failed to/.test(prefix)) return false;
  return /^ no (?:bind|entry)/.test(request.rest) || log.message(request.sent);
}

/** Availability is checked by reading the Basic cluster's first attribute. */
const pingOf = (name: string): LoggedMessage => ({
  incoming: false,
  peer: peerNamed(name),
  cluster: 0x0000,
  payload: [0x10, 0, General.read, 0x00, 0x00],
  rebuilt: true,
  unnumbered: true,
});

function readPing(text: string, log: Transcript, prefix: string): boolean {
  const request = REQUEST.exec(text);
  if (request) return readRequest(text.slice(request.index), log, prefix + text.slice(0, request.index));
  const [, quoted, bare, reason] = /ping(?:ed)? (?:'(.{1,200}?)'(?= \(|$)|(0x[\da-f]{16}))(.{0,600})/.exec(text) ?? [];
  if (reason === undefined) return false;
  const delivery = text.startsWith("Failed") ? deliveryOfWords(reason) : "delivered";
  return log.conclude(delivery, pingOf(quoted ?? bare), text.slice(0, 6));
}

/** zigbee-shepherd, which Zigbee2MQTT used until late 2019. */
function readShepherdPublish(text: string, log: Transcript, prefix: string): boolean {
  const [head, name, clusterName, command] =
    /^Zigbee publish to device '(.{1,200}?)', (\w+) - (\w+) - /.exec(text) ?? [];
  const cluster = head === undefined ? undefined : clusterNamed(clusterName);
  if (head === undefined || cluster === undefined) return false;
  const content = contentOfCommand(cluster, command, leadingJson(text.slice(head.length)), {});
  const sent: LoggedMessage = {
    incoming: false,
    peer: peerNamed(name),
    cluster: cluster.id,
    ...content,
    selective: true,
  };
  const reason = / failed with error (.{0,600})/.exec(text)?.[1];
  return reason === undefined
    ? log.message(sent)
    : log.conclude(deliveryOfWords(reason), sent, prefix.replace(/\d+/g, ""));
}

/** A new device is first asked for these two, each several times. */
function readFailedInterview(text: string, log: Transcript, prefix: string): boolean {
  const ieee = ieeeOf(/0x[\da-f]{16}/.exec(text)?.[0]);
  const cluster = text.includes("node descriptor") ? Zdp.nodeDescriptor : Zdp.activeEndpoints;
  const content = { payload: [0], headerOnly: true, rebuilt: true, unnumbered: true };
  return log.conclude(
    "no-reply",
    { incoming: false, peer: { ieee }, profile: 0, cluster, ...content },
    prefix.replace(/\d+/g, ""),
  );
}

export const REQUEST_LINES: LineKind[] = [
  {
    marker: new RegExp(
      String.raw`(?:ZCL command|CommandResponse|Command|Bind|Unbind|${Object.keys(VERBS).join("|")}) 0x[\da-f]{16}/|(?:Command|Read|Write) \d{1,5} [a-z][\w.]{2,80}\([{[]`,
    ),
    quotes: true,
    read: readRequest,
  },
  { marker: /Failed to ping ['0]|Successfully pinged '/, quotes: true, read: readPing },
  { marker: /Interview failed because can not get (?:node descriptor|active endpoints) \(/, read: readFailedInterview },
  { marker: /Zigbee publish to device '/, read: readShepherdPublish },
];
