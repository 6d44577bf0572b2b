import { CaptureError } from "../capture-error.ts";
import { endsInFcs } from "../fcs.ts";
import type { FrameOutput, Sniffer } from "../frame-output.ts";
import { bytesOfStrictHex } from "../hex.ts";
import { LIMITS } from "../limits.ts";
import { beginFrame } from "../links/unwrapper.ts";
import { signed } from "../trailer.ts";
import type { LineReader, TextFormat } from "./line-reader.ts";

/** `[time duration type name sequence] [source] [bytes]` */
const EVENT = /^\[(-?\d{1,18})\s+-?\d+\s+(\d+)\s[^\]]*\]\s*\[([^\]]*)\]\s*\[([^\]]*)\]$/;

const EventType = {
  diagnostic: 0x00090001,
  firstEmberPacket: 0x01020020,
  lastEmberPacket: 0x01020025,
  efr32Transmit: 0x01020029,
  efr32Receive: 0x0102002a,
  /** The rest of a packet that the adapter split in two. */
  efr32Continuation: 0x0102002b,
};
const FIRST_CHANNEL = 11;
const BLUETOOTH = 3;

/** The radio frames a packet with bytes from f8 up: start, and end with success or with an abort. */
const isMarker = (byte: number): boolean => byte >= 0xf8;

interface PacketEvent {
  time: number;
  sniffer: Sniffer;
  bytes: Uint8Array;
}

/** Network Analyzer's event.log, found inside an .isd or on its own. */
export const SILABS_EVENT_LOG: TextFormat = {
  recognises: (line) => EVENT.test(line) || /^#.*InSight Desktop/.test(line),
  open: (output) => new EventLogReader(output),
};

class EventLogReader implements LineReader {
  readonly #output: FrameOutput;
  readonly #sniffers = new Map<string, Sniffer>();
  /** Events count from the start of the capture; the first diagnostic says when that was. */
  #startTime: number | undefined;
  #unfinished: PacketEvent | undefined;

  constructor(output: FrameOutput) {
    this.#output = output;
  }

  read(line: string): boolean {
    if (line.startsWith("#")) return true;
    const [, microseconds, typeText, source, hex] = EVENT.exec(line) ?? [];
    if (hex === undefined) return false;
    const type = Number(typeText);
    const isEmber = type >= EventType.firstEmberPacket && type <= EventType.lastEmberPacket;
    const isEfr32 = type === EventType.efr32Transmit || type === EventType.efr32Receive;
    const continued = type === EventType.efr32Continuation ? this.#unfinished : undefined;
    if (!isEmber && !isEfr32 && !continued && type !== EventType.diagnostic) return true;
    const bytes = bytesOfStrictHex(hex.replace(/\s/g, ""));
    if (!bytes) return false;
    const elapsed = Number(microseconds) / 1e6;
    if (type === EventType.diagnostic) {
      if (bytes.length >= 9) this.#startTime ??= Buffer.from(bytes).readUIntBE(3, 6) / 1000 - elapsed;
      return true;
    }
    if (bytes.length < 2 || bytes.length > LIMITS.frameBytes / 2) return false;
    if (continued) continued.bytes = Buffer.concat([continued.bytes, bytes]);
    this.#finishSplitPacket();
    if (continued) return true;

    this.#startTime ??= 0;
    const event = { time: this.#startTime + elapsed, sniffer: this.#snifferFor(source), bytes };
    if (isEmber) return this.#pushEmber(event);
    if (radioInfoOf(bytes) < 0) this.#unfinished = event;
    else this.#pushEfr32(event);
    return true;
  }

  finish(): string {
    this.#finishSplitPacket();
    if (this.#output.foundOnlyOthers)
      throw new CaptureError(`${this.#output.fileName} is a Silicon Labs trace of Bluetooth, with no 802.15.4 frames`);
    return "Silicon Labs";
  }

  #finishSplitPacket(): void {
    if (this.#unfinished) this.#pushEfr32(this.#unfinished);
    this.#unfinished = undefined;
  }

  #snifferFor(source: string): Sniffer {
    const sniffer = this.#sniffers.get(source) ?? this.#output.addSniffer();
    this.#sniffers.set(source, sniffer);
    return sniffer;
  }

  /** Length, frame, then LQI and RSSI unless it was sent, then status. */
  #pushEmber({ time, sniffer, bytes }: PacketEvent): boolean {
    const { frame } = this.#output;
    const end = 1 + bytes[0];
    if (end > bytes.length) return false;
    beginFrame(frame, bytes, 1, end);
    frame.time = time;
    const status = bytes[bytes.length - 1];
    if (end < bytes.length) frame.channel = FIRST_CHANNEL + (status >> 4);
    if (end + 3 === bytes.length && !(status & 1)) {
      frame.lqi = bytes[end];
      frame.rssi = signed(bytes[end + 1]);
    }
    this.#output.push(sniffer);
    return true;
  }

  #pushEfr32({ time, sniffer, bytes }: PacketEvent): void {
    const { frame } = this.#output;
    const start = isMarker(bytes[0]) ? 2 : 1;
    const claimedEnd = start + bytes[start - 1];
    const info = radioInfoOf(bytes);
    beginFrame(frame, bytes, start, Math.max(start, info < 0 ? Math.min(claimedEnd, bytes.length) : info));
    frame.time = time;
    if (info >= 0) {
      const [channel, status, configuration] = bytes.subarray(-3);
      if ((status & 0x0f) === BLUETOOTH) frame.kind = "other";
      if (channel < 16) frame.channel = FIRST_CHANNEL + channel;
      // From version 1 of this trailer, the radio adds 50 to the signal strength.
      if (configuration & 0x40 && info + 4 < bytes.length)
        frame.rssi = signed(bytes[info + 1]) - (configuration & 7 ? 50 : 0);
    }
    // When the adapter drops bytes, a whole frame can follow the length byte of the one before.
    if (frame.kind === "air" && (frame.end === claimedEnd || endsInFcs(bytes, start, frame.end))) {
      this.#output.push(sniffer);
      return;
    }
    // The radio gave up part of the way through.
    frame.trailer = "none";
    frame.fcs = "bad";
    if (frame.kind === "other") frame.end = frame.start;
    this.#output.pushSettled(sniffer);
  }
}

/** Where an EFR32 packet's end marker and radio information begin, or -1. The last byte gives their length. */
function radioInfoOf(bytes: Uint8Array): number {
  const at = bytes.length - 4 - ((bytes[bytes.length - 1] >> 3) & 7);
  return at >= 1 && isMarker(bytes[at]) ? at : -1;
}
