// deCONZ. With the APS flag a line tells of each message; only with APS_L2 does another follow with its bytes.
import { bytesOfStrictHex } from "../../hex.ts";
import { after, ieeeOf, numberAfter, peerAt, wordAfter } from "../fields.ts";
import { BROADCAST_TO_AWAKE, FIRST_BROADCAST, type LogDialect, type Transcript } from "../message.ts";
import { deliveryOfStatus } from "../statuses.ts";

const GROUP_MODE = 1;

const readIndication = (text: string, log: Transcript): boolean =>
  log.message({
    incoming: true,
    peer: peerAt(after(text, "srcAddr")),
    // The line says that it went to a group, but not to which.
    broadcast: numberAfter(text, "dstAddrMode") === GROUP_MODE ? BROADCAST_TO_AWAKE : undefined,
    sourceEndpoint: numberAfter(text, "srcEp"),
    profile: numberAfter(text, "profile"),
    cluster: numberAfter(text, "cluster"),
    payload: [],
    lqi: numberAfter(text, "lqi"),
    rssi: numberAfter(text, "rssi"),
  });

function readRequest(text: string, log: Transcript): boolean {
  const peer = peerAt(after(text, "addr"));
  const [, first, second] = /\bep: (\w+)(?: -> (\w+))?/.exec(text) ?? [];
  return log.message({
    incoming: false,
    peer,
    group: numberAfter(text, "addrmode") === GROUP_MODE ? peer.short : undefined,
    broadcast: (peer.short ?? 0) >= FIRST_BROADCAST ? peer.short : undefined,
    sourceEndpoint: second === undefined ? undefined : Number(first),
    destinationEndpoint: Number(second ?? first),
    profile: numberAfter(text, "profile"),
    cluster: numberAfter(text, "cluster"),
    payload: [],
    tag: numberAfter(text, "id"),
  });
}

const bytesIn = (text: string): Uint8Array | undefined =>
  bytesOfStrictHex(/: (\w+)(?:\s|$)/.exec(text.replace(/\(.{0,20}\)/, ""))?.[1] ?? "");

export const DECONZ: LogDialect = {
  name: "deCONZ",
  signs: {
    program: /^\d\d:\d\d:\d\d:\d{3} [A-Za-z]/,
    advice: "start it with --dbg-aps=2, or tick APS and APS_L2 in its debug view, and repeat what went wrong",
  },
  kinds: [
    { marker: /APS-DATA\.indication srcAddr: /, read: readIndication },
    { marker: /APS-DATA\.request id: \d{1,3}, addrmode/, read: readRequest },
    { marker: /asdu: [\da-fA-F]/, read: (text, log) => log.content(true, bytesIn(text)) },
    { marker: /asdu \(length: /, read: (text, log) => log.content(false, bytesIn(text)) },
    {
      marker: /APS-DATA\.confirm id: \d{1,3}, status: 0x\w\w/,
      read: (text, log) => log.confirm(deliveryOfStatus(numberAfter(text, "status")), numberAfter(text, "id")),
    },
    {
      marker: /nwk: 0x\w{4},? ext: 0x/,
      read: (text, log) => log.device({ short: numberAfter(text, "nwk"), ieee: ieeeOf(wordAfter(text, "ext")) }),
    },
  ],
};
