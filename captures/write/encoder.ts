import { fcsOf } from "../fcs.ts";
import { CUSTOM_OPTION, ENTERPRISE_NUMBER, HAD_BAD_FCS, NOTE_HEADER_BYTES, NOTE_MARK } from "../formats/pcapng-note.ts";
import {
  Block,
  BYTE_ORDER_MAGIC,
  CommonOption,
  InterfaceOption,
  LOGGED_INTERFACE,
  PacketOption,
  SectionOption,
} from "../formats/pcapng-numbers.ts";
import { type CapturedFrame, lacksPayload } from "../frame.ts";
import { LinkType } from "../links/link-types.ts";
import { TapFcs, TapField } from "../links/tap.ts";

export type OutputFormat = "pcapng" | "pcap";

export interface EncoderOptions {
  /** Plain frames with an FCS (link type 195), for tools that do not know TAP. Channel and signal are lost. */
  bare?: boolean;
  /** Shown in Wireshark's file properties. Only pcapng has room for comments. */
  comment?: string | readonly string[];
}

const SNAPSHOT_LENGTH_BYTES = 65_535;
/** More than the headers and trailers of any one record. */
const OVERHEAD_BYTES = 512;
const LATEST_SECOND = 2 ** 32 - 1;
const LEFT_OUT_INTERFACE = "Records with no 802.15.4, whose content was left out";
/** Wireshark's "exported PDU": a tag that names the dissector `data`, the end of the tags, and nothing. */
const EMPTY_PDU = Buffer.from("000c00046461746100000000", "hex");

const microsecondsOf = (time: number): number => Math.round(Math.min(Math.max(time || 0, 0), LATEST_SECOND) * 1e6);

/** Turns frames into the bytes of a capture that Wireshark opens with no options. The first `take` has the header. */
export class CaptureEncoder {
  readonly #format: OutputFormat;
  readonly #bare: boolean;
  #bytes = Buffer.alloc(65_536);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;
  /** The descriptions of the interfaces after the first. */
  readonly #interfaces: string[] = [];

  constructor(format: OutputFormat, { bare = false, comment }: EncoderOptions = {}) {
    this.#format = format;
    this.#bare = bare;
    if (format === "pcap") this.#words(0xa1b2c3d4, 0x0004_0002, 0, 0, SNAPSHOT_LENGTH_BYTES, this.#linkType);
    else {
      this.#sectionBlock(comment);
      this.#interfaceBlock(this.#linkType);
    }
  }

  /** How many bytes `take` would give. */
  get pending(): number {
    return this.#length;
  }

  /** Records that hold no 802.15.4 are left out. */
  add(frame: CapturedFrame, comments?: readonly string[]): void {
    if (frame.kind === "other") return;
    this.#reserve(frame.end - frame.start + OVERHEAD_BYTES);
    if (this.#format === "pcap") {
      const microseconds = microsecondsOf(frame.time);
      this.#word(Math.floor(microseconds / 1e6));
      this.#word(microseconds % 1e6);
      this.#record(frame);
      return;
    }
    const source = frame.kind === "logged" ? this.#interfaceFor(this.#linkType, LOGGED_INTERFACE) : 0;
    const start = this.#beginPacket(source, frame.time);
    this.#record(frame);
    const { exportNote, droppedBefore } = frame;
    if (exportNote || droppedBefore || comments?.length) {
      this.#pad();
      if (exportNote) this.#noteOption(exportNote, isVouchedFor(frame));
      if (droppedBefore) this.#words(PacketOption.dropCount | (8 << 16), droppedBefore, droppedBefore / 2 ** 32);
      for (const text of comments ?? []) this.#textOption(CommonOption.comment, text);
      this.#word(CommonOption.end);
    }
    this.#endBlock(start);
  }

  /** An empty record that holds the place of one with no 802.15.4, so that later frames keep their numbers. pcapng only. */
  addPlaceholder(time: number): void {
    this.#reserve(OVERHEAD_BYTES);
    const start = this.#beginPacket(this.#interfaceFor(LinkType.upperPdu, LEFT_OUT_INTERFACE), time);
    this.#words(EMPTY_PDU.length, EMPTY_PDU.length);
    this.#length += EMPTY_PDU.copy(this.#bytes, this.#length);
    this.#endBlock(start);
  }

  /** The bytes since the last call, yours to keep. They end on a whole record. */
  take(): Uint8Array {
    const taken = new Uint8Array(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return taken;
  }

  get #linkType(): number {
    return this.#bare ? LinkType.wpanWithFcs : LinkType.wpanTap;
  }

  /** Captured length, original length and data: both formats have them in this order. */
  #record(frame: CapturedFrame): void {
    const { buffer, start, end } = frame;
    const lengths = this.#length;
    this.#length += 8;
    const withFcs = (this.#bare && !frame.cut) || (frame.fcs !== "unknown" && !isVouchedFor(frame));
    if (!this.#bare) this.#tapHeader(frame, withFcs);
    const bytes = this.#bytes;
    let to = this.#length;
    for (let from = start; from < end; from++) bytes[to++] = buffer[from];
    if (withFcs) {
      this.#view.setUint16(to, fcsToWrite(frame), true);
      to += 2;
    }
    this.#length = to;
    this.#view.setUint32(lengths, to - lengths - 8, true);
    // A reader takes a frame for cut when more than an FCS is missing.
    const missing = frame.cut ? Math.max(3, frame.wireLength - (to - lengths - 8)) : Number(lacksPayload(frame));
    this.#view.setUint32(lengths + 4, to - lengths - 8 + missing, true);
  }

  #tapHeader({ rssi, channel, lqi }: CapturedFrame, withFcs: boolean): void {
    const start = this.#length;
    this.#word(0);
    this.#tapField(TapField.fcsType, 1, withFcs ? TapFcs.crc16 : TapFcs.none);
    if (!Number.isNaN(rssi)) {
      this.#tapField(TapField.rssi, 4, 0);
      this.#view.setFloat32(this.#length - 4, rssi, true);
    }
    if (channel >= 0) this.#tapField(TapField.channel, 3, channel & 0xffff);
    if (lqi >= 0) this.#tapField(TapField.lqi, 1, lqi & 0xff);
    this.#view.setUint16(start + 2, this.#length - start, true);
  }

  #tapField(type: number, length: number, value: number): void {
    this.#word(type | (length << 16));
    this.#word(value);
  }

  #sectionBlock(comment: EncoderOptions["comment"] = []): void {
    const start = this.#beginBlock(Block.section);
    this.#words(BYTE_ORDER_MAGIC, 1, -1, -1);
    for (const text of [comment].flat()) if (text) this.#textOption(CommonOption.comment, text);
    this.#textOption(SectionOption.application, "zigscope");
    this.#word(0);
    this.#endBlock(start);
  }

  /** Describes the interface when it is first used. */
  #interfaceFor(linkType: number, description: string): number {
    if (!this.#interfaces.includes(description)) {
      this.#interfaces.push(description);
      this.#interfaceBlock(linkType, description);
    }
    return 1 + this.#interfaces.indexOf(description);
  }

  #beginPacket(source: number, time: number): number {
    const microseconds = microsecondsOf(time);
    const start = this.#beginBlock(Block.enhancedPacket);
    this.#word(source);
    this.#word(Math.floor(microseconds / 2 ** 32));
    this.#word(microseconds % 2 ** 32);
    return start;
  }

  #interfaceBlock(linkType: number, description?: string): void {
    const start = this.#beginBlock(Block.interface);
    this.#words(linkType, SNAPSHOT_LENGTH_BYTES);
    if (description) {
      this.#textOption(InterfaceOption.description, description);
      this.#word(0);
    }
    this.#endBlock(start);
  }

  #noteOption(note: Uint8Array, hadBadFcs: boolean): void {
    this.#words(CUSTOM_OPTION | ((NOTE_HEADER_BYTES + note.length) << 16), ENTERPRISE_NUMBER);
    for (const byte of [...NOTE_MARK, hadBadFcs ? HAD_BAD_FCS : 0, ...note]) this.#bytes[this.#length++] = byte;
    this.#pad();
  }

  #textOption(code: number, text: string): void {
    const encoded = Buffer.from(text).subarray(0, 0xffff);
    this.#word(code | (encoded.length << 16));
    this.#reserve(encoded.length + OVERHEAD_BYTES);
    this.#length += encoded.copy(this.#bytes, this.#length);
    this.#pad();
  }

  #beginBlock(type: number): number {
    this.#word(type);
    this.#word(0);
    return this.#length - 8;
  }

  #endBlock(start: number): void {
    this.#pad();
    this.#word(this.#length + 4 - start);
    this.#view.setUint32(start + 4, this.#length - start, true);
  }

  #pad(): void {
    while (this.#length % 4 !== 0) this.#bytes[this.#length++] = 0;
  }

  #word(value: number): void {
    this.#view.setUint32(this.#length, value, true);
    this.#length += 4;
  }

  #words(...values: number[]): void {
    for (const value of values) this.#word(value);
  }

  #reserve(length: number): void {
    if (this.#length + length <= this.#bytes.length) return;
    const larger = Buffer.alloc(2 * (this.#length + length));
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }
}

/** An export gives a frame with a bad FCS a note only if its MIC held. */
const isVouchedFor = ({ fcs, exportNote }: CapturedFrame): boolean => fcs === "bad" && exportNote !== undefined;

/** A frame that the sniffer called damaged gets a wrong FCS, so that it stays marked. */
function fcsToWrite(frame: CapturedFrame): number {
  const { buffer, start, end, trailer, fcs } = frame;
  const right = fcsOf(buffer, start, end);
  if (fcs !== "bad" || isVouchedFor(frame)) return right;
  const heard = trailer === "fcs" ? buffer[end] | (buffer[end + 1] << 8) : right;
  return heard === right ? right ^ 0xffff : heard;
}
