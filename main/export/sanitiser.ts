import type { Capture } from "../../analysis/store/capture.ts";
import { blankFrame, type CapturedFrame } from "../../captures/frame.ts";
import { LIMITS } from "../../captures/limits.ts";
import { ieeeAt } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { BytePatterns } from "./byte-patterns.ts";
import { blockRange, CleanMessages, isReadableFragment } from "./fragments.ts";
import { AddressSink, addressesInBody, Pseudonyms } from "./pseudonyms.ts";
import { SecretEraser } from "./secrets.ts";
import { removeSecurity } from "./unsecure.ts";

/** Frame control and sequence number. */
const HARMLESS_START_BYTES = 3;

/**
 * Makes frames fit to share: decrypted, with no secrets, and perhaps no real addresses. Call `survey` for every frame of
 * the capture, then `prepare`, then `clean` for those to be written.
 */
export class Sanitiser {
  readonly counts = { decrypted: 0, secrets: 0, undecrypted: 0, damaged: 0, addresses: 0 };
  readonly #capture: Capture;
  readonly #eraser: SecretEraser;
  readonly #keys = new BytePatterns();
  readonly #addresses = new BytePatterns();
  readonly #pseudonyms: Pseudonyms | undefined;
  readonly #sink = new AddressSink();
  /** The frames that complete a fragmented message. */
  readonly #completing: number[] = [];
  readonly #messages = new CleanMessages();
  readonly #frame: CapturedFrame = { ...blankFrame(), buffer: new Uint8Array(LIMITS.frameBytes) };

  constructor(capture: Capture, anonymise: boolean) {
    this.#capture = capture;
    this.#eraser = new SecretEraser(capture.definitions);
    this.#pseudonyms = anonymise ? new Pseudonyms() : undefined;
  }

  survey(number: number): void {
    const packet = this.#packet(number);
    if (packet.reassembled) this.#completing.push(number);
    if (!this.#pseudonyms || !packet.sound) return;
    for (const at of this.#sink.offsets) this.#pseudonyms.hear(ieeeAt(packet.bytes, at), true);
    // A log's frames hold no IEEE address, though the log itself may have given it.
    const sender = packet.nwk.present ? packet.node(packet.nwk.source)?.ieee : undefined;
    if (sender !== undefined) this.#pseudonyms.hear(sender, true);
    for (const at of addressesInBody(packet))
      this.#pseudonyms.hear(ieeeAt(packet.reassembled ?? packet.bytes, at), false);
  }

  prepare(): void {
    const { keyring } = this.#capture.knowledge;
    for (const { entry } of keyring.keys) this.#keys.add(entry.bytes, new Uint8Array(entry.bytes.length));
    this.#pseudonyms?.assign(this.#addresses);
    this.counts.addresses = this.#pseudonyms?.count ?? 0;

    for (const number of this.#completing) {
      const packet = this.#packet(number);
      const original = Buffer.from(packet.reassembled ?? []);
      const clean = Uint8Array.from(original);
      this.#cleanBody(packet, original, clean);
      this.#replaceKnownValues(clean, clean.length);
      this.#messages.add(packet, original, clean);
    }
  }

  /** One object, filled again by the next call. */
  clean(number: number): CapturedFrame {
    const packet = this.#packet(number);
    const captured = packet.frame;
    const frame = this.#frame;
    const { buffer: bytes } = frame;
    bytes.set(packet.bytes.subarray(0, packet.length));
    let length = packet.length;

    if (!packet.sound) {
      // Nothing can say which of its bytes were a key or an address.
      bytes.fill(0, HARMLESS_START_BYTES, length);
      this.counts.damaged++;
    } else {
      this.#pseudonyms?.replace(packet.bytes, bytes, this.#sink.offsets);
      this.#blankUnreadable(packet, bytes);
      const inBody = isReadableFragment(packet)
        ? this.#cleanFragment(packet, bytes)
        : this.#cleanBody(packet, packet.bytes, bytes);
      if (this.#replaceKnownValues(bytes, length) || inBody) this.counts.secrets++;
      length = removeSecurity(packet, bytes);
      if (length < packet.length) this.counts.decrypted++;
    }

    frame.kind = captured.kind;
    frame.time = captured.time;
    frame.end = length;
    frame.wireLength = captured.wireLength - (packet.length - length);
    // The MIC that vouched for a frame with a bad FCS is gone, and Wireshark does not decode such a frame.
    frame.fcs = captured.fcs === "bad" && packet.sound ? "unknown" : captured.fcs;
    frame.channel = captured.channel;
    frame.rssi = captured.rssi;
    frame.lqi = captured.lqi;
    return frame;
  }

  #packet(number: number): Packet {
    this.#sink.offsets = [];
    return this.#capture.packet(number, this.#pseudonyms && this.#sink);
  }

  #blankUnreadable(packet: Packet, bytes: Uint8Array): void {
    const { nwk, aps, length } = packet;
    const undecrypted = nwk.security.undecrypted ? nwk.security : aps.security.undecrypted ? aps.security : undefined;
    if (undecrypted) {
      // Whoever has the key that we lack could read it, and it may be a key itself.
      bytes.fill(0, undecrypted.payloadStart, length);
      this.counts.undecrypted++;
    } else if (packet.protocol === "foreign") {
      if (this.#pseudonyms) bytes.fill(0, packet.bodyStart, length);
    } else if (packet.bodyEnd === 0) {
      // The headers made no sense from here on.
      for (const { severity, start } of packet.problems)
        if (severity === "error") bytes.fill(0, Math.max(HARMLESS_START_BYTES, start), length);
    }
  }

  #cleanBody(packet: Packet, original: Uint8Array, copy: Uint8Array): boolean {
    this.#pseudonyms?.replace(original, copy, addressesInBody(packet));
    return this.#eraser.erase(packet, copy);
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
