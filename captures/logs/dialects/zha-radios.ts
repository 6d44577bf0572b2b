// The libraries that drive ZHA's radios: zigpy-znp, bellows and zigpy-deconz. zigpy-zigate is read as any ZiGate is.
import { UNLOGGED_CLUSTER } from "../../frame.ts";
import { after, emberApsFields, leadingNumber, numberAfter, peerAt, pythonBytes, pythonLiteral } from "../fields.ts";
import {
  BROADCAST_TO_AWAKE,
  COORDINATOR,
  FIRST_BROADCAST,
  type LineKind,
  type LoggedMessage,
  type Transcript,
} from "../message.ts";
import { deliveryOfStatus, deliveryOfWords, routeError } from "../statuses.ts";

const GROUP_MODE = 1;

/** Reads `AddrModeAddress(addr_mode=<AddrMode.NWK: 2>, address=0x8C96)`, and each library's own form of that. */
export function addressingIn(text: string): Pick<LoggedMessage, "peer" | "group" | "broadcast"> {
  const mode = after(text, "addr_mode|address_mode|mode");
  const peer = peerAt(after(text, "address"));
  if (leadingNumber(mode) === GROUP_MODE || /^[\w.]*GROUP/i.test(mode)) return { peer, group: peer.short };
  return { peer, broadcast: (peer.short ?? 0) >= FIRST_BROADCAST ? peer.short : undefined };
}

const readZnpIncoming = (text: string, log: Transcript): boolean =>
  log.message({
    incoming: true,
    peer: { short: numberAfter(text, "SrcAddr") },
    group: numberAfter(text, "GroupId") || undefined,
    broadcast: numberAfter(text, "WasBroadcast") ? BROADCAST_TO_AWAKE : undefined,
    sourceEndpoint: numberAfter(text, "SrcEndpoint"),
    destinationEndpoint: numberAfter(text, "DstEndpoint"),
    cluster: numberAfter(text, "ClusterId"),
    payload: pythonBytes(after(text, "Data")),
    lqi: numberAfter(text, "LQI"),
  });

function readZnpZdp(text: string, log: Transcript): boolean {
  const fields = pythonBytes(after(text, "Data"));
  return log.message({
    incoming: true,
    peer: { short: numberAfter(text, "Src") },
    broadcast: numberAfter(text, "IsBroadcast") ? BROADCAST_TO_AWAKE : undefined,
    profile: 0,
    cluster: numberAfter(text, "ClusterId"),
    payload: fields && [numberAfter(text, "TSN"), ...fields],
  });
}

const readZnpOutgoing = (text: string, log: Transcript): boolean =>
  log.message({
    incoming: false,
    ...(text.includes("DstAddr=") ? { peer: { short: numberAfter(text, "DstAddr") } } : addressingIn(text)),
    sourceEndpoint: numberAfter(text, "SrcEndpoint"),
    destinationEndpoint: numberAfter(text, "DstEndpoint"),
    cluster: numberAfter(text, "ClusterId"),
    payload: pythonBytes(after(text, "Data")),
    tag: numberAfter(text, "TSN"),
  });

/** bellows lists a handler's arguments by name since 2024. Before, LQI, RSSI and the sender follow the APS frame. */
function readBellowsIncoming(text: string, log: Transcript): boolean {
  const type = /INCOMING_(\w+)/.exec(text)?.[1] ?? "";
  if (type.endsWith("LOOPBACK")) return true;
  const [, lqi, rssi, sender] = /sequence=\d+[)>], ?(\d+), ?(-?\d+), ?(\w+),/.exec(text) ?? [];
  return log.message({
    incoming: true,
    peer: { short: sender ? Number(sender) : numberAfter(text, "sender|nwk") },
    group: type === "MULTICAST" ? numberAfter(text, "groupId") : undefined,
    broadcast: type === "BROADCAST" ? BROADCAST_TO_AWAKE : undefined,
    ...emberApsFields(text),
    payload: pythonBytes(text),
    lqi: lqi ? Number(lqi) : numberAfter(text, "lastHopLqi|lqi"),
    rssi: rssi ? Number(rssi) : numberAfter(text, "lastHopRssi|rssi"),
  });
}

/** The destination stands before the APS frame, or has a name. */
function bellowsSent(text: string): LoggedMessage {
  const isToGroup = /OUTGOING_MULTICAST|sendMulticast/.test(text);
  const unnamed = /\b(0x[\da-f]{4}|\d{1,5})>?, ?<?EmberApsFrame/i.exec(text)?.[1];
  const short = unnamed ? Number(unnamed) : numberAfter(text, "indexOrDestination|nwk|destination");
  return {
    incoming: false,
    peer: { short: isToGroup ? BROADCAST_TO_AWAKE : short },
    group: isToGroup ? numberAfter(text, "groupId") : undefined,
    ...emberApsFields(text),
    payload: [],
  };
}

function readBellowsConfirm(text: string, log: Transcript): boolean {
  const status = /(?:Ember|sl_)Status\.(\w+)/.exec(text)?.[1];
  return status !== undefined && log.confirm(deliveryOfWords(status), bellowsSent(text));
}

/** The radio does not say which router told it. */
function readBellowsRouteError(text: string, log: Transcript): boolean {
  const [, name, target] = /(?:Status|StackError)\.(\w+)(?:: \d+>)?,? ?(?:'\w+': |\w+=)?(\w+)/.exec(text) ?? [];
  const command = name === undefined ? undefined : routeError(name, Number(target));
  return command !== undefined && log.networkCommand({ short: COORDINATOR }, command);
}

/** The numbers in a list, of which some may be printed as `<Name.VALUE: 2>`. */
const numbersIn = (text: string): number[] =>
  text
    .split(",")
    .filter((part) => part.trim() !== "")
    .map((part) => leadingNumber(part.trim()));

/** Length, state, destination, its endpoint, source, its endpoint, profile, cluster, bytes, 2 spare, LQI, 4 spare, RSSI. */
function readDeconzIncoming(text: string, log: Transcript): boolean {
  const [, to, destinationEndpoint, from, numbers] =
    /<DeconzAddress ([^>]{0,200})>, (\d+), <DeconzAddress ([^>]{0,200})>,(.{1,200}?)\bb['"]/.exec(text) ?? [];
  const literal = pythonLiteral(text);
  if (to === undefined || literal === undefined) return false;
  const [sourceEndpoint, profile, cluster] = numbersIn(numbers);
  const tail = numbersIn(text.slice(literal.end, literal.end + 80));
  return log.message({
    incoming: true,
    ...addressingIn(to),
    peer: peerAt(after(from, "address")),
    sourceEndpoint,
    destinationEndpoint: Number(destinationEndpoint),
    profile,
    cluster,
    payload: literal.bytes,
    lqi: tail[2],
    rssi: tail[7],
  });
}

/** Length, id, flags, destination, profile, cluster, source endpoint, bytes, options, radius. */
function readDeconzOutgoing(text: string, log: Transcript): boolean {
  const [, id, to, numbers] =
    /\(\d+, (\d+),.{0,100}?<DeconzAddressEndpoint (.{0,200}?endpoint=\w+)>,(.{1,200}?)\bb['"]/.exec(text) ?? [];
  if (to === undefined) return false;
  const [profile, cluster, sourceEndpoint] = numbersIn(numbers);
  const destinationEndpoint = numberAfter(to, "endpoint");
  return log.message({
    incoming: false,
    ...addressingIn(to),
    sourceEndpoint,
    destinationEndpoint,
    profile,
    cluster,
    payload: pythonBytes(text),
    tag: Number(id),
  });
}

/** Since late 2023 the same calls have names for their arguments. */
function readNamedDeconzMessage(text: string, log: Transcript, incoming: boolean): boolean {
  const destination = after(text, incoming ? "dst_addr" : "dst");
  return log.message({
    incoming,
    ...addressingIn(destination),
    ...(incoming
      ? { peer: peerAt(after(after(text, "src_addr"), "address")) }
      : { tag: numberAfter(text, "request_id") }),
    sourceEndpoint: numberAfter(text, "src_ep"),
    destinationEndpoint: incoming ? numberAfter(text, "dst_ep") : numberAfter(destination, "endpoint"),
    profile: numberAfter(text, "profile_id"),
    cluster: numberAfter(text, "cluster_id"),
    payload: pythonBytes(after(text, "asdu")),
    lqi: numberAfter(text, "lqi"),
    rssi: numberAfter(text, "rssi"),
  });
}

function readDeconzConfirm(text: string, log: Transcript): boolean {
  const status = numberAfter(text, "confirm_status|status(?=: 0x)");
  if (Number.isNaN(status)) return false;
  const delivery = deliveryOfStatus(status);
  const sent = { incoming: false, ...addressingIn(text), cluster: UNLOGGED_CLUSTER, payload: [] };
  return log.confirm(delivery, numberAfter(text, "request_id|Request id")) || log.confirm(delivery, sent);
}

export const RADIO_LINES: LineKind[] = [
  { marker: /Received command: AF\.IncomingMsg\.Callback\(/, read: readZnpIncoming },
  { marker: /Received command: ZDO\.MsgCbIncoming\.Callback\(/, read: readZnpZdp },
  { marker: /Sending request: AF\.DataRequest(?:Ext|SrcRtg)?\.Req\(/, read: readZnpOutgoing },
  {
    marker: /Received command: AF\.DataConfirm\.Callback\(/,
    read: (text, log) =>
      numberAfter(text, "TSN") >= 0 &&
      log.confirm(deliveryOfStatus(numberAfter(text, "Status")), numberAfter(text, "TSN")),
  },

  // Both layers of bellows may log one callback, so each wording is a kind of its own.
  ...["Received NAME frame with [[{]", "(?:Received command|frame received) NAME: [[{]"].flatMap(
    (wording): LineKind[] => [
      { marker: new RegExp(wording.replace("NAME", "incomingMessageHandler")), read: readBellowsIncoming },
      { marker: new RegExp(wording.replace("NAME", "messageSentHandler")), read: readBellowsConfirm },
      {
        marker: new RegExp(wording.replace("NAME", "incoming(?:RouteError|NetworkStatus)Handler")),
        read: readBellowsRouteError,
      },
    ],
  ),
  {
    marker: /Send(?:ing)? command {1,2}send(?:Unicast|Multicast|Broadcast): \(/,
    read: (text, log) => log.message({ ...bellowsSent(text), payload: pythonBytes(text) }),
  },

  { marker: /APS data indication response: \[/, read: readDeconzIncoming },
  { marker: /Received command aps_data_indication\[/, read: readDeconzIncoming },
  { marker: /Command Command(?:Id)?\.aps_data_request \(/, read: readDeconzOutgoing },
  {
    marker: /Received command <?CommandId\.aps_data_indication(?:: \d\d?>)?\{/,
    read: (text, log) => readNamedDeconzMessage(text, log, true),
  },
  {
    marker: /Sending <?CommandId\.aps_data_request(?:: \d\d?>)?\{/,
    read: (text, log) => readNamedDeconzMessage(text, log, false),
  },
  {
    marker: /Request id: 0x\w\w 'aps_data_confirm' for |Received command <?CommandId\.aps_data_confirm(?:: \d\d?>)?\{/,
    read: readDeconzConfirm,
  },
];
