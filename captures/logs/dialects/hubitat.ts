// The descriptions that Hubitat and SmartThings hubs hand to a driver, which most drivers log. They are of received
// messages only, in hex, with no sequence number.
import { bytesOfHex, bytesOfStrictHex } from "../../hex.ts";
import { General, hexNumberAfter, two, wordAfter, ZclControl, zclHeader } from "../fields.ts";
import type { LogDialect, Transcript } from "../message.ts";

const UNNUMBERED = { incoming: true, rebuilt: true, unnumbered: true, selective: true };

/** Profile, cluster, both endpoints, options, type, sender, is specific, is a manufacturer's, which, command, direction, data. */
const CATCH_ALL =
  /^catchall: (\w{4}) (\w{4}) (\w\w) (\w\w) \w{4} \w\w (\w{4}) (\w\w) (\w\w) (\w{4}) (\w\w) (\w\w)(?: ([\da-f]+)\b)?/i;

function readCatchAll(text: string, log: Transcript): boolean {
  const match = CATCH_ALL.exec(text);
  const data = bytesOfStrictHex(match?.[11] ?? "");
  if (!match || !data) return false;
  const [
    profile,
    cluster,
    sourceEndpoint,
    destinationEndpoint,
    short,
    isSpecific,
    hasManufacturer,
    manufacturer,
    command,
    direction,
  ] = match.slice(1, 11).map((hex) => Number(`0x${hex}`));
  const message = { ...UNNUMBERED, peer: { short }, profile, cluster, sourceEndpoint, destinationEndpoint };
  // ZDP's data is the whole of it, with the sequence number.
  if (profile === 0) return log.message({ ...message, payload: data, rebuilt: false, unnumbered: false });
  const control =
    (isSpecific ? ZclControl.clusterSpecific : 0) |
    (direction ? ZclControl.toClient : 0) |
    ZclControl.noDefaultResponse;
  return log.message({
    ...message,
    payload: [...zclHeader(control, hasManufacturer ? manufacturer : undefined, 0, command), ...data],
  });
}

const RAW_HEADER_BYTES = 6;

/** `raw` is sender, endpoint, cluster and size, then the records. The first has no status, even in a read response. */
function readAttribute(text: string, log: Transcript): boolean {
  const raw = bytesOfStrictHex(wordAfter(text, "raw"));
  if (raw === undefined || raw.length < RAW_HEADER_BYTES + 3) return false;
  const records = [...raw.subarray(RAW_HEADER_BYTES)];
  const isResponse = hexNumberAfter(text, "command") === General.readResponse || text.includes("result: ");
  const hasStatus = records[2] === 0 && records[3] === hexNumberAfter(text, "encoding");
  const status = /result: (?!success)/.test(text) ? records.splice(2).slice(0, 1) : [0];
  if (isResponse && !hasStatus) records.splice(2, 0, ...status);
  return log.message({
    ...UNNUMBERED,
    peer: { short: raw[0] * 256 + raw[1] },
    sourceEndpoint: raw[2],
    cluster: raw[3] * 256 + raw[4],
    payload: [
      ZclControl.toClient | ZclControl.noDefaultResponse,
      0,
      isResponse ? General.readResponse : General.report,
      ...records,
    ],
  });
}

const IAS_ZONE = 0x0500;

/** It does not say which device; the log's own `dev:12` before it does. */
function readZoneStatus(text: string, log: Transcript, prefix: string): boolean {
  const [, status, extended] = /^zone status (0x[\da-f]{4}) -- extended status 0x([\da-f]{2})/i.exec(text) ?? [];
  if (status === undefined) return false;
  const control = ZclControl.clusterSpecific | ZclControl.toClient | ZclControl.noDefaultResponse;
  return log.message({
    ...UNNUMBERED,
    peer: { name: /\bdev:\d+?(?=\d{4}-|\D)/.exec(prefix)?.[0] ?? "unknown sender" },
    sourceEndpoint: hexNumberAfter(text, "sourceEndpoint"),
    cluster: IAS_ZONE,
    payload: [control, 0, 0x00, ...two(Number(status)), ...bytesOfHex(extended)],
  });
}

export const HUBITAT: LogDialect = {
  name: "Hubitat or SmartThings",
  signs: {
    program: /^dev:\d/,
    advice: "turn on the driver's debug logging, so that it prints the descriptions that it parses",
  },
  kinds: [
    { marker: /catchall: \w{4} /, read: readCatchAll },
    { marker: /read attr - raw: /, read: readAttribute },
    { marker: /zone status 0x/, read: readZoneStatus },
  ],
};
