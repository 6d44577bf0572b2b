import {
  after,
  BROADCAST_TO_AWAKE,
  emberApsFields,
  type LogDialect,
  type LoggedMessage,
  leadingNumber,
  numberAfter,
} from "./message.ts";

const AddressMode = { group: 1, short: 2, ieee: 3, broadcast: 15 };
const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9 };

/** The first Python bytes literal in the text, such as `b'\x18\n R'`. */
export function pythonBytes(text: string): number[] | undefined {
  const opening = /\bb(['"])/.exec(text);
  if (!opening) return undefined;
  const bytes: number[] = [];
  for (let at = opening.index + 2; at < text.length; at++) {
    if (text[at] === opening[1]) return bytes;
    if (text[at] !== "\\") bytes.push(text.charCodeAt(at));
    else if (text[++at] !== "x") bytes.push(ESCAPES[text[at]] ?? text.charCodeAt(at));
    else {
      bytes.push(Number(`0x${text.slice(at + 1, at + 3)}`));
      at += 2;
    }
  }
  return undefined;
}

/** Reads `AddrModeAddress(addr_mode=<AddrMode.NWK: 2>, address=0x8C96)`. */
function destinationIn(text: string): { mode: number; address: number; group?: number; broadcast?: number } {
  const mode = numberAfter(text, "addr_mode|mode");
  const address = numberAfter(text, "address");
  if (mode === AddressMode.group) return { mode, address, group: address };
  return { mode, address, broadcast: mode === AddressMode.broadcast ? address : undefined };
}

/** zigpy's own record of a message, the same for every radio. */
function zigbeePacket(text: string, incoming: boolean): LoggedMessage | null {
  const destination = destinationIn(after(text, "dst"));
  const peer = incoming ? destinationIn(after(text, "src")) : destination;
  if (peer.mode === AddressMode.ieee) return null;
  const tail = text.slice(text.lastIndexOf("tx_options"));
  return {
    incoming,
    peer: peer.address,
    group: destination.group,
    broadcast: destination.broadcast,
    sourceEndpoint: numberAfter(text, "src_ep"),
    destinationEndpoint: numberAfter(text, "dst_ep"),
    profile: numberAfter(text, "profile_id"),
    cluster: numberAfter(text, "cluster_id"),
    payload: pythonBytes(after(text, "data")),
    lqi: numberAfter(tail, "lqi"),
    rssi: numberAfter(tail, "rssi"),
  };
}

function znpIncoming(text: string): LoggedMessage {
  return {
    incoming: true,
    peer: numberAfter(text, "SrcAddr"),
    group: numberAfter(text, "GroupId") || undefined,
    broadcast: numberAfter(text, "WasBroadcast") ? BROADCAST_TO_AWAKE : undefined,
    sourceEndpoint: numberAfter(text, "SrcEndpoint"),
    destinationEndpoint: numberAfter(text, "DstEndpoint"),
    cluster: numberAfter(text, "ClusterId"),
    payload: pythonBytes(after(text, "Data")),
    lqi: numberAfter(text, "LQI"),
  };
}

function znpOutgoing(text: string): LoggedMessage | null {
  const { mode, address, group, broadcast } = destinationIn(text);
  if (mode === AddressMode.ieee) return null;
  return {
    incoming: false,
    peer: address,
    group,
    broadcast,
    sourceEndpoint: numberAfter(text, "SrcEndpoint"),
    destinationEndpoint: numberAfter(text, "DstEndpoint"),
    cluster: numberAfter(text, "ClusterId"),
    payload: pythonBytes(after(text, "Data")),
  };
}

/** bellows lists the handler's arguments without names: type, APS frame, LQI, RSSI, sender, two indexes, message. */
function bellowsIncoming(text: string): LoggedMessage | null {
  const type = /INCOMING_(\w+)/.exec(text)?.[1] ?? "";
  if (type.endsWith("LOOPBACK")) return null;
  const [, lqi, rssi, sender] = /sequence=\d+\), (\d+), (-?\d+), (\w+),/.exec(text) ?? [];
  return {
    incoming: true,
    peer: Number(sender),
    group: type === "MULTICAST" ? numberAfter(text, "groupId") : undefined,
    broadcast: type === "BROADCAST" ? BROADCAST_TO_AWAKE : undefined,
    ...emberApsFields(text),
    payload: pythonBytes(text),
    lqi: Number(lqi),
    rssi: Number(rssi),
  };
}

function bellowsOutgoing(text: string): LoggedMessage {
  const peer = leadingNumber(text.slice(text.indexOf(">, ") + 3));
  return { incoming: false, peer, ...emberApsFields(text), payload: pythonBytes(text) };
}

/** All that is left when only `zigpy.zcl` logs. */
function zclIncoming(text: string): LoggedMessage {
  const [peer, sourceEndpoint, cluster] = text.slice(1, text.indexOf("]")).split(":").map(Number);
  return { incoming: true, peer, sourceEndpoint, destinationEndpoint: 1, cluster, payload: pythonBytes(text) };
}

const IEEE = "(?<ieee>(?:[0-9a-f]{2}:){7}[0-9a-f]{2})";

export const ZHA: LogDialect = {
  name: "ZHA",
  signature: /\[(?:zigpy|bellows|zha\.|homeassistant\.components\.zha)/,
  advice: "choose Enable debug logging on the ZHA integration, and repeat what went wrong",
  kinds: [
    { marker: /Received a packet: ZigbeePacket\(/, parse: (text) => zigbeePacket(text, true) },
    { marker: /Sending packet:? ZigbeePacket\(/, parse: (text) => zigbeePacket(text, false) },
    { marker: /Received command: AF\.IncomingMsg\.Callback\(/, parse: znpIncoming },
    { marker: /Sending request: AF\.DataRequestExt\.Req\(/, parse: znpOutgoing },
    { marker: /Received incomingMessageHandler frame with \[</, parse: bellowsIncoming },
    { marker: /Send command sendUnicast: \(</, parse: bellowsOutgoing },
    { marker: /\[0x\w{4}:\d+:0x\w{4}\] Received ZCL frame: /, parse: zclIncoming },
  ],
  addresses: [
    new RegExp(`Device (?<short>0x\\w{4}) \\(${IEEE}\\) joined`),
    new RegExp(`Processing route record request: \\((?<short>0x\\w{4}), ${IEEE}`),
  ],
};
