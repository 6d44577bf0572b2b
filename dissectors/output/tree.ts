// The detail tree of one frame.

import { deliveryIn, LogNote, logNotesOf } from "../../captures/frame.ts";
import { APS } from "../aps/fields.ts";
import { Depth, type Field, type FieldValue, MAX_HEADER_FIELDS, type Sink } from "../field.ts";
import { childOf, type Item, walk } from "../layout/item.ts";
import { fieldValue, rawFieldValue } from "../layout/item-fields.ts";
import { bitsValue, describe, isPattern, isSecret, rawText } from "../layout/meaning.ts";
import type { BitsShape } from "../layout/shape.ts";
import { aliasDigits } from "../layout/wireshark-formats.ts";
import { MAC } from "../mac/fields.ts";
import { counted, DELIVERY_WORDS, MASK, printable } from "../notation.ts";
import type { Packet } from "../packet.ts";
import type { Severity } from "../problem.ts";
import { SECURITY } from "../security/header.ts";
import { describeAttributeRecord } from "../zcl/attribute-summary.ts";
import { ZCL } from "../zcl/fields.ts";
import { fieldLiteral, fieldText } from "./field-text.ts";
import { subjectOf } from "./summary.ts";

export interface TreeNode {
  label: string;
  /** The value in words. A secret's is masked, unless the tree was asked to reveal them. */
  text: string;
  /** Byte offsets, the same in the raw and the decrypted frame. */
  start: number;
  end: number;
  /** The offsets are in the reassembled message, not in the frame. */
  reassembled?: true;
  /** Its filter field, and a filter that selects frames with this value. */
  field?: string;
  filter?: string;
  /** Worked out, not read from the bytes. */
  derived?: true;
  secret?: true;
  /** Set for a problem. */
  severity?: Severity;
  children?: TreeNode[];
}

type Section = TreeNode & { children: TreeNode[] };

const EVERY_FIELD = new Uint8Array(MAX_HEADER_FIELDS).fill(1);

/** Give it to the dissector as its sink, then ask for the tree. */
export class TreeSink implements Sink {
  readonly wanted = EVERY_FIELD;
  readonly depth = Depth.body;
  readonly #sections: Section[] = [];
  readonly #reveal: boolean;
  #layer: Section | undefined;
  #security: Section | undefined;
  #reassembled = false;

  constructor(reveal = false) {
    this.#reveal = reveal;
  }

  add(field: Field, value: FieldValue, start: number, end: number): void {
    // The either-end fields and the names only repeat others, for filters.
    if (field.derived) return;
    const node: TreeNode = { label: field.label, text: "", start, end, field: field.name, filter: field.name };
    if (this.#reassembled) node.reassembled = true;
    if (field.kind === "protocol") {
      const section = { ...node, children: [] };
      if (field === SECURITY.protocol) this.#security = section;
      else this.#layer = section;
      (field === SECURITY.protocol ? (this.#layer?.children ?? []) : this.#sections).push(section);
      return;
    }
    this.#describe(node, field, value);
    const siblings = (field.name.startsWith("zbee.sec.") ? this.#security : this.#layer)?.children ?? [];
    const parent = field.mask === 0 ? undefined : siblings.at(-1);
    if (parent === undefined) siblings.push(node);
    else {
      parent.children = [...(parent.children ?? []), node];
      if (value !== 0 && field.kind === "boolean") parent.text += `, ${field.label}`;
      else if (parent.children.length === 1 && field.values?.[value as number])
        parent.text += `: ${field.values[value as number]}`;
    }
    this.#reassembled ||= field === APS.reassembledLength;
  }

  #describe(node: TreeNode, field: Field, value: FieldValue): void {
    const name = typeof value === "number" ? field.values?.[value] : undefined;
    const text = field.kind === "boolean" ? (value ? "yes" : "no") : fieldText(field, value);
    node.text = name === undefined ? `${text}${field.unit ? ` ${field.unit}` : ""}` : `${name} (${text})`;
    node.filter = `${field.name} == ${fieldLiteral(field, value)}`;
    if (node.start === node.end) node.derived = true;
    if (field.secret) {
      node.secret = true;
      if (!this.#reveal) Object.assign(node, { text: MASK, filter: field.name });
    }
  }

  tree(packet: Packet): TreeNode[] {
    const sections = this.#sections.filter(({ field }) => field !== ZCL.protocol.name || packet.protocol === "zcl");
    const body = packet.body().map((item) => itemNode(item, this.#reveal));
    body.push(...originNodes(packet));
    if (packet.command?.filterName !== undefined || (packet.command && body.length > 0)) {
      const { name: label, filterName, specificationName = "" } = packet.command;
      const section = {
        label,
        text: specificationName,
        start: packet.bodyStart,
        end: packet.bodyEnd,
        field: filterName,
        filter: filterName,
        children: body,
      };
      sections.push(packet.reassembled ? inReassembled(section) : section);
    } else this.#layer?.children.push(...(packet.reassembled ? body.map(inReassembled) : body));

    for (const section of sections) finishSection(section, packet);
    const problems = packet.problems.map(({ severity, message, start, end }): TreeNode => {
      const node = { label: severity[0].toUpperCase() + severity.slice(1), text: message, start, end, severity };
      return packet.reassembled ? inReassembled(node) : node;
    });
    const isMadeUp = (section: Section): boolean =>
      packet.frame.kind === "logged" && section.field === MAC.protocol.name;
    return [
      ...(packet.mac.present || packet.protocol !== "zcl" ? [frameNode(packet)] : []),
      ...sections.filter((section) => !isMadeUp(section)),
      ...problems,
    ];
  }
}

/** Whose definitions named what the standard does not. With several, each lists what it named. */
function originNodes(packet: Packet): TreeNode[] {
  const named = new Map<string, Set<string>>();
  const add = (text: string, name: string): unknown =>
    named.set(text, (named.get(text) ?? new Set<string>()).add(name));
  walk(packet.body(), ({ origin, name, shape }) => origin && add(origin.text, name ?? shape.label));
  if (named.size === 0 && packet.command?.origin) add(packet.command.origin.text, packet.command.name);
  return [...named].map(([text, names]) => ({
    label: "Meaning from",
    text: named.size > 1 ? `${text} (${[...names].join(", ")})` : text,
    start: packet.bodyStart,
    end: packet.bodyStart,
    derived: true,
  }));
}

/** What a log records of the headers that its reader made up. */
const LOGGED_FIELDS = /^(zbee_nwk\.(src|dst)|zbee_aps\.(dst|src|group|cluster|zdp_cluster|profile))$/;

/** Ends a header where its last field does, and names the ids that only the whole packet can. */
function finishSection(section: Section, packet: Packet): void {
  if (packet.frame.kind === "logged" && /^zbee_(nwk|aps)$/.test(section.field ?? "")) {
    section.children = section.children.filter(({ field = "" }) => LOGGED_FIELDS.test(field));
  }
  for (const node of section.children) {
    if (node.field === SECURITY.protocol.name) finishSection(node as Section, packet);
    if (node.field === APS.cluster.name && packet.protocol === "zcl" && packet.zcl.clusterName)
      node.text = `${packet.zcl.clusterName} (${node.text})`;
    if (node.field === ZCL.clusterCommand.name && packet.command) node.text = `${packet.command.name} (${node.text})`;
  }
  if (section.field === ZCL.protocol.name) section.text = subjectOf(packet);
  if (section.field === SECURITY.protocol.name)
    section.text = section.children.some(({ field }) => field === SECURITY.key.name) ? "decrypted" : "not decrypted";
  const inHeader = section.children.filter(
    (node) =>
      node.field !== SECURITY.mic.name &&
      node.reassembled === section.reassembled &&
      (node.reassembled || node.start < packet.length),
  );
  if (inHeader.length > 0) section.end = Math.max(section.start, ...inHeader.map(({ end }) => end));
}

function inReassembled<T extends TreeNode>(node: T): T {
  return { ...node, reassembled: true, children: node.children?.map(inReassembled) };
}

export function commentNode(text: string): TreeNode {
  const field = "frame.comment";
  const filter = `${field} == ${fieldLiteral({ kind: "text", digits: 0 }, text)}`;
  return { label: "Comment", text: printable(text.replace(/\s+/g, " ")), start: 0, end: 0, field, filter };
}

function frameNode({ number, frame, length }: Packet): TreeNode {
  const fact = (label: string, text: string, field?: string, value?: number): TreeNode => ({
    label,
    text,
    start: 0,
    end: 0,
    derived: true,
    field,
    filter: field && `${field} == ${value}`,
  });
  const date = new Date(frame.time * 1000);
  const children = [
    fact("Time", Number.isNaN(date.getTime()) ? "unknown" : date.toISOString().replace("T", " ").replace("Z", " UTC")),
  ];
  if (frame.channel >= 0) children.push(fact("Channel", String(frame.channel), "wpan-tap.ch_num", frame.channel));
  if (!Number.isNaN(frame.rssi))
    children.push(fact("Signal strength", `${frame.rssi} dBm`, "wpan-tap.rss", frame.rssi));
  if (frame.lqi >= 0) children.push(fact("Link quality", String(frame.lqi), "wpan-tap.lqi", frame.lqi));
  const notes = logNotesOf(frame);
  if (deliveryIn(notes) !== "unstated") children.push(fact("The log says", DELIVERY_WORDS[deliveryIn(notes)]));
  if (notes & LogNote.rebuilt)
    children.push(fact("Bytes", "rebuilt from the log's decoded text; types and flags may differ"));
  if (notes & LogNote.unnumbered) children.push(fact("Sequence number", "made up, as the log gives none"));
  const size = frame.trailer === "none" ? length : length + 2;
  const text = {
    air: counted(size, "byte"),
    logged: "from a log, which records no radio headers",
    other: "not 802.15.4",
  }[frame.kind];
  return {
    label: `Frame ${number}`,
    text,
    start: 0,
    end: size,
    field: "frame.number",
    filter: `frame.number == ${number}`,
    children,
  };
}

function itemNode(item: Item, reveal: boolean): TreeNode {
  const { shape, children } = item;
  const node: TreeNode = { label: shape.label, text: itemText(item, reveal), start: item.start, end: item.end };
  const field = shape.name ?? shape.alias;
  const masked = isSecret(item) && !reveal;
  if (isSecret(item)) node.secret = true;
  // A list has its field only through the elements that share its shape.
  const isBareList = item.form === "list" && !item.type && !children?.some((child) => child.shape === shape);
  if (field !== undefined && !isBareList) {
    node.field = node.filter = field;
    if (item.raw !== undefined && !item.noValue && !masked && !children) {
      const kind = item.form === "text" || item.form === "bytes" ? item.form : "number";
      const digits = aliasDigits(field) ?? (isPattern(item) ? 2 * (item.type?.size ?? 0) : 0);
      node.filter = `${field} == ${fieldLiteral({ kind, digits }, shape.name ? fieldValue(item) : rawFieldValue(item))}`;
    }
  }
  if (masked) return node;
  if (children?.length)
    node.children = children.map((child, index) =>
      item.form === "list" ? elementNode(child, index, reveal) : itemNode(child, reveal),
    );
  else if (item.form === "number" && !item.noValue && shape.bits.length > 0)
    node.children = shape.bits.map((bits) => bitsNode(item, bits));
  return node;
}

function elementNode(item: Item, index: number, reveal: boolean): TreeNode {
  const node = itemNode(item, reveal);
  if (item.entry !== undefined) return node;
  node.label = item.key === "member" && item.type ? `${index + 1} (${item.type.name})` : String(index + 1);
  if (item.children && childOf(item.children, "id")?.shape.kind === "attribId")
    node.text = describeAttributeRecord(item.children);
  return node;
}

/** The meaning, with the raw value beside it where that differs. */
function itemText(item: Item, reveal: boolean): string {
  if (item.form === "list" && item.children?.length && !item.shape.secret)
    return counted(item.children.length, "entry", "entries");
  const text = describe(item, reveal);
  if (item.form !== "number" || text === MASK) return text;
  const raw = rawText(
    item,
    isPattern(item) || item.shape.definition.names !== undefined || item.shape.kind === "dataType",
  );
  const guess = item.guessedVendor ? `, a guess: ${item.guessedVendor}` : "";
  return text === raw || text.startsWith(`${raw} `) ? text : `${text} (${raw}${guess})`;
}

function bitsNode(item: Item, bits: BitsShape): TreeNode {
  const value = bitsValue(item.raw as number, bits);
  const name = bits.values?.[value];
  const text = name === undefined ? (bits.width === 1 ? (value ? "yes" : "no") : String(value)) : `${name} (${value})`;
  const field = bits.name ?? bits.alias;
  return { label: bits.label, text, start: item.start, end: item.end, field, filter: field && `${field} == ${value}` };
}
