// A frame in one line: who, to whom, about what, and what happened.

import { deliveryIn, isFailure, LogNote, lacksPayload, logNotesOf, UNLOGGED_CLUSTER } from "../../captures/frame.ts";
import { FIRST_TO_GPD } from "../green-power/commands.ts";
import { NwkCommand, NwkLeaveOption, Superframe, Zdp, ZdpLeaveOption, ZERO_IEEE } from "../ids.ts";
import { childOf, type Item, numberOf, textOf } from "../layout/item.ts";
import { describe, describeFields } from "../layout/meaning.ts";
import type { Command } from "../layout/shape.ts";
import { isZigbeeBeacon } from "../mac/commands.ts";
import { counted, DELIVERY_WORDS, hex8, hex16, hexNumber } from "../notation.ts";
import { ABSENT, ApsType, MacType, NwkType, type Packet, type Security } from "../packet.ts";
import { hasNoted, NoteTag } from "../security/export-note.ts";
import { summariseAttributes } from "../zcl/attribute-summary.ts";

/** The far ends where the frame names them, else this hop's. Empty when there is none, as in an ack. */
export function sourceOf({ nwk, mac, protocol, gpSourceId, command }: Packet): string {
  if (protocol === "gp" && gpSourceId !== ABSENT && (command?.id ?? 0) < FIRST_TO_GPD) return hexNumber(gpSourceId, 8);
  const short = nwk.source === ABSENT ? mac.source : nwk.source;
  return short === ABSENT ? (mac.sourceIeee ?? "") : hex16(short);
}

export function destinationOf({ aps, nwk, mac }: Packet): string {
  if (aps.group !== ABSENT) return `group ${hex16(aps.group)}`;
  const short = nwk.destination === ABSENT ? mac.destination : nwk.destination;
  return short === ABSENT ? (mac.destinationIeee ?? "") : hex16(short);
}

const PROTOCOL_LABELS = {
  other: "Other",
  foreign: "Not Zigbee",
  wpan: "MAC",
  gp: "Green Power",
  nwk: "NWK",
  aps: "APS",
  zdp: "ZDP",
};

/** The highest protocol, or for the ZCL the cluster. */
export function subjectOf({ protocol, zcl, aps }: Packet): string {
  return protocol === "zcl" ? (zcl.clusterName ?? `Cluster ${hex16(aps.cluster)}`) : PROTOCOL_LABELS[protocol];
}

export function summarise(packet: Packet): string {
  const told = packet.command === undefined ? withoutCommand(packet) : withCommand(packet, packet.command);
  const text = packet.frame.kind === "logged" ? withLogNotes(told, logNotesOf(packet.frame)) : told;
  if (packet.problems.length === 0) return text;
  if (packet.frame.fcs === "bad") return `${text} [bad FCS]`;
  return packet.problems.some(({ severity }) => severity === "error") ? `${text} [malformed]` : text;
}

function withLogNotes(text: string, notes: number): string {
  const delivery = deliveryIn(notes);
  return `${text}${notes & LogNote.rebuilt ? " [rebuilt]" : ""}${isFailure(delivery) ? ` [${DELIVERY_WORDS[delivery]}]` : ""}`;
}

function withCommand(packet: Packet, command: Command): string {
  const guess =
    packet.protocol === "zcl" && packet.zcl.guessedVendor !== undefined
      ? ` (a guess: ${packet.zcl.guessedVendor})`
      : "";
  if (command.definition.fields === undefined && packet.bodyStart === packet.bodyEnd) return command.name + guess;
  const body = packet.body();
  const isAboutAttributes = packet.protocol === "gp" || (packet.protocol === "zcl" && !packet.zcl.clusterSpecific);
  if (isAboutAttributes && childOf(body, "attributes")) return summariseAttributes(command, body);
  const details = stackDetails(packet, body) ?? fillTemplate(command, body) ?? describeFields(body);
  return details === "" ? command.name + guess : `${command.name} ${details}${guess}`;
}

/** What a Leave Request names when it means the device that it is sent to. */
const RECEIVER = ZERO_IEEE;

const describeLeaveOptions = (options: number, bits: { rejoin: number; removeChildren: number }): string =>
  `${options & bits.rejoin ? ", to rejoin" : ""}${options & bits.removeChildren ? ", with children" : ""}`;

/** What a template cannot say. */
function stackDetails(packet: Packet, body: Item[]): string | undefined {
  if (packet.nwk.command === NwkCommand.linkStatus)
    return `of ${counted(childOf(body, "links")?.children?.length ?? 0, "neighbour")}`;
  if (packet.nwk.command === NwkCommand.leave) {
    const options = numberOf(body, "options") ?? 0;
    return (
      (options & NwkLeaveOption.request ? "request" : "announcement") + describeLeaveOptions(options, NwkLeaveOption)
    );
  }
  if (packet.protocol === "zdp" && packet.aps.cluster === Zdp.leave) {
    const [ieee, options = 0] = [textOf(body, "ieeeAddress"), numberOf(body, "options")];
    return ieee && `for ${ieee === RECEIVER ? "the receiver" : ieee}${describeLeaveOptions(options, ZdpLeaveOption)}`;
  }
  if (!isZigbeeBeacon(packet.command)) return undefined;
  const isOpen = (numberOf(body, "superframe") ?? 0) & Superframe.associationPermit;
  return `of PAN ${hex16(packet.pan & 0xffff)}, ${isOpen ? "open" : "closed"} to joining`;
}

/** Runs of a template: text and field keys by turns, and whether the run may be left out. */
type Template = { parts: string[]; optional: boolean }[];
const templates = new WeakMap<Command, Template>();

/** Undefined when there is no template, or a field that it needs is absent. */
function fillTemplate(command: Command, body: Item[]): string | undefined {
  const { summary } = command.definition;
  if (summary === undefined) return undefined;
  let template = templates.get(command);
  if (template === undefined) {
    template = summary
      .split(/\[(.*?)\]/)
      .map((run, index) => ({ parts: run.split(/\{(.*?)\}/), optional: index % 2 === 1 }));
    templates.set(command, template);
  }
  let text = "";
  for (const { parts, optional } of template) {
    const run = fillRun(parts, optional, body);
    if (run === undefined && !optional) return undefined;
    text += run ?? "";
  }
  return text.trim();
}

function fillRun(parts: string[], optional: boolean, body: Item[]): string | undefined {
  let run = parts[0];
  for (let index = 1; index < parts.length; index += 2) {
    const item = childOf(body, parts[index]);
    if (item === undefined || (optional && (item.noValue || item.children?.length === 0 || item.raw === "")))
      return undefined;
    run += describe(item) + parts[index + 1];
  }
  return run;
}

function whyUndecrypted({ frame }: Packet, security: Security): string {
  if (frame.cut) return "cut short by the snapshot length";
  if (hasNoted(frame.exportNote, NoteTag.blanked)) return "no key fitted, so it was blanked for sharing";
  return security.state === "no-source" ? "the sender's IEEE address is unknown" : "no key fits";
}

function withoutCommand(packet: Packet): string {
  const { mac, nwk, aps, zcl } = packet;
  const size = packet.bodyEnd - packet.bodyStart;
  switch (packet.protocol) {
    case "other":
      return "Not 802.15.4";
    case "foreign":
      return packet.foreignName;
    case "gp":
      return nwk.security.undecrypted
        ? `Encrypted command: ${whyUndecrypted(packet, nwk.security)}`
        : "Green Power frame";
    case "wpan":
      if (mac.type === MacType.ack) return mac.pending ? "Ack, data pending" : "Ack";
      if (mac.type === MacType.data) return size > 0 ? `Data, ${counted(size, "byte")}` : "Data, empty";
      return mac.command === ABSENT
        ? mac.type === MacType.beacon
          ? "Beacon"
          : "Frame"
        : `Command ${hex8(mac.command)}`;
    case "nwk":
      if (nwk.security.undecrypted)
        return `Encrypted ${nwk.type === NwkType.command ? "command" : "data"}: ${whyUndecrypted(packet, nwk.security)}`;
      return nwk.command === ABSENT ? "Frame" : `Command ${hex8(nwk.command)}`;
    case "aps":
      if (aps.security.undecrypted)
        return `Encrypted ${aps.type === ApsType.command ? "command" : "data"} at the APS layer: ${whyUndecrypted(packet, aps.security)}`;
      if (lacksPayload(packet.frame))
        return `A message${aps.cluster === UNLOGGED_CLUSTER ? "" : ` of cluster ${hex16(aps.cluster)}`} that the log leaves out`;
      if (aps.type === ApsType.ack) return `APS Ack of counter ${aps.counter}`;
      if (aps.fragment !== 0) return aps.fragment === 1 ? `Fragment 1 of ${aps.block}` : `Fragment ${aps.block + 1}`;
      if (aps.command !== ABSENT) return `Command ${hex8(aps.command)}`;
      return aps.profile === ABSENT
        ? "Frame"
        : `Data of profile ${hex16(aps.profile)}, cluster ${hex16(aps.cluster)}, ${counted(size, "byte")}`;
    case "zdp":
      return withData(`Command ${hex16(aps.cluster)}`, packet);
    case "zcl":
      return zcl.command === ABSENT
        ? "No ZCL header"
        : withData(`${zcl.clusterSpecific ? "Command" : "General command"} ${hex8(zcl.command)}`, packet);
  }
}

function withData(name: string, packet: Packet): string {
  return packet.bodyEnd > packet.bodyStart ? `${name} ${describeFields(packet.body())}` : name;
}
