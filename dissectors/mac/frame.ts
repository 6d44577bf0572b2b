import { type Dissection, leaveBody, leaveForeign } from "../dissection.ts";
import { bitsOf, Depth, type Field } from "../field.ts";
import { AddressMode, MacControl, MacSecurityControl } from "../frame-control.ts";
import { BROADCAST_PAN } from "../ids.ts";
import { hex8 } from "../notation.ts";
import { dissectMacPayload } from "../nwk/recognise.ts";
import { ABSENT, MacType, type Packet } from "../packet.ts";
import type { Reader } from "../reader.ts";
import { BEACON, MAC_COMMANDS, ZIGBEE_BEACON, ZIGBEE_ENHANCED_BEACON } from "./commands.ts";
import { MAC } from "./fields.ts";

const MULTIPURPOSE = 5;
const VERSION_2015 = 2;
const MIC_BYTES_BY_LEVEL = [0, 4, 8, 16, 0, 4, 8, 16];

/** Whether it is an ack, which half of all frames are. Nothing is secured in one, and nothing is to be learnt. */
export const isAck = (bytes: Uint8Array, start: number, length: number): boolean =>
  length > 0 && (bytes[start] & MacControl.frameType) === MacType.ack;

export function dissectMac(dissection: Dissection): void {
  const { reader, packet } = dissection;
  packet.protocol = "wpan";
  if (packet.frame.fcs === "bad") {
    reader.problem("warning", "Bad FCS: the frame was damaged on its way to the sniffer", 0, packet.length);
  }
  if (reader.depth < Depth.mac) return;
  reader.layer(MAC.protocol);
  const control = dissectHeader(dissection);
  addTrailer(dissection);

  const { mac } = packet;
  if (mac.type > MacType.command) {
    leaveBody(dissection, undefined);
    reader.fail(`The frame type is ${mac.type}, which Zigbee does not use`, 0, 2);
  }
  if (mac.secured) {
    let micBytes = mac.version > 0 ? skipSecurityHeader(reader, mac.version) : 0;
    // Only the 2006 revision leaves a secured command's id in the clear.
    if (mac.type === MacType.command && mac.version < VERSION_2015) mac.command = reader.uint8(MAC.command);
    if (mac.version === 0) micBytes = skipCounters(reader);
    if (micBytes > 0 && reader.remaining >= micBytes) {
      reader.addBytes(MAC.mic, reader.end - micBytes, reader.end);
      reader.end -= micBytes;
    }
    leaveForeign(dissection, "Secured at the MAC layer, which Zigbee never is");
    return;
  }
  const hasElements = mac.version === VERSION_2015 && control & MacControl.informationElements;
  const beacon = hasElements ? skipInformationElements(reader) : undefined;

  if (mac.type === MacType.data) dissectMacPayload(dissection);
  else if (mac.type === MacType.command) dissectCommand(dissection);
  else if (mac.type === MacType.beacon && mac.version < VERSION_2015) dissectBeacon(dissection);
  else if (mac.type === MacType.beacon && beacon) dissectEnhancedBeacon(dissection, beacon);
  else leaveBody(dissection, undefined);
}

function dissectHeader(dissection: Dissection): number {
  const { reader, packet } = dissection;
  const { mac } = packet;
  const control = reader.uint16(MAC.control);
  mac.present = true;
  mac.type = control & MacControl.frameType;
  mac.secured = (control & MacControl.security) !== 0;
  mac.pending = (control & MacControl.framePending) !== 0;
  mac.ackRequest = (control & MacControl.ackRequest) !== 0;
  mac.version = bitsOf(control, MacControl.version);
  const compressed = (control & MacControl.panIdCompression) !== 0;
  const destinationMode = bitsOf(control, MacControl.destinationMode);
  const sourceMode = bitsOf(control, MacControl.sourceMode);

  // A multipurpose frame lays out its header another way.
  if (mac.type === MULTIPURPOSE) reader.fail("A multipurpose frame, which Zigbee does not use", 0, 2);
  if (mac.version < VERSION_2015 || !(control & MacControl.sequenceSuppressed))
    mac.sequence = reader.uint8(MAC.sequence);
  if (destinationMode === AddressMode.reserved || sourceMode === AddressMode.reserved)
    reader.fail("An address mode has the reserved value 1", 0, 2);
  if (mac.version > VERSION_2015) reader.fail("The frame version has the reserved value 3", 0, 2);

  let hasDestinationPan = destinationMode !== AddressMode.none;
  let hasSourcePan = sourceMode !== AddressMode.none && !compressed;
  if (mac.version === VERSION_2015) {
    // Table 7-2 of 802.15.4-2015.
    const bothLong = destinationMode === AddressMode.long && sourceMode === AddressMode.long;
    if (destinationMode === AddressMode.none) hasDestinationPan = sourceMode === AddressMode.none && compressed;
    else if (sourceMode === AddressMode.none || bothLong) hasDestinationPan = !compressed;
    if (bothLong) hasSourcePan = false;
  }

  if (hasDestinationPan) packet.pan = mac.destinationPan = reader.uint16(MAC.destinationPan);
  if (destinationMode === AddressMode.short) mac.destination = shortAddress(reader, MAC.destination);
  else if (destinationMode === AddressMode.long) mac.destinationIeee = longAddress(reader, MAC.destinationIeee);
  if (hasSourcePan) {
    mac.sourcePan = reader.uint16(MAC.sourcePan);
    if (packet.pan === ABSENT || packet.pan === BROADCAST_PAN) packet.pan = mac.sourcePan;
  }
  if (sourceMode === AddressMode.short) {
    mac.source = shortAddress(reader, MAC.source);
    if (reader.wants(MAC.sourceIeee) || reader.wants(MAC.eitherIeee)) addAssociatedAddress(dissection);
  } else if (sourceMode === AddressMode.long) mac.sourceIeee = longAddress(reader, MAC.sourceIeee);
  return control;
}

function shortAddress(reader: Reader, field: Field): number {
  const address = reader.uint16(field);
  reader.add(MAC.eitherEnd, address, reader.offset - 2, reader.offset);
  return address;
}

function longAddress(reader: Reader, field: Field): string {
  const address = reader.ieee(field);
  reader.add(MAC.eitherIeee, address, reader.offset - 8, reader.offset);
  return address;
}

/** The earlier frame that gave this hop's sender its short address. */
export function senderAssociatedIn(packet: Packet): number | undefined {
  const frame = packet.node(packet.mac.source)?.associations.get(packet.mac.source);
  return frame !== undefined && frame < packet.number ? frame : undefined;
}

/** Wireshark fills in the IEEE address of a sender whose association it has heard, and filters rely on that. */
function addAssociatedAddress({ reader, packet }: Dissection): void {
  const node = packet.node(packet.mac.source);
  if (node?.ieee === undefined || senderAssociatedIn(packet) === undefined) return;
  reader.add(MAC.sourceIeee, node.ieee, reader.offset, reader.offset);
  reader.add(MAC.eitherIeee, node.ieee, reader.offset, reader.offset);
}

function addTrailer({ reader, packet }: Dissection): void {
  const { bytes, length, frame } = packet;
  if (frame.trailer === "fcs") reader.add(MAC.fcs, bytes[length] | (bytes[length + 1] << 8), length, length + 2);
  if (frame.trailer === "signal") {
    reader.add(MAC.trailerRssi, (bytes[length] << 24) >> 24, length, length + 1);
    reader.add(MAC.correlation, bytes[length + 1] & 0x7f, length + 1, length + 2);
  }
  // As in Wireshark, a frame counts as good unless something says otherwise.
  reader.add(MAC.fcsOk, frame.fcs === "bad" ? 0 : 1, length, frame.trailer === "none" ? length : length + 2);
}

/** A frame of 2003 does not name its suite. This is Wireshark's default, AES-CCM-64. Returns the size of the MIC. */
function skipCounters(reader: Reader): number {
  const [COUNTERS_BYTES, MIC_BYTES] = [5, 8];
  if (reader.remaining < COUNTERS_BYTES + MIC_BYTES) return 0;
  reader.uint32(MAC.frameCounter2003);
  reader.uint8(MAC.keySequence2003);
  return MIC_BYTES;
}

/** Returns the size of the MIC. */
function skipSecurityHeader(reader: Reader, version: number): number {
  const control = reader.uint8(MAC.securityControl);
  if (version < VERSION_2015 || !(control & MacSecurityControl.counterSuppressed)) reader.uint32(MAC.frameCounter);
  const keyIdMode = bitsOf(control, MacSecurityControl.keyIdMode);
  if (keyIdMode > 1) reader.skip(MAC.keySource, keyIdMode === 2 ? 4 : 8);
  if (keyIdMode > 0) reader.uint8(MAC.keyIndex);
  return MIC_BYTES_BY_LEVEL[control & MacSecurityControl.level];
}

/** Returns where a Zigbee beacon lies among them, if one does. */
function skipInformationElements(reader: Reader): Span | undefined {
  const PAYLOAD_ELEMENTS_FOLLOW = 0x7e;
  const PAYLOAD_FOLLOWS = 0x7f;
  const LAST_GROUP = 0x0f;
  let inHeader = true;
  let beacon: Span | undefined;
  while (reader.remaining > 0) {
    const descriptor = reader.unsigned(2, "an information element");
    const start = reader.offset;
    reader.skip(inHeader ? MAC.headerElement : MAC.payloadElement, descriptor & (inHeader ? 0x7f : 0x7ff));
    const id = inHeader ? (descriptor >> 7) & 0xff : (descriptor >> 11) & 0x0f;
    if (id === (inHeader ? PAYLOAD_FOLLOWS : LAST_GROUP)) break;
    if (id === PAYLOAD_ELEMENTS_FOLLOW) inHeader = false;
    if (!inHeader && id === VENDOR_GROUP) beacon ??= beaconPayloadIn(reader.bytes, start, reader.offset);
  }
  return beacon;
}

type Span = { start: number; end: number };
const VENDOR_GROUP = 0x02;
const ZIGBEE_OUI = [0x1b, 0x19, 0x4a];
const BEACON_PAYLOAD_ELEMENT = 2;

/** After its OUI, Zigbee's element holds others, each with 6 bits of length under 10 of id. */
function beaconPayloadIn(bytes: Uint8Array, start: number, end: number): Span | undefined {
  if (!ZIGBEE_OUI.every((byte, index) => bytes[start + index] === byte)) return undefined;
  for (let at = start + ZIGBEE_OUI.length; at + 2 <= end; at += 2 + (bytes[at] & 0x3f)) {
    const id = (bytes[at] >> 6) | (bytes[at + 1] << 2);
    if (id === BEACON_PAYLOAD_ELEMENT) return { start: at + 2, end: Math.min(end, at + 2 + (bytes[at] & 0x3f)) };
  }
  return undefined;
}

function dissectEnhancedBeacon(dissection: Dissection, { start, end }: Span): void {
  const { reader } = dissection;
  reader.offset = start;
  reader.end = end;
  reader.layer(MAC.beacon);
  leaveBody(dissection, ZIGBEE_ENHANCED_BEACON);
}

function dissectCommand(dissection: Dissection): void {
  const { reader, packet } = dissection;
  packet.mac.command = reader.uint8(MAC.command);
  const command = MAC_COMMANDS.get(packet.mac.command);
  if (!command)
    reader.problem("note", `Unknown MAC command ${hex8(packet.mac.command)}`, reader.offset - 1, reader.offset);
  leaveBody(dissection, command);
}

function dissectBeacon(dissection: Dissection): void {
  const { reader } = dissection;
  // Zigbee has no guaranteed time slots, but NXP's coordinators list the addresses that they hold frames for.
  const { bytes, offset: at } = reader;
  const payloadAt = at + 4 + 2 * (bytes[at + 3] & 7) + 8 * ((bytes[at + 3] >> 4) & 7);
  const isZigbee = payloadAt + 11 <= reader.end && (bytes[at + 2] & 7) === 0 && bytes[payloadAt] === 0;
  if (isZigbee) reader.layer(MAC.beacon);
  leaveBody(dissection, isZigbee ? ZIGBEE_BEACON : BEACON);
}
