// The files beside a capture, or in a backup's archive. Nobody named them, so what holds neither keys nor devices is passed over in silence.
import { basename, dirname, join } from "node:path/posix";
import { KeyError } from "../../analysis/keys/spellings.ts";
import { textEncodingOf } from "../../captures/formats/lines.ts";
import type { FileBeside } from "../../captures/receiver.ts";
import { readDeviceFile } from "../devices/device-file.ts";
import { DeviceFileError } from "../devices/values.ts";
import { type KeyMaterial, merged } from "./key-material.ts";
import { looksLikeKeys, MAX_KEY_FILE_BYTES, parseKeyText } from "./key-text.ts";

type Warn = (message: string) => void;

/** Of JSON and YAML, which hold all sorts of things, only what speaks of a key. */
const NAMES_A_KEY = /network_key|zigpy_config|ZCD_NV_/;

function textOf(bytes: Uint8Array): string | undefined {
  const encoding =
    bytes.length > MAX_KEY_FILE_BYTES ? undefined : textEncodingOf({ bytes, start: 0, end: bytes.length });
  return encoding && new TextDecoder(encoding).decode(bytes);
}

async function materialIn({ name, bytes }: FileBeside, all: FileBeside[], warn: Warn): Promise<KeyMaterial[]> {
  const readNeighbour = async (file: string): Promise<string> => {
    const neighbour = all.find((other) => join(other.name) === join(dirname(name), file));
    return (neighbour && textOf(neighbour.bytes)) ?? Promise.reject(new Error(`${file} is not there`));
  };
  const origin = basename(name);
  const isStructured = /\.(?:db|json|ya?ml)$/i.test(name);
  const report = isStructured ? warn : () => {};
  const parts: KeyMaterial[] = [];
  try {
    const devices = await readDeviceFile(bytes, origin, { warn, readNeighbour }).catch((error) => {
      if (!(error instanceof DeviceFileError)) throw error;
      report(error.message);
      return undefined;
    });
    if (devices) parts.push({ keys: [], addresses: [], deviceLists: [devices.list] });
    const text = devices?.keyText ?? textOf(bytes);
    if (text !== undefined && (isStructured ? NAMES_A_KEY.test(text) : looksLikeKeys(text)))
      parts.push(await parseKeyText(text, origin, report, readNeighbour));
  } catch (error) {
    if (!(error instanceof KeyError)) throw error;
    report(error.message);
  }
  return parts;
}

export async function materialBeside(files: FileBeside[], warn: Warn): Promise<KeyMaterial> {
  const parts: KeyMaterial[] = [];
  for (const file of files) parts.push(...(await materialIn(file, files, warn)));
  // A table of addresses that nobody gave may be another network's, unless it says which it is for.
  const material = merged(parts);
  return { ...material, addresses: material.addresses.filter(({ pan }) => pan !== undefined) };
}
