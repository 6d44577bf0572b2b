// Key files by their paths: text, or a backup's ZIP archive.
import { basename, dirname } from "node:path";
import { KeyError } from "../../analysis/keys/spellings.ts";
import { statusOf } from "../reading/file-size.ts";
import { materialBeside } from "./beside.ts";
import type { KeyMaterial } from "./key-material.ts";
import { decode, looksLikeKeys, parseKeyText, readStart, readText } from "./key-text.ts";

export { MAX_KEY_FILE_BYTES, parseKeyText } from "./key-text.ts";

export interface KeyFileOptions {
  warn(message: string): void;
  /** Whether `!secret` may lead to another file in the same folder. Not for a file uploaded from a browser. */
  mayReadNeighbours: boolean;
}

const isZip = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 4) === "PK\x03\x04";

/** A pipe gives its bytes only once, so only a file that is known to be one is looked into first. */
const isZipFile = async (path: string): Promise<boolean> =>
  statusOf(path)?.isFile() === true && isZip(await readStart(path, 4));

export async function readKeyFile(path: string, { warn, mayReadNeighbours }: KeyFileOptions): Promise<KeyMaterial> {
  if (!(await isZipFile(path)))
    return parseKeyText(await readText(path), basename(path), warn, mayReadNeighbours ? dirname(path) : undefined);
  const { files } = await (await import("../../captures/formats/zip-files.ts")).smallFilesOfZip(path);
  const material = await materialBeside(files, warn);
  if (material.keys.length === 0) throw new KeyError(`${basename(path)} is a ZIP archive with no key file in it`);
  return material;
}

/** For a dropped file, which may as well be a capture or a log. */
export async function looksLikeKeyFile(path: string): Promise<boolean> {
  if (!(await isZipFile(path))) return looksLikeKeys(decode(await readStart(path, 64 * 1024)));
  const { files, hasOthers } = await (await import("../../captures/formats/zip-files.ts")).smallFilesOfZip(path);
  return !hasOthers && files.some(({ name }) => basename(name) === "coordinator_backup.json");
}
