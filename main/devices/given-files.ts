// Device files by their paths: those of `--devices`, those that come through `--keys`, and those dropped on the window.
import { createReadStream, existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { KeyError } from "../../analysis/keys/spellings.ts";
import { fileError } from "../../captures/capture-error.ts";
import { type KeyFileOptions, looksLikeKeyFile, parseKeyText, readKeyFile } from "../keys/key-file.ts";
import { type KeyMaterial, merged } from "../keys/key-material.ts";
import { statusOf } from "../reading/file-size.ts";
import { type DeviceFile, isSqlite, MAX_DEVICE_FILE_BYTES, readDeviceFile, textOf } from "./device-file.ts";
import { DeviceFileError } from "./values.ts";

/** What is read of a gateway's folder. */
const IN_GATEWAY_FOLDER = ["database.db", "configuration.yaml", "zigbee.db", ".storage/core.device_registry"];

/** Enough to hold the list of an SQLite file's tables, or the first line of text. */
const START_BYTES = 64 * 1024;

async function readUpTo(path: string, size: number): Promise<Uint8Array> {
  try {
    return await buffer(createReadStream(path, { end: size - 1 }));
  } catch (error) {
    throw fileError("read", path, error);
  }
}

async function deviceFileAt(
  path: string,
  { warn, mayReadNeighbours }: KeyFileOptions,
): Promise<DeviceFile | undefined> {
  const readNeighbour = async (file: string): Promise<string> =>
    textOf(await readUpTo(join(dirname(path), basename(file)), MAX_DEVICE_FILE_BYTES)) ?? "";
  return readDeviceFile(await readUpTo(path, MAX_DEVICE_FILE_BYTES + 1), basename(path), {
    warn,
    readNeighbour: mayReadNeighbours ? readNeighbour : undefined,
  });
}

/** Its devices, and whatever keys it has. A key that cannot be had is no reason to refuse the devices. */
async function materialOf(file: DeviceFile, path: string, options: KeyFileOptions): Promise<KeyMaterial> {
  const { list, keyText } = file;
  const parts: KeyMaterial[] = [{ keys: [], addresses: [], deviceLists: [list] }];
  try {
    const folder = options.mayReadNeighbours ? dirname(path) : undefined;
    if (keyText !== undefined) parts.push(await parseKeyText(keyText, list.origin, options.warn, folder));
  } catch (error) {
    if (!(error instanceof KeyError) || list.devices.length === 0) throw error;
    options.warn(error.message);
  }
  return merged(parts);
}

/** A value of `--devices`: a device file, or a gateway's folder. */
export async function readGivenDevices(path: string, options: KeyFileOptions): Promise<KeyMaterial> {
  const isFolder = statusOf(path)?.isDirectory() === true;
  const paths = isFolder ? IN_GATEWAY_FOLDER.map((name) => join(path, name)).filter(existsSync) : [path];
  const parts: KeyMaterial[] = [];
  for (const each of paths) {
    const file = await deviceFileAt(each, options);
    if (file?.list.devices.length === 0) options.warn(`${basename(each)} is ${file.format}, but lists no device`);
    if (file !== undefined) parts.push(await materialOf(file, each, options));
    // A coordinator's backup has addresses, and is read as a key file.
    else if (!isFolder && statusOf(each)?.isFile() && (await looksLikeKeyFile(each)))
      parts.push(await readKeyFile(each, options).catch(() => Promise.reject(notDeviceFile(path))));
  }
  if (parts.length === 0) throw notDeviceFile(path);
  return merged(parts);
}

const notDeviceFile = (path: string): Error =>
  new DeviceFileError(
    `${path} lists no devices. Give Zigbee2MQTT's database.db, configuration.yaml or bridge/devices message; ZHA's zigbee.db or diagnostics; or a CSV with the columns ieee and name.`,
  );

/** A value of `--keys`, which may be a device file as well as a key file. */
export async function readKeysOrDevices(path: string, options: KeyFileOptions): Promise<KeyMaterial> {
  const status = statusOf(path);
  // A pipe can be read only once. What is too large, the reader of key files refuses.
  const mayBeDevices = status?.isFile() && status.size <= MAX_DEVICE_FILE_BYTES;
  const file = mayBeDevices ? await deviceFileAt(path, options) : undefined;
  if (file === undefined) return readKeyFile(path, options);
  if (file.keyText === undefined)
    options.warn(`${basename(path)} is ${file.format}, which holds no network key; its devices are used`);
  return materialOf(file, path, options);
}

/** For a dropped file, which may as well be a capture or a log. Ubiqua's file is first of all a capture. */
export async function looksLikeDeviceFile(path: string): Promise<boolean> {
  const start = await readUpTo(path, START_BYTES);
  const isDatabase = isSqlite(start);
  if (isDatabase ? /CREATE TABLE \W?Packets/i.test(Buffer.from(start).toString("latin1")) : !textOf(start))
    return false;
  if (!isDatabase && (statusOf(path)?.size ?? 0) > MAX_DEVICE_FILE_BYTES) return false;
  try {
    return (await deviceFileAt(path, { warn: () => {}, mayReadNeighbours: false })) !== undefined;
  } catch (error) {
    // One that is damaged is still this kind of file, and reading it will say what is wrong.
    return error instanceof DeviceFileError;
  }
}
