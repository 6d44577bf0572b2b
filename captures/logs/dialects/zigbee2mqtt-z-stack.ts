// Zigbee2MQTT's `zstack` adapter. TI's serial interface has calls of its own for ZDP: their parameters are the fields of
// the air after the device's address, and the radio keeps the sequence number to itself.

import { after, ieeeOf, type Json, jsonBuffer, leadingJson, numberAfter, peerAt, wordAfter } from "../fields.ts";
import { attempt, fail, Type, uint8, uint16, valueBytes } from "../herdsman/values.ts";
import { BROADCAST_TO_AWAKE, FIRST_BROADCAST, type LineKind, type Transcript } from "../message.ts";
import { deliveryOfStatus, leaveCommand } from "../statuses.ts";
import { zStackIncoming } from "./z-stack-incoming.ts";

const AddressMode = { group: 1, ieee: 3 };
const INTER_PAN_ENDPOINT = 0xfe;

function readIncoming(text: string, log: Transcript): boolean {
  // Touchlink comes from an IEEE address, outside any network.
  if (numberAfter(text, "srcaddrmode") === AddressMode.ieee) return true;
  return log.message({
    ...zStackIncoming(text),
    // A very long message is fetched apart.
    payload: text.includes('"data":[]') ? [] : jsonBuffer(text),
    lqi: numberAfter(text, "linkquality"),
  });
}

function readOutgoing(text: string, log: Transcript): boolean {
  const destinationEndpoint = numberAfter(text, "destendpoint");
  if (numberAfter(text, "dstpanid") === 0xffff || destinationEndpoint === INTER_PAN_ENDPOINT) return true;
  const peer = peerAt(after(text, "dstaddr"));
  return log.message({
    incoming: false,
    peer,
    group: numberAfter(text, "dstaddrmode") === AddressMode.group ? peer.short : undefined,
    sourceEndpoint: numberAfter(text, "srcendpoint"),
    destinationEndpoint,
    cluster: numberAfter(text, "clusterid"),
    payload: jsonBuffer(text),
    tag: numberAfter(text, "transid"),
  });
}

/** The ZDO calls that stand for a ZDP message. A response's id is its request's plus 0x80. */
const Call = {
  nwkAddr: 0x00,
  ieeeAddr: 0x01,
  nodeDesc: 0x02,
  powerDesc: 0x03,
  simpleDesc: 0x04,
  activeEp: 0x05,
  matchDesc: 0x06,
  bind: 0x21,
  unbind: 0x22,
  mgmtLqi: 0x31,
  mgmtRtg: 0x32,
  mgmtBind: 0x33,
  mgmtLeave: 0x34,
  mgmtPermitJoin: 0x36,
};
const CALL_IDS = new Map<string, number>(Object.entries(Call));
const RESPONSE = 0x80;
const Indication = { announce: 0xc1, leave: 0xc9 };
const ZDP_ANNOUNCE = 0x0013;
const BIND_MODE_AT = 11;

/** `data` is the call's parameters, as on the serial line. */
function readCall(id: number, data: number[], log: Transcript): boolean {
  const word = (at: number): number => data[at] + 256 * data[at + 1];
  const zdp = (incoming: boolean, short: number, cluster: number, fields: number[]): boolean =>
    log.message({
      incoming,
      peer: { short },
      broadcast: cluster === ZDP_ANNOUNCE ? BROADCAST_TO_AWAKE : short >= FIRST_BROADCAST ? short : undefined,
      profile: 0,
      cluster,
      payload: [0, ...fields],
      unnumbered: true,
    });
  if (id === Indication.announce) return zdp(true, word(0), ZDP_ANNOUNCE, data.slice(2));
  if (id === Indication.leave) return log.networkCommand({ short: word(0) }, leaveCommand(data[12] === 1));
  const call = id & ~RESPONSE;
  if (![...CALL_IDS.values()].includes(call)) return true;
  if (id & RESPONSE) {
    // An address response has no sender before it. Its start index and count are the other way round from the air's.
    if (call > Call.ieeeAddr) return zdp(true, word(0), 0x8000 + call, data.slice(2));
    const list = data[12] > 0 ? [data[12], data[11], ...data.slice(13)] : [];
    return zdp(true, word(9), 0x8000 + call, [...data.slice(0, 11), ...list]);
  }
  if (call === Call.nwkAddr) return zdp(false, BROADCAST_TO_AWAKE, call, data);
  if (call === Call.ieeeAddr) return zdp(false, word(0), call, data);
  if (call === Call.mgmtPermitJoin) return zdp(false, word(1), call, data.slice(3));
  const fields = data.slice(2);
  // A group's address is padded to the length of an IEEE address and an endpoint.
  const isToGroup = (call === Call.bind || call === Call.unbind) && fields[BIND_MODE_AT] === AddressMode.group;
  return zdp(false, word(0), call, isToGroup ? fields.slice(0, BIND_MODE_AT + 3) : fields);
}

function readParsedFrame(text: string, log: Transcript): boolean {
  const [, id, data] = /^--> parsed \d+ - 2 - 5 - (\d+) - \[([\d,]*)\]/.exec(text) ?? [];
  return id !== undefined && readCall(Number(id), data.split(",").map(Number), log);
}

/** Start of frame, length, type and subsystem, id, parameters, checksum. */
function readWrittenFrame(text: string, log: Transcript): boolean {
  const frame = /\[([\d,]+)\]/.exec(text)?.[1].split(",").map(Number);
  return frame !== undefined && frame.length === frame[1] + 5 && readCall(frame[3], frame.slice(4, -1), log);
}

const WIDE_PARAMETERS =
  /addr|clusterid|profileid|deviceid|clusterlist|devlist|manufacturercode|transfersize|servermask/;

function parameterBytes(name: string, value: unknown): number[] {
  if (typeof value === "string") return valueBytes(Type.ieee, value);
  if (Array.isArray(value))
    return value.flatMap((item) =>
      typeof item === "number" ? parameterBytes(name, item) : neighbourBytes(Object(item)),
    );
  return WIDE_PARAMETERS.test(name) && !name.endsWith("mode") ? uint16(value) : uint8(value);
}

function neighbourBytes(neighbour: Json): number[] {
  const { extPandId, extAddr, nwkAddr, deviceType, rxOnWhenIdle, relationship, permitJoin, depth, lqi } = neighbour;
  if (lqi === undefined) fail();
  const roles = Number(deviceType) | (Number(rxOnWhenIdle) << 2) | (Number(relationship) << 4);
  return [
    valueBytes(Type.ieee, extPandId),
    valueBytes(Type.ieee, extAddr),
    uint16(nwkAddr),
    roles,
    uint8(permitJoin),
    uint8(depth),
    uint8(lqi),
  ].flat();
}

/** Until late 2024 the parameters were printed by name, in their order on the serial line. */
function readNamedCall(text: string, log: Transcript): boolean {
  const [head, name, ending] = /^ZDO - (\w+?)(Req|Rsp|Ind|IndCb) - /.exec(text) ?? [];
  const parameters = head === undefined ? undefined : leadingJson(text.slice(head.length));
  if (parameters === undefined) return false;
  const { nwkaddr, srcaddr, extaddr } = parameters;
  if (extaddr !== undefined) log.device({ short: Number(nwkaddr ?? srcaddr), ieee: ieeeOf(extaddr) });
  const call = CALL_IDS.get(name);
  const indication = name === "leave" ? Indication.leave : name === "endDeviceAnnce" ? Indication.announce : undefined;
  const id = call === undefined ? indication : call + (ending === "Rsp" ? RESPONSE : 0);
  // Not a message: the radio taking a request, or a later version's line with no parameters of its own.
  if (id === undefined || Object.keys(parameters).length < 2 || "zdo" in parameters) return true;
  const data = attempt(() => Object.entries(parameters).flatMap(([key, value]) => parameterBytes(key, value)));
  if (data !== undefined) return readCall(id, data, log);
  return log.message({
    incoming: true,
    peer: { short: Number(srcaddr) },
    profile: 0,
    cluster: 0x8000 + Number(call),
    payload: [0, Number(parameters.status)],
    headerOnly: true,
    unnumbered: true,
  });
}

export const Z_STACK_LINES: LineKind[] = [
  { marker: /AF - incomingMsg(?:Ext)? - \{/, read: readIncoming },
  { marker: /AF - dataRequest(?:Ext)? - \{\\?"dstaddr/, read: readOutgoing },
  {
    marker: /AF - dataConfirm - \{/,
    read: (text, log) =>
      wordAfter(text, "transid") !== "" &&
      log.confirm(deliveryOfStatus(numberAfter(text, "status")), numberAfter(text, "transid")),
  },
  { marker: /--> parsed \d{1,3} - 2 - 5 - /, read: readParsedFrame },
  { marker: /--> frame \[254,\d{1,3},37,/, read: readWrittenFrame },
  { marker: /ZDO - \w{1,30}(?:Req|Rsp|Ind|IndCb) - \{/, read: readNamedCall },
];
