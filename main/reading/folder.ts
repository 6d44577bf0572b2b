// A folder that is given in the place of a capture, and the files that lie beside a capture there or in an archive.
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Capture } from "../../analysis/store/capture.ts";
import { fileError } from "../../captures/capture-error.ts";
import { LIMITS } from "../../captures/limits.ts";
import { type FileBeside, mayHoldKeysOrDevices } from "../../captures/receiver.ts";
import { addKeyMaterial, type KeyMaterial, merged } from "../keys/key-material.ts";
import { sizeOf } from "./file-size.ts";

type Warn = (message: string) => void;

/** What else people keep beside their captures. */
const NOT_CAPTURES = /\.(md|json|ya?ml|ts|png|jpe?g|pdf|html?|csv|db|ota|zigbee)$/i;
/** Hardly a key file or a list of devices is larger. A long log called log.txt need not be read twice. */
const LARGEST_TEXT_BESIDE_BYTES = 4 * 2 ** 20;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith("."))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)]));
}

const materialOf = async (files: FileBeside[], warn: Warn): Promise<KeyMaterial> =>
  files.length === 0 ? merged([]) : (await import("../keys/beside.ts")).materialBeside(files, warn);

export async function addFilesBeside(capture: Capture, files: FileBeside[], warn: Warn): Promise<void> {
  addKeyMaterial(capture, await materialOf(files, warn));
}

export class Folder {
  /** The files that may be captures, in order. */
  readonly candidates: string[];
  readonly #path: string;
  readonly #beside: string[];
  readonly #given = new WeakSet<Capture>();
  #material: Promise<KeyMaterial> | undefined;
  #passedOver = 0;

  constructor(path: string) {
    const files = filesIn(path);
    this.#path = path;
    this.candidates = files.filter((file) => !NOT_CAPTURES.test(file));
    this.#beside = files.filter(mayHoldKeysOrDevices);
  }

  /** A candidate has turned out to be no capture. True when they all have. */
  passOver(): boolean {
    return ++this.#passedOver === this.candidates.length;
  }

  emptyError(): Error {
    return new Error(`${this.#path}: the folder holds no captures`);
  }

  async giveTo(capture: Capture, warn: Warn): Promise<void> {
    if (this.#given.has(capture)) return;
    this.#given.add(capture);
    addKeyMaterial(capture, await this.materialBeside(warn));
  }

  /** The keys and devices of the folder's other files, which are read once. */
  materialBeside(warn: Warn): Promise<KeyMaterial> {
    this.#material ??= materialOf(this.#readBeside(warn), warn);
    return this.#material;
  }

  #readBeside(warn: Warn): FileBeside[] {
    let room: number = LIMITS.heldFilesBytes;
    return this.#beside.flatMap((path) => {
      const size = sizeOf(path);
      if (size === undefined || size > (path.endsWith(".db") ? room : Math.min(room, LARGEST_TEXT_BESIDE_BYTES)))
        return [];
      room -= size;
      try {
        return { name: relative(this.#path, path).replaceAll(sep, "/"), bytes: readFileSync(path) };
      } catch (error) {
        warn(fileError("read", path, error).message);
        return [];
      }
    });
  }
}
