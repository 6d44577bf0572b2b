// The text of a key file, whose kind is told by its content.
import { open } from "node:fs/promises";
import { basename, join } from "node:path";
import { KeyError } from "../../analysis/keys/spellings.ts";
import { fileError } from "../../captures/capture-error.ts";
import { textEncodingOf } from "../../captures/formats/lines.ts";
import { isSnifferText } from "../../captures/formats/text.ts";
import { readBackup } from "./backups.ts";
import type { KeyMaterial } from "./key-material.ts";
import { readKeyList } from "./plain-list.ts";
import { readZigbee2mqttSettings } from "./zigbee2mqtt.ts";

/** A backup of a thousand devices is under half a megabyte. */
export const MAX_KEY_FILE_BYTES = 4 * 2 ** 20;

export async function readStart(path: string, size: number): Promise<Buffer<ArrayBuffer>> {
  try {
    const file = await open(path);
    try {
      // A pipe, as in --keys <(…), gives its bytes a little at a time.
      const buffer = Buffer.allocUnsafe(size);
      let filled = 0;
      for (let read = 1; read > 0 && filled < size; filled += read) read = (await file.read(buffer, filled)).bytesRead;
      return buffer.subarray(0, filled);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Text copied from a web page has no-break spaces, line separators and code fences, and DOS ended a file with Ctrl-Z. */
const tidied = (text: string): string =>
  text
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replaceAll("\u00a0", " ")
    .replaceAll("\x1a", "")
    .replaceAll("\ufeff", "")
    .replace(/^```\w*$/gm, "");

export function decode(bytes: Uint8Array): string | undefined {
  const encoding = textEncodingOf({ bytes, start: 0, end: bytes.length });
  return encoding && new TextDecoder(encoding).decode(bytes);
}

export async function readText(path: string): Promise<string> {
  const bytes = await readStart(path, MAX_KEY_FILE_BYTES + 1);
  if (bytes.length > MAX_KEY_FILE_BYTES)
    throw new KeyError(`${path} is not a key file: it is larger than the limit of ${MAX_KEY_FILE_BYTES / 2 ** 20} MiB`);
  const text = decode(bytes);
  if (text === undefined)
    throw new KeyError(
      `${path} is not a key file: it is not text. Keys stored inside a capture are used when that capture is opened.`,
    );
  return text;
}

const isJson = (text: string): boolean => /^\s*(\{\s*["}]|\[\s*[{"])/.test(text.replace(/^[ \t]*(\/\/|#).*$/gm, ""));
const isSettings = (text: string): boolean => /^[ \t]*(advanced|mqtt|network_key|zha|zigpy_config)\s*:/m.test(text);

/** Takes a key file's text, or whatever was pasted. `folder` is where `!secret` may look, or reads a file there. */
export async function parseKeyText(
  given: string,
  name: string,
  warn: (message: string) => void,
  folder?: string | ((file: string) => Promise<string>),
): Promise<KeyMaterial> {
  const text = tidied(given);
  if (isJson(text)) return readBackup(text, name, warn);
  if (!isSettings(text)) return readKeyList(text, name, warn);
  const read = typeof folder === "string" ? (file: string) => readText(join(folder, file)) : folder;
  return readZigbee2mqttSettings(text, name, read && ((file) => read(basename(file)).then(tidied)));
}

export function looksLikeKeys(text: string | undefined): boolean {
  if (text === undefined) return false;
  // A log may be lines of JSON, and so may Wireshark's export.
  if (isJson(text)) return !/"(?:frame_raw|message|log|ZbZCLReceived)":/.test(text);
  if (isSettings(text)) return true;
  const start = tidied(text)
    .split("\n")
    .filter((line) => !/^\s*(#|\/\/|$)/.test(line))
    .slice(0, 20);
  try {
    // A log may print a key on one of its lines, but a list holds little else.
    let faults = 0;
    const { keys } = readKeyList(start.join("\n"), "", () => faults++);
    // Any line of 16 characters can be read as a key.
    return (
      keys.some(({ origin }) => start.length === 1 || !origin.includes(", as text")) &&
      faults <= 2 &&
      !isSnifferText(start.join("\n"))
    );
  } catch {
    return false;
  }
}
