// A packet as the JSON of `--format ndjson` and of the library.

import { deliveryIn, LogNote, logNotesOf } from "../../captures/frame.ts";
import { childOf, type Item } from "../layout/item.ts";
import { calendarOf, flagsOf, nameOf, quantityOf, unitOf } from "../layout/meaning.ts";
import { MAC_TYPES } from "../mac/fields.ts";
import { MANUFACTURERS } from "../names/manufacturers.ts";
import { PROFILES } from "../names/profiles.ts";
import { hex16, hexNumber } from "../notation.ts";
import { ABSENT, type Packet, type Security } from "../packet.ts";
import type {
  FrameJson,
  MemberJson,
  NamedJson,
  PayloadJson,
  ProblemJson,
  SecurityJson,
  ValueJson,
  ZclJson,
} from "./json-types.ts";
import { summarise } from "./summary.ts";

export type * from "./json-types.ts";

export function valueJson(item: Item): ValueJson {
  return addValue({}, item);
}

function addValue<T extends ValueJson>(json: T, item: Item): T {
  const { shape } = item;
  if (item.raw !== undefined) json.raw = item.raw;
  if (item.noValue) json.value = null;
  else if (item.form === "number" || item.form === "boolean") {
    const name = nameOf(item) ?? calendarOf(item);
    if (name !== undefined) json.value = name;
    else if (shape.bits.length > 0) json.value = flagsOf(item);
    else if (shape.measures) {
      // With no factor heard, a fixed scale is still worth having.
      if (item.scaling?.heard !== false || shape.scale !== 1) json.value = quantityOf(item);
      if (item.scaling?.heard === false) json.unscaled = true;
      const unit = unitOf(item);
      if (unit !== undefined) json.unit = unit;
    }
  }
  if (item.hex !== undefined) json.hex = item.hex;
  if (item.children !== undefined) json.members = item.children.map(memberJson);
  return json;
}

function memberJson(item: Item): MemberJson {
  if (item.form === "record") return recordJson(item.children ?? []);
  const json: MemberJson = item.entry === undefined ? {} : { id: item.entry };
  if (item.key !== "member") json.name = item.shape.label;
  if (item.type !== undefined) json.type = item.type.name;
  return addValue(json, item);
}

/** An attribute's id, type and value stand flat in its record. */
function recordJson(items: Item[]): MemberJson {
  if (childOf(items, "id")?.shape.kind !== "attribId") return payloadJson(items);
  const json: MemberJson = {};
  for (const item of items) {
    if (item.key === "id") {
      json.id = item.raw as number;
      json.name = item.name ?? null;
      if (item.guessedVendor !== undefined) json.guess = item.guessedVendor;
    } else if (item.key === "type") json.type = nameOf(item) ?? null;
    else if (item.key === "value") addValue(json, item);
    else json[item.key] = itemJson(item);
  }
  return json;
}

function itemJson(item: Item): ValueJson | MemberJson[] {
  if (item.entry !== undefined) return memberJson(item);
  if (item.form === "record") return recordJson(item.children ?? []);
  if (item.form === "list" && item.type === undefined) return (item.children ?? []).map(itemJson) as MemberJson[];
  return valueJson(item);
}

function payloadJson(items: readonly Item[]): PayloadJson {
  const json: PayloadJson = {};
  for (const item of items) json[item.key] = itemJson(item);
  return json;
}

const problemsJson = ({ problems }: Packet): ProblemJson[] =>
  problems.map(({ severity, message }) => ({ severity, message }));
const known = (value: number): number | undefined => (value === ABSENT ? undefined : value);
const address = (value: number): string | undefined => (value === ABSENT ? undefined : hex16(value));

export function zclJson(packet: Packet): ZclJson {
  const { zcl } = packet;
  const payload = payloadJson(packet.body());
  return {
    cluster: { id: packet.aps.cluster, name: zcl.clusterName ?? null },
    command:
      zcl.command === ABSENT ? null : { id: zcl.command, name: packet.command?.name ?? null, guess: zcl.guessedVendor },
    sequence: known(zcl.sequence) ?? null,
    clusterSpecific: zcl.clusterSpecific,
    direction: zcl.toClient ? "toClient" : "toServer",
    disableDefaultResponse: zcl.disableDefaultResponse,
    manufacturer:
      zcl.manufacturer === ABSENT ? undefined : { id: zcl.manufacturer, name: MANUFACTURERS[zcl.manufacturer] ?? null },
    payload,
    problems: problemsJson(packet),
  };
}

function securityJson({ state, keyId, counter, sourceIeee }: Security): SecurityJson | undefined {
  return state === "none" ? undefined : { keyId, counter, source: sourceIeee, decrypted: state === "opened" };
}

const MAC_TYPE_NAMES = Object.values(MAC_TYPES).map((name) => name.toLowerCase());
const NWK_TYPE_NAMES = ["data", "command", "reserved", "inter-pan"];
const APS_TYPE_NAMES = ["data", "command", "ack", "inter-pan"];
const DELIVERY_NAMES = ["unicast", "indirect", "broadcast", "group"];

/** Times are kept to the microsecond, which is as much as a double holds of today's date. */
export const timeJson = (time: number): number => Math.round(time * 1e6) / 1e6;

export function frameJson(packet: Packet): FrameJson {
  const { mac, nwk, aps, zdp, frame, protocol } = packet;
  const summary = summarise(packet);
  const body = packet.body();
  // A log records no headers below the APS layer's addressing.
  const onAir = frame.kind === "air";
  const own = (layer: string): boolean => protocol === layer || (protocol === "foreign" && layer === "wpan");
  const command = (layer: string, id: number): NamedJson | undefined =>
    own(layer) && (packet.command !== undefined || id !== ABSENT)
      ? { id: packet.command?.id ?? id, name: packet.command?.name ?? null }
      : undefined;
  const payload = (layer: string): PayloadJson | undefined =>
    own(layer) && body.length > 0 ? payloadJson(body) : undefined;

  return {
    frame: packet.number,
    time: timeJson(frame.time),
    summary,
    channel: known(frame.channel),
    rssi: Number.isNaN(frame.rssi) ? undefined : frame.rssi,
    lqi: known(frame.lqi),
    log: frame.kind === "logged" ? logJson(logNotesOf(frame)) : undefined,
    wpan:
      mac.present && onAir
        ? {
            type: MAC_TYPE_NAMES[mac.type],
            sequence: known(mac.sequence),
            pan: address(packet.pan),
            source: address(mac.source) ?? mac.sourceIeee,
            destination: address(mac.destination) ?? mac.destinationIeee,
            fcs: frame.fcs,
            command: command("wpan", mac.command),
            payload: payload("wpan"),
          }
        : undefined,
    greenPower:
      protocol === "gp"
        ? {
            sourceId: packet.gpSourceId === ABSENT ? undefined : hexNumber(packet.gpSourceId, 8),
            command: command("gp", ABSENT),
            payload: payload("gp"),
          }
        : undefined,
    nwk: nwk.present
      ? {
          type: NWK_TYPE_NAMES[nwk.type],
          source: address(nwk.source),
          destination: address(nwk.destination),
          radius: onAir ? known(nwk.radius) : undefined,
          sequence: onAir ? known(nwk.sequence) : undefined,
          sourceIeee: nwk.sourceIeee,
          destinationIeee: nwk.destinationIeee,
          relays: nwk.relays?.map(hex16),
          security: securityJson(nwk.security),
          command: command("nwk", nwk.command),
          payload: payload("nwk"),
        }
      : undefined,
    aps: aps.present
      ? {
          type: APS_TYPE_NAMES[aps.type],
          delivery: DELIVERY_NAMES[aps.delivery],
          counter: onAir ? known(aps.counter) : undefined,
          profile: aps.profile === ABSENT ? undefined : { id: aps.profile, name: PROFILES[aps.profile] ?? null },
          cluster: known(aps.cluster),
          sourceEndpoint: known(aps.sourceEndpoint),
          destinationEndpoint: known(aps.destinationEndpoint),
          group: address(aps.group),
          security: securityJson(aps.security),
          command: command("aps", aps.command),
          payload: payload("aps"),
        }
      : undefined,
    zdp:
      protocol === "zdp"
        ? {
            command: command("zdp", aps.cluster),
            sequence: known(zdp.sequence),
            status: known(zdp.status),
            payload: payload("zdp"),
          }
        : undefined,
    zcl: protocol === "zcl" ? zclJson(packet) : undefined,
    problems: problemsJson(packet),
  };
}

const logJson = (notes: number): FrameJson["log"] => ({
  delivery: deliveryIn(notes),
  rebuilt: (notes & LogNote.rebuilt) !== 0,
  sequenceMadeUp: (notes & LogNote.unnumbered) !== 0,
});
