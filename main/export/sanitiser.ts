import type { Capture } from "../../analysis/store/capture.ts";
import { blankFrame, type CapturedFrame } from "../../captures/frame.ts";
import { LIMITS } from "../../captures/limits.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { BEACON } from "../../dissectors/mac/commands.ts";
import { bytesOfHex, hexOf, ieeeAt } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { NoteWriter } from "../../dissectors/security/export-note.ts";
import { forEachIndex } from "../workspace/slices.ts";
import { BytePatterns } from "./byte-patterns.ts";
import { blockRange, CleanMessages, isReadableFragment } from "./fragments.ts";
import { AddressSink, addressesInBody, Pseudonyms } from "./pseudonyms.ts";
import { addKeyPatterns, contentStart, SecretEraser } from "./secrets.ts";
import { blankSerialNumbers, serialNumbersIn } from "./serial-numbers.ts";
import { SecurityRemover } from "./unsecure.ts";

/** Frame control and sequence number. */
const HARMLESS_START_BYTES = 3;
const STAR = "*".charCodeAt(0);

/** Makes frames fit to share: decrypted, with no secrets, and perhaps no real addresses or serial numbers. */
export class Sanitiser {
  readonly counts = { decrypted: 0, secrets: 0, undecrypted: 0, damaged: 0, addresses: 0, serialNumbers: 0 };
  readonly #capture: Capture;
  readonly #eraser: SecretEraser;
  readonly #keys = new BytePatterns();
  readonly #addresses = new BytePatterns();
  readonly #pseudonyms: Pseudonyms | undefined;
  readonly #serialNumbers = new Set<string>();
  readonly #remover = new SecurityRemover((ieee) => this.#pseudonyms?.of(ieee) ?? ieee);
  /** By node, the short addresses under which a note has named it. */
  readonly #introduced = new Map<Node, number[]>();
  readonly #sink = new AddressSink();
  /** The frames that complete a fragmented message. */
  readonly #completing: number[] = [];
  readonly #messages = new CleanMessages();
  readonly #frame: CapturedFrame = Object.assign(blankFrame(), { buffer: new Uint8Array(LIMITS.frameBytes) });

  /** Reads every frame first, since any of them may hold what a later one shows to be an address. */
  static async of(capture: Capture, anonymise: boolean): Promise<Sanitiser> {
    const sanitiser = new Sanitiser(capture, anonymise);
    await forEachIndex(capture.count, (index) => sanitiser.#survey(index + 1));
    sanitiser.#prepare();
    return sanitiser;
  }

  private constructor(capture: Capture, anonymise: boolean) {
    this.#capture = capture;
    this.#eraser = new SecretEraser(capture.definitions);
    this.#pseudonyms = anonymise ? new Pseudonyms() : undefined;
  }

  #survey(number: number): void {
    const packet = this.#packet(number);
    if (packet.reassembled) this.#completing.push(number);
    if (!this.#pseudonyms || !packet.sound) return;
    const { nwk, aps, frame } = packet;
    const isVouchedFor = nwk.security.state === "opened" || frame.fcs === "good" || frame.kind === "logged";
    const ofDevices = [
      ...this.#sink.offsets.ieee.map((at) => ieeeAt(packet.bytes, at)),
      nwk.security.sourceIeee,
      aps.security.sourceIeee,
    ];
    for (const address of new Set(ofDevices)) if (address) this.#pseudonyms.hear(address, true, isVouchedFor);
    // A log's frames hold no IEEE address, though the log itself may have given it.
    for (const { ieee, node } of endsOf(packet)) this.#pseudonyms.hear(ieee, true, isFromTable(node));
    const body = packet.reassembled ?? packet.bytes;
    for (const at of addressesInBody(packet).ieee) this.#pseudonyms.hear(ieeeAt(body, at), false, isVouchedFor);
    for (const item of serialNumbersIn(packet)) this.#serialNumbers.add(hexOf(body, contentStart(item), item.end));
  }

  #prepare(): void {
    const { keyring } = this.#capture.knowledge;
    for (const { entry } of keyring.keys) addKeyPatterns(this.#keys, entry);
    this.#pseudonyms?.assign(this.#addresses);
    for (const serial of Array.from(this.#serialNumbers, bytesOfHex))
      this.#addresses.add(serial, new Uint8Array(serial.length).fill(STAR));

    for (const number of this.#completing) {
      const packet = this.#packet(number);
      const original = Buffer.from(packet.reassembled ?? []);
      const clean = Uint8Array.from(original);
      this.#cleanBody(packet, original, clean);
      this.#replaceKnownValues(clean, clean.length);
      this.#messages.add(packet, original, clean);
    }
  }

  /** Text from anywhere but the frames, such as a name, with known keys and addresses replaced as they are in frames. */
  cleanText(text: string): string {
    const bytes = Buffer.from(text);
    this.#replaceKnownValues(bytes, bytes.length);
    return bytes.toString();
  }

  /** One object, filled again by the next call. */
  clean(number: number): CapturedFrame {
    const packet = this.#packet(number);
    const captured = packet.frame;
    const frame = this.#frame;
    const { buffer: bytes } = frame;
    bytes.set(packet.bytes.subarray(0, packet.length));
    let length = packet.length;
    const note = new NoteWriter();

    if (!packet.sound) {
      // Nothing can say which of its bytes were a key or an address.
      bytes.fill(0, HARMLESS_START_BYTES, length);
      this.counts.damaged++;
    } else {
      if (packet.nwk.security.state !== "opened") this.#pseudonyms?.replaceDamaged(bytes, HARMLESS_START_BYTES, length);
      this.#pseudonyms?.replace(packet.bytes, bytes, this.#sink.offsets);
      this.#blankUnreadable(packet, bytes, note);
      const inBody = isReadableFragment(packet)
        ? this.#cleanFragment(packet, bytes)
        : this.#cleanBody(packet, packet.bytes, bytes);
      if (this.#replaceKnownValues(bytes, length) || inBody) this.counts.secrets++;
      length = this.#remover.remove(packet, bytes, note);
      this.#introduce(packet, note);
      this.counts.addresses = this.#pseudonyms?.count ?? 0;
      if (length < packet.length) this.counts.decrypted++;
    }

    frame.kind = captured.kind;
    frame.time = captured.time;
    frame.end = length;
    frame.wireLength = captured.wireLength - (packet.length - length);
    frame.fcs = captured.fcs;
    frame.cut = captured.cut;
    frame.droppedBefore = captured.droppedBefore;
    frame.exportNote = note.note;
    frame.channel = captured.channel;
    frame.rssi = captured.rssi;
    frame.lqi = captured.lqi;
    return frame;
  }

  #packet(number: number): Packet {
    this.#sink.offsets = { ieee: [], sourceIds: [] };
    return this.#capture.packet(number, this.#pseudonyms && this.#sink);
  }

  /** Address tables are not copied, so the first frame of a device that only a table names says who it is. */
  #introduce(packet: Packet, note: NoteWriter): void {
    for (const { short, ieee, node } of endsOf(packet)) {
      const noted = this.#introduced.get(node) ?? [];
      if (!isFromTable(node) || noted.includes(short)) continue;
      this.#introduced.set(node, [...noted, short]);
      note.addAddress(short, this.#pseudonyms?.of(ieee) ?? ieee);
    }
  }

  #blankUnreadable(packet: Packet, bytes: Uint8Array, note: NoteWriter): void {
    const { nwk, aps, length } = packet;
    const undecrypted = nwk.security.undecrypted ? nwk.security : aps.security.undecrypted ? aps.security : undefined;
    if (undecrypted) {
      // Whoever has the key that we lack could read it, and it may be a key itself.
      bytes.fill(0, undecrypted.payloadStart, length);
      note.addBlanked();
      this.counts.undecrypted++;
    } else if (packet.protocol === "foreign") {
      // On a PAN that is not another protocol's, it is as likely a damaged frame of ours.
      const isAnothers = this.#capture.knowledge.networks.isForeign(packet.pan) || packet.mac.secured;
      if (this.#pseudonyms || !isAnothers) bytes.fill(0, packet.bodyStart, length);
    } else if (packet.bodyEnd === 0) {
      // The headers made no sense from here on.
      for (const { severity, start } of packet.problems)
        if (severity === "error") bytes.fill(0, Math.max(HARMLESS_START_BYTES, start), length);
    }
  }

  #cleanBody(packet: Packet, original: Uint8Array, copy: Uint8Array): boolean {
    this.#pseudonyms?.replace(original, copy, addressesInBody(packet));
    if (this.#pseudonyms && blankSerialNumbers(packet, copy)) this.counts.serialNumbers++;
    if (packet.command !== BEACON) return this.#eraser.erase(packet, copy);
    // Another protocol's beacon may name its network. Its first byte stays, as a zero there would make it Zigbee's.
    const payload = packet.body().at(-1);
    if (this.#pseudonyms && payload?.form === "bytes") copy.fill(0, payload.start + 1, payload.end);
    return false;
  }

  #cleanFragment(packet: Packet, bytes: Uint8Array): boolean {
    const [start, end] = blockRange(packet);
    const block = packet.bytes.subarray(start, end);
    const clean = this.#messages.cleanBlock(packet, block);
    const sensitive = this.#eraser.isSensitive(packet);
    if (clean) bytes.set(clean, start);
    else if (sensitive || this.#pseudonyms) bytes.fill(0, start, end);
    return sensitive && Buffer.compare(bytes.subarray(start, end), block) !== 0;
  }

  /** Returns whether there was a key among them. */
  #replaceKnownValues(bytes: Uint8Array, length: number): boolean {
    if (this.#pseudonyms) this.#addresses.replaceIn(bytes, length);
    return this.#keys.replaceIn(bytes, length) > 0;
  }
}

/** Whether its IEEE address came from a table or a list, and not from a frame. */
const isFromTable = ({ identifiedAt, ieeeOrigin }: Node): boolean => identifiedAt === 0 || ieeeOrigin !== undefined;

/** The devices at the ends of a frame and of its hop whose IEEE addresses are known. */
function endsOf(packet: Packet): { short: number; ieee: string; node: Node }[] {
  const { mac, nwk } = packet;
  const ends = [];
  for (const short of nwk.present ? [nwk.source, nwk.destination, mac.source, mac.destination] : [mac.source]) {
    const node = packet.node(short);
    if (node?.ieee !== undefined) ends.push({ short, ieee: node.ieee, node });
  }
  return ends;
}
