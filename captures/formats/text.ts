import type { ByteWindow } from "../byte-window.ts";
import { NotCaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { LogReader } from "../logs/log-reader.ts";
import { DAINTREE } from "./daintree.ts";
import { HEX_DUMP, HEX_LINES, UBIQUA_EXPORT, WIRESHARK_JSON } from "./hex-texts.ts";
import type { LineReader } from "./line-reader.ts";
import { lineBatches, type TextEncoding } from "./lines.ts";
import { NRF_LINES } from "./nrf-lines.ts";
import { SILABS_EVENT_LOG } from "./silabs.ts";

const FORMATS = [DAINTREE, SILABS_EVENT_LOG, NRF_LINES, UBIQUA_EXPORT, HEX_DUMP, WIRESHARK_JSON, HEX_LINES];
const SAMPLE_CHARACTERS = 8192;
/** Enough for Wireshark's whole tree of the first frame, which stands before its bytes. */
const EARLIER_LINES = 400;

/** Reads a text file in the first of a sniffer's formats that one of its lines shows, or else as a gateway's log. */
export async function readText(input: ByteWindow, encoding: TextEncoding, output: FrameOutput): Promise<string> {
  const log = new LogReader(output);
  let reader: LineReader | undefined;
  const earlier: string[] = [];
  let beginning = "";
  let number = 0;
  // Reported late, because an unreadable last line means that the file was cut off.
  let unreadable = 0;
  for await (const lines of lineBatches(input, encoding)) {
    output.flushWaiting = undefined;
    for (const untrimmed of lines) {
      number++;
      if (reader === undefined && untrimmed !== "") log.read(untrimmed, number);
      if (reader === undefined && log.hasMessages) continue;
      // Text copied from a web page has no-break spaces.
      const line = untrimmed.replaceAll("\u00a0", " ").trim();
      if (line === "" || line.startsWith("```")) continue;
      if (unreadable) output.damage(`line ${unreadable} cannot be read; skipped it`);
      reader ??= FORMATS.find((format) => format.recognises(line, earlier))?.open(output, earlier);
      unreadable = reader?.read(line) === false ? number : 0;
      if (reader === undefined && earlier.push(line) > 2 * EARLIER_LINES) earlier.splice(0, EARLIER_LINES);
      if (beginning.length < SAMPLE_CHARACTERS) beginning += `${line}\n`;
    }
    if (reader !== undefined) continue;
    if (!log.isLog && input.position > LIMITS.damageBytes) break;
    // A log that is being followed shows what it has whenever it goes quiet.
    output.heldSince = performance.now();
    output.flushWaiting = () => {
      output.flushWaiting = undefined;
      log.flush();
    };
  }
  output.flushWaiting = undefined;
  if (reader === undefined) {
    log.flush();
    if (log.isLog) return log.finish();
    throw new NotCaptureError(`${input.name} is not a capture: it is ${describeText(beginning)}`);
  }
  const format = reader.finish();
  if (unreadable) output.cutOff();
  return format;
}

/** Whether the start of a text shows it to be in one of a sniffer's formats. */
export function isSnifferText(start: string): boolean {
  const earlier: string[] = [];
  return start
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .some((line) => line !== "" && (FORMATS.some((format) => format.recognises(line, earlier)) || !earlier.push(line)));
}

function describeText(text: string): string {
  if (/network_key|^"[0-9a-f:]{32,47}","(normal|reverse)"/im.test(text)) return "a file of keys (give it with --keys)";
  if (/^<(!doctype html|html)/i.test(text)) return "a web page (download the raw file instead)";
  if (/^No\.\s+Time|^"No\.","Time"|^Frame 1: /m.test(text))
    return "Wireshark's text export, without the packets' bytes (save the capture itself, as pcapng)";
  if (/"_source": ?\{/.test(text)) return "Wireshark's JSON, without the packets' bytes (export it with tshark -x)";
  if (/^<\?xml/.test(text)) return "XML";
  if (/^(?:(?:0x)?[\da-f]{2}[ :,-]?){3,200}\n$/i.test(text))
    return "hex, but not an 802.15.4 frame (zigscope zcl decodes a bare ZCL frame)";
  return /^[{[]\s*["{]/.test(text)
    ? "JSON"
    : "text, and neither a sniffer's log nor that of a gateway that zigscope knows";
}
