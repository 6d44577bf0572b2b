// The files in which gateways and people list their devices, told apart by their content.
import { textEncodingOf } from "../../captures/formats/lines.ts";
import { MIB } from "../../captures/limits.ts";
import type { DeviceList } from "../../dissectors/knowledge/listed-device.ts";
import { counted } from "../../dissectors/notation.ts";
import { readCsv } from "./csv.ts";
import type { FileContents, Warn } from "./file-contents.ts";
import { readHomeAssistant } from "./home-assistant.ts";
import { DeviceFileError } from "./values.ts";
import {
  isDatabase,
  mayHoldFriendlyNames,
  readDatabase,
  readDevicesMessage,
  readFriendlyNames,
} from "./zigbee2mqtt.ts";

/** ZHA's database of a few hundred devices is under 10 MiB. */
export const MAX_DEVICE_FILE_BYTES = 64 * MIB;
/** A network has no more short addresses. */
const MAX_LISTED_DEVICES = 65_536;

export interface DeviceFile extends Pick<FileContents, "format" | "keyText"> {
  /** For `capture.knowledge.deviceLists.add`. */
  list: DeviceList;
}

export interface DeviceFileOptions {
  warn: Warn;
  /** Gives the text of another file in the same folder, for settings that keep their names there. */
  readNeighbour?(file: string): Promise<string>;
}

export const isSqlite = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, 16)) === "SQLite format 3\0";

/** Undefined for what is not text. */
export function textOf(bytes: Uint8Array): string | undefined {
  const buffer = Buffer.from(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length);
  const encoding = textEncodingOf({ bytes: buffer, start: 0, end: bytes.length });
  return encoding && new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
}

const MARKS_OF_JSON = /"(friendly_name|application_state|core\.device_registry|nwk)"/;

function readJson(text: string, name: string): FileContents | undefined {
  if (!MARKS_OF_JSON.test(text)) return undefined;
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    // Lines of JSON, or a log that begins with a bracket, are some other kind of file.
    if (/^(\[\s*)?\{\s*"/.test(text) && !/\}\n\{/.test(text))
      throw new DeviceFileError(`${name} begins as a list of devices in JSON, but is cut off or wrong`);
    return undefined;
  }
  return readDevicesMessage(json) ?? readHomeAssistant(json);
}

async function contentsOf(
  bytes: Uint8Array,
  name: string,
  { warn, readNeighbour }: DeviceFileOptions,
): Promise<FileContents | undefined> {
  if (isSqlite(bytes)) return (await import("./databases.ts")).readSqlite(bytes, name);
  // `mosquitto_sub -v` prints the topic first.
  const text = textOf(bytes)?.replace(/^\s*(\S*bridge\/devices +)?/, "");
  if (text === undefined) return undefined;
  if (isDatabase(text)) return readDatabase(text, name, warn);
  if (/^[[{]/.test(text)) return readJson(text, name);
  if (mayHoldFriendlyNames(text)) return readFriendlyNames(text, name, warn, readNeighbour);
  return readCsv(text, name, warn);
}

/**
 * Undefined when the bytes are no device file of any kind. Throws a `DeviceFileError` for one that cannot be read.
 * `name` is what the user is told that its facts came from.
 */
export async function readDeviceFile(
  bytes: Uint8Array,
  name: string,
  options: DeviceFileOptions,
): Promise<DeviceFile | undefined> {
  if (bytes.length > MAX_DEVICE_FILE_BYTES)
    throw new DeviceFileError(
      `${name} is larger than the limit of ${MAX_DEVICE_FILE_BYTES / MIB} MiB for a device file`,
    );
  const contents = await contentsOf(bytes, name, options);
  if (contents === undefined) return undefined;
  const { format, keyText, pan, devices } = contents;
  if (devices.length > MAX_LISTED_DEVICES)
    throw new DeviceFileError(`${name} lists more than the limit of ${counted(MAX_LISTED_DEVICES, "device")}`);
  return { format, keyText, list: { origin: name, kind: "file", pan, devices } };
}
