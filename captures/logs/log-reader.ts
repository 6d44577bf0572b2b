import { CaptureError } from "../capture-error.ts";
import { counted } from "../counts.ts";
import { DuplicateFinder } from "../duplicates.ts";
import type { LineReader, TextFormat } from "../formats/line-reader.ts";
import type { FrameOutput, Sniffer } from "../frame-output.ts";
import { beginFrame } from "../links/unwrapper.ts";
import type { LogDialect, LoggedMessage } from "./message.ts";
import { sourceOf, wrapMessage } from "./wrap.ts";
import { ZHA } from "./zha.ts";
import { ZIGBEE2MQTT } from "./zigbee2mqtt.ts";

/** How many seconds may lie between two layers' lines about one message. */
const ECHO_WINDOW_S = 10;
const LONGEST_MESSAGE_BYTES = 1500;
/** Enough for any message, and for the definitions that Zigbee2MQTT prints after it. */
const LONGEST_TEXT_CHARACTERS = 16_384;
const TIME = /(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d{1,9}))?(Z|[+-]\d\d:\d\d)?/;
const TIME_WITHIN_CHARACTERS = 160;

function logFormat(dialect: LogDialect): TextFormat {
  const anyMarker = new RegExp(dialect.kinds.map(({ marker }) => marker.source).join("|"));
  return {
    recognises: (line) => dialect.signature.test(line) || anyMarker.test(line),
    open: (output) => new LogReader(dialect, anyMarker, output),
  };
}

export const ZIGBEE2MQTT_LOG = logFormat(ZIGBEE2MQTT);
export const ZHA_LOG = logFormat(ZHA);

/** What is the same in every layer's line about a message, even one that stops after the ZCL header. */
function identityOf({ incoming, peer, cluster, payload = [] }: LoggedMessage): number {
  const parts = [incoming ? peer : -1, cluster, payload[0], payload[1], payload[2], payload[0] & 4 ? payload[3] : 0];
  return parts.reduce((hash, part) => Math.imul(hash ^ part, 0x01000193), 1);
}

class LogReader implements LineReader {
  readonly #dialect: LogDialect;
  readonly #anyMarker: RegExp;
  readonly #output: FrameOutput;
  readonly #sniffer: Sniffer;
  readonly #echoes = new DuplicateFinder(ECHO_WINDOW_S);
  /** The next made-up sequence number of each sender. */
  readonly #sequences = new Uint8Array(0x10000);
  readonly #addresses = new Map<number, string>();
  #time = 0;
  #precision: "none" | "seconds" | "finer" = "none";
  #headersOnly = 0;

  constructor(dialect: LogDialect, anyMarker: RegExp, output: FrameOutput) {
    this.#dialect = dialect;
    this.#anyMarker = anyMarker;
    this.#output = output;
    this.#sniffer = output.addSniffer();
  }

  read(line: string): boolean {
    this.#readAddress(line);
    const found = this.#anyMarker.exec(line);
    if (!found) return true;
    const kind = this.#dialect.kinds.findIndex(({ marker }) => marker.test(found[0]));
    const message = this.#dialect.kinds[kind].parse(line.slice(found.index, found.index + LONGEST_TEXT_CHARACTERS));
    if (message === null) return true;
    const source = sourceOf(message);
    const bytes = wrapMessage(message, this.#sequences[source]);
    if (!bytes || bytes.length > LONGEST_MESSAGE_BYTES) return false;
    this.#readTime(line.slice(0, Math.min(found.index, TIME_WITHIN_CHARACTERS)));
    if (this.#echoes.isDuplicate(identityOf(message), this.#time, kind)) return true;
    this.#sequences[source]++;
    this.#push(message, bytes);
    return true;
  }

  finish(): string {
    const { name, advice } = this.#dialect;
    const output = this.#output;
    if (output.count === 0)
      throw new CaptureError(`${output.fileName} is a ${name} log with no Zigbee messages in it: ${advice}`);
    if (this.#precision === "none") output.warning("the log's lines have no times that can be read");
    if (this.#precision === "seconds") output.warning("the log's times are whole seconds, so latencies are rough");
    if (this.#headersOnly > 0)
      output.warning(`for ${counted(this.#headersOnly, "message")} the log gives the command but not its fields`);
    return `${name} log`;
  }

  #push({ headerOnly, lqi = -1, rssi = Number.NaN }: LoggedMessage, bytes: Uint8Array): void {
    const { frame } = this.#output;
    beginFrame(frame, bytes, 0, bytes.length);
    frame.kind = "logged";
    frame.time = this.#time;
    frame.trailer = "none";
    if (lqi >= 0 && lqi <= 255) frame.lqi = lqi;
    if (rssi < 0 && rssi > -128) frame.rssi = rssi;
    if (headerOnly) {
      frame.wireLength++;
      this.#headersOnly++;
    }
    this.#output.pushSettled(this.#sniffer);
  }

  /** A time with no zone is taken as this computer's, so that it is shown as the log has it. */
  #readTime(prefix: string): void {
    const [, date, clock, fraction, zone = ""] = TIME.exec(prefix) ?? [];
    const seconds = Date.parse(`${date}T${clock}${zone}`) / 1000;
    if (Number.isNaN(seconds)) return;
    this.#time = seconds + Number(`0.${fraction ?? 0}`);
    if (this.#precision !== "finer") this.#precision = fraction ? "finer" : "seconds";
  }

  #readAddress(line: string): void {
    for (const pattern of this.#dialect.addresses) {
      const groups = pattern.exec(line)?.groups;
      if (!groups) continue;
      const short = Number(groups.short);
      const ieee = groups.ieee.replaceAll(":", "").replace(/..(?!$)/g, "$&:");
      if (!(short < 0xfff8) || this.#addresses.get(short) === ieee) continue;
      this.#addresses.set(short, ieee);
      this.#output.address({ pan: undefined, short, ieee });
    }
  }
}
