// The line that `decode` and `sniff` print for a frame.
import type { Colors } from "picocolors/types";
import type { Capture } from "../../../analysis/store/capture.ts";
import { Copier } from "../../../dissectors/copier.ts";
import { printable } from "../../../dissectors/notation.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import { NO_SLOT, SLOTS, SummaryCache } from "../../../dissectors/output/summary-cache.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import { phraseOf, type TextBuffer } from "./text-buffer.ts";
import type { TimeText } from "./time-text.ts";

const ADDRESS_WIDTH = 6;
const ENDS_WIDTH = 2 * (2 + ADDRESS_WIDTH) + 3;
const SUBJECT_WIDTH = 24;
const ARROW = phraseOf(" → ");
const LONGEST_KEPT_BYTES = 256;

export class SummaryLines {
  readonly #output: TextBuffer;
  readonly #colours: Colors;
  readonly #timeText: TimeText | undefined;
  /** What follows the time is kept for recent frames, and copied for those that say the same. */
  readonly #cache = new SummaryCache();
  readonly #kept = new Uint8Array(SLOTS * LONGEST_KEPT_BYTES);
  readonly #keptSizes = new Uint16Array(SLOTS);
  readonly #keeper = new Copier();
  readonly #repeater = new Copier();
  #capture: Capture | undefined;
  #revision = 0;

  /** With no `timeText`, times are seconds since the first frame. */
  constructor(output: TextBuffer, colours: Colors, timeText?: TimeText) {
    this.#timeText = timeText;
    this.#output = output;
    this.#colours = colours;
  }

  print(capture: Capture, number: number, file: string | undefined): void {
    const output = this.#output;
    if (capture !== this.#capture || capture.revision !== this.#revision) {
      this.#capture = capture;
      this.#revision = capture.revision;
      this.#cache.forget();
    }
    const frame = capture.frame(number);
    if (file !== undefined) output.write(`${printable(file)} `);
    output.integer(number, 7);
    if (this.#timeText) output.write(` ${this.#timeText(capture, number).padStart(12)}`);
    else this.#printSeconds(frame.time - capture.startTime);

    let packet: Packet | undefined;
    let slot = this.#cache.slotOfShortFrame(frame);
    if (slot === NO_SLOT) {
      packet = capture.packet(number);
      slot = this.#cache.slotOf(packet);
    }
    const size = this.#cache.isRepeat ? this.#keptSizes[slot] : 0;
    if (size > 0) {
      const buffer = output.reserve(size);
      this.#repeater.copy(this.#kept, slot * LONGEST_KEPT_BYTES, buffer, output.used, size);
      output.used += size;
      return;
    }
    packet ??= capture.packet(number);
    if (slot === NO_SLOT) this.#printWords(packet);
    else this.#printAndKeep(packet, slot);
  }

  #printAndKeep(packet: Packet, slot: number): void {
    const output = this.#output;
    const { sent, used: start } = output;
    this.#printWords(packet);
    const size = output.used - start;
    const canKeep = output.sent === sent && size <= LONGEST_KEPT_BYTES;
    this.#keptSizes[slot] = canKeep ? size : 0;
    if (canKeep) this.#keeper.copy(output.buffer, start, this.#kept, slot * LONGEST_KEPT_BYTES, size);
  }

  #printWords(packet: Packet): void {
    const output = this.#output;
    const colours = this.#colours;
    const source = sourceOf(packet);
    const destination = destinationOf(packet);
    const subject = subjectOf(packet);
    const summary = summarise(packet);
    if (source === "" && destination === "") output.padded("", ENDS_WIDTH);
    else {
      output.padded("", 2 + Math.max(0, ADDRESS_WIDTH - source.length));
      output.write(source);
      output.phrase(ARROW);
      output.padded(destination, 2 + Math.max(ADDRESS_WIDTH, destination.length));
    }
    const shown = colours.isColorSupported && packet.protocol === "zcl" ? colours.cyan(subject) : subject;
    output.padded(shown, shown.length + 1 + Math.max(0, SUBJECT_WIDTH - subject.length));
    output.line(colours.isColorSupported ? this.#painted(summary, packet) : summary);
  }

  #painted(summary: string, { problems, protocol }: Packet): string {
    if (problems.some(({ severity }) => severity === "error")) return this.#colours.red(summary);
    if (problems.some(({ severity }) => severity === "warning")) return this.#colours.yellow(summary);
    return protocol === "zcl" || protocol === "zdp" ? summary : this.#colours.dim(summary);
  }

  #printSeconds(seconds: number): void {
    const output = this.#output;
    if (!(seconds >= 0 && seconds < 2 ** 30)) {
      output.write(` ${seconds.toFixed(6).padStart(12)}`);
      return;
    }
    const microseconds = Math.round(seconds * 1e6);
    const whole = Math.floor(microseconds / 1e6);
    output.byte(0x20);
    output.integer(whole | 0, 5);
    output.millionths((microseconds - whole * 1e6) | 0);
  }
}
