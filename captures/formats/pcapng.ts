import type { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { Link, noWpanError } from "../links/link.ts";
import { Drops } from "./pcapng-drops.ts";
import { noteIn } from "./pcapng-note.ts";
import {
  Block,
  BYTE_ORDER_MAGIC,
  CommonOption,
  InterfaceOption,
  LOGGED_INTERFACE,
  PacketOption,
  Secrets,
  SMALLEST_BLOCK_BYTES,
} from "./pcapng-numbers.ts";
import { optionsIn, PACKET_HEADER_BYTES, padded, SECTION_HEADER_BYTES } from "./pcapng-options.ts";
import { resynchronise } from "./resynchronise.ts";

const KNOWN_BLOCKS = new Set<number>(Object.values(Block));

interface Interface {
  link: Link;
  ticksPerSecond: number;
  offsetSeconds: number;
}

export function isPcapng({ view, start }: ByteWindow): boolean {
  return view.getUint32(start) === Block.section;
}

export async function readPcapng(input: ByteWindow, output: FrameOutput): Promise<string> {
  const reader = new PcapngReader(input, output);
  for (;;) {
    if (!reader.readBlocks()) {
      if (!(await resynchronise(input, output, reader.fault, (at) => reader.startsBlock(at)))) break;
    } else if (!(await input.more())) {
      if (input.available === 0) break;
      // A damaged length can reach past the end of the file, over blocks that are sound.
      if (reader.holdsAnotherBlock()) {
        await resynchronise(input, output, "a block is longer than the file", (at) => reader.startsBlock(at));
        continue;
      }
      if (input.position === 0) throw new CaptureError(`${input.name} is a pcapng file cut off inside its header`);
      output.cutOff();
      break;
    }
  }
  const { links } = reader;
  for (const link of links) link.finish();
  if (reader.drops.warning) output.warning(reader.drops.warning);
  if (output.foundOnlyOthers || (links.length > 0 && !links.some((link) => link.mayHoldWpan)))
    throw noWpanError(input.name, "pcapng", links);
  return "pcapng";
}

class PcapngReader {
  readonly links: Link[] = [];
  readonly drops = new Drops();
  /** Why `readBlocks` last stopped short. */
  fault = "";
  readonly #input: ByteWindow;
  readonly #output: FrameOutput;
  #little = true;
  #interfaces: Interface[] = [];

  constructor(input: ByteWindow, output: FrameOutput) {
    this.#input = input;
    this.#output = output;
  }

  /** Reads every whole block in the window. False when it stops at one that cannot be right. */
  readBlocks(): boolean {
    const input = this.#input;
    const { view, end } = input;
    while (input.start + SMALLEST_BLOCK_BYTES <= end) {
      const at = input.start;
      const type = view.getUint32(at, this.#little);
      const little = type === Block.section ? this.#sectionIsLittle(at) : this.#little;
      const length = view.getUint32(at + 4, little);
      if (length > LIMITS.blockBytes)
        return this.#stop(`a block claims ${length} bytes (the limit is ${LIMITS.blockBytes})`);
      if (length < SMALLEST_BLOCK_BYTES) return this.#stop("a block's header makes no sense");
      if (at + length > end) break;
      if (view.getUint32(at + length - 4, little) !== length) return this.#stop("a block's two lengths differ");
      this.#little = little;
      if (type === Block.enhancedPacket) this.#readPacket(at, at + length - 4, view.getUint32(at + 8, little));
      else this.#readRareBlock(type, at, at + length - 4);
      input.start = at + length;
    }
    return true;
  }

  startsBlock(at: number): boolean | undefined {
    const { view, end } = this.#input;
    if (at + SMALLEST_BLOCK_BYTES > end) return undefined;
    const type = view.getUint32(at, this.#little);
    if (type === 0 || !KNOWN_BLOCKS.has(type)) return false;
    const little = type === Block.section ? this.#sectionIsLittle(at) : this.#little;
    const length = view.getUint32(at + 4, little);
    if (length < 20 || length % 4 !== 0 || length > LIMITS.recordBytes) return false;
    return at + length > end ? undefined : view.getUint32(at + length - 4, little) === length;
  }

  holdsAnotherBlock(): boolean {
    for (let at = this.#input.start + 1; at < this.#input.end; at++) if (this.startsBlock(at)) return true;
    return false;
  }

  #stop(fault: string): false {
    this.fault = fault;
    return false;
  }

  #sectionIsLittle(at: number): boolean {
    return this.#input.view.getUint32(at + 8) !== BYTE_ORDER_MAGIC;
  }

  #readPacket(at: number, end: number, interfaceId: number): void {
    const { view, bytes } = this.#input;
    const little = this.#little;
    const data = at + PACKET_HEADER_BYTES;
    const length = data <= end ? view.getUint32(at + 20, little) : 0;
    const source = this.#interfaces[interfaceId];
    if (!source || data + length > end) {
      const cause = source
        ? "is longer than its block"
        : `names interface ${interfaceId}, which the file does not describe`;
      this.#output.damage(`a packet ${cause}; skipped it`);
      return;
    }
    if (data + length + 4 < end) this.#readComments("next frame", data + padded(length), end);
    const ticks = view.getUint32(at + 12, little) * 2 ** 32 + view.getUint32(at + 16, little);
    this.#output.frame.time = source.offsetSeconds + ticks / source.ticksPerSecond;
    const noted = data + length + 4 < end ? noteIn(bytes, view, data + padded(length), end, little) : undefined;
    if (data + length + 4 < end) this.#output.frame.droppedBefore = this.#dropCount(data + padded(length), end);
    source.link.push(bytes, data, data + length, view.getUint32(at + 24, little), noted);
    this.drops.addBeforePacket(source, this.#output.count, this.#output.frame.droppedBefore ?? 0);
    this.#output.frame.droppedBefore = 0;
  }

  #dropCount(options: number, end: number): number {
    const { view } = this.#input;
    const little = this.#little;
    for (const { code, value, length } of optionsIn(view, options, end, little))
      if (code === PacketOption.dropCount && length === 8) return Number(view.getBigUint64(value, little));
    return 0;
  }

  #readRareBlock(type: number, at: number, end: number): void {
    const { view, bytes } = this.#input;
    if (type === Block.section) this.#interfaces = [];
    if (at + 16 > end) return;
    switch (type) {
      case Block.section:
        this.#readComments("capture", at + SECTION_HEADER_BYTES, end);
        break;
      case Block.interface:
        this.#readInterface(at, end);
        break;
      case Block.obsoletePacket:
        this.#readPacket(at, end, view.getUint16(at + 8, this.#little));
        break;
      case Block.simplePacket: {
        const original = view.getUint32(at + 8, this.#little);
        // It has no time of its own, and takes that of the frame before.
        this.#output.frame.time ||= 0;
        this.#interfaces[0]?.link.push(bytes, at + 12, Math.min(end, at + 12 + original), original);
        break;
      }
      case Block.statistics: {
        const source = this.#interfaces[view.getUint32(at + 8, this.#little)];
        if (source) this.drops.readStatistics(source, view, at + 20, end, this.#little);
        break;
      }
      case Block.secrets:
        this.#readSecrets(at, end);
        break;
      case Block.journal:
      case Block.custom:
      case Block.customNotCopied:
        this.#output.frame.time ||= 0;
        this.#interfaces[0]?.link.pushOther(end - at - 8);
    }
  }

  #readComments(subject: "capture" | "next frame", start: number, end: number): void {
    const { view, bytes } = this.#input;
    for (const { code, value, length } of optionsIn(view, start, end, this.#little)) {
      // Some writers end the text with a NUL.
      const text = code === CommonOption.comment && bytes.toString("utf8", value, value + length).split("\0", 1)[0];
      if (text) this.#output.comment(subject, text);
    }
  }

  #readInterface(at: number, end: number): void {
    const { view, bytes } = this.#input;
    const little = this.#little;
    const link = new Link(view.getUint16(at + 8, little), this.#output);
    const described = { link, ticksPerSecond: 1e6, offsetSeconds: 0 };
    for (const { code, value, length } of optionsIn(view, at + 16, end, little)) {
      if (code === InterfaceOption.timeResolution && length === 1) {
        const power = view.getUint8(value);
        described.ticksPerSecond = power & 0x80 ? 2 ** (power & 0x7f) : 10 ** power;
      } else if (code === InterfaceOption.timeOffset && length === 8)
        described.offsetSeconds = Number(view.getBigInt64(value, little));
      else if (code === InterfaceOption.description)
        link.logged = bytes.toString("utf8", value, value + length) === LOGGED_INTERFACE;
    }
    this.#interfaces.push(described);
    this.links.push(link);
  }

  #readSecrets(at: number, end: number): void {
    const { view, bytes } = this.#input;
    const type = view.getUint32(at + 8, this.#little);
    if ((type !== Secrets.networkKey && type !== Secrets.linkKey) || at + 32 > end) return;
    this.#output.key({
      bytes: new Uint8Array(bytes.subarray(at + 16, at + 32)),
      kind: type === Secrets.networkKey ? "network" : "link",
      origin: "the capture's secrets block",
    });
  }
}
