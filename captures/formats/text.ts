import type { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { ZHA_LOG, ZIGBEE2MQTT_LOG } from "../logs/log-reader.ts";
import { DAINTREE } from "./daintree.ts";
import type { LineReader } from "./line-reader.ts";
import { lineBatches, type TextEncoding } from "./lines.ts";
import { SILABS_EVENT_LOG } from "./silabs.ts";

const FORMATS = [DAINTREE, SILABS_EVENT_LOG, ZIGBEE2MQTT_LOG, ZHA_LOG];
const SAMPLE_CHARACTERS = 8192;

/** Reads a text file in the first format that one of its lines shows. */
export async function readText(input: ByteWindow, encoding: TextEncoding, output: FrameOutput): Promise<string> {
  let reader: LineReader | undefined;
  let beginning = "";
  let number = 0;
  // Reported late, because an unreadable last line means that the file was cut off.
  let unreadable = 0;
  for await (const lines of lineBatches(input, encoding)) {
    for (const untrimmed of lines) {
      number++;
      // A log copied from a web page has no-break spaces.
      const line = untrimmed.trim().replaceAll("\u00a0", " ");
      if (line === "") continue;
      if (unreadable) output.damage(`line ${unreadable} cannot be read; skipped it`);
      reader ??= FORMATS.find((format) => format.recognises(line))?.open(output);
      unreadable = reader?.read(line) === false ? number : 0;
      if (beginning.length < SAMPLE_CHARACTERS) beginning += `${line}\n`;
    }
    if (!reader && input.position > LIMITS.damageBytes) break;
  }
  if (!reader) throw new CaptureError(`${input.name} is not a capture: it is ${describeText(beginning)}`);
  const format = reader.finish();
  if (unreadable) output.cutOff();
  return format;
}

function describeText(text: string): string {
  if (/network_key|^"[0-9a-f:]{32,47}","(normal|reverse)"/im.test(text)) return "a file of keys (give it with --keys)";
  if (/^<(!doctype html|html)/i.test(text)) return "a web page (download the raw file instead)";
  if (/^No\.\s+Time|^"No\.","Time"|^Frame 1: /m.test(text))
    return "Wireshark's text export (save the capture itself, as pcapng)";
  if (/^<\?xml/.test(text)) return "XML";
  return /^[{[]\s*["{]/.test(text) ? "JSON" : "text, and neither a sniffer's log nor a Zigbee2MQTT or ZHA debug log";
}
