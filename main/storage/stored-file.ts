import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writePrivateFileSync } from "../../captures/write/atomic-file.ts";
import { whileLocked } from "./file-lock.ts";
import { homeFolder } from "./home.ts";

/** On disk, a stored file is `{"version": 1, "data": …}`. */
export interface StoredFormat<T> {
  /** Such as `names.json`. */
  name: string;
  version: number;
  initial: T;
  isValid(data: unknown): data is T;
}

/** Where stored files live, and who hears of trouble with them. */
export class Storage {
  readonly folder: string;
  readonly #report: (message: string) => void;

  constructor(report: (message: string) => void, folder: string = homeFolder()) {
    this.#report = report;
    this.folder = folder;
  }

  file<T>(format: StoredFormat<T>): StoredFile<T> {
    return new StoredFile(join(this.folder, format.name), format, this.#report);
  }
}

/**
 * A file that is damaged, or was written by a newer zigscope, is reported and never overwritten. Changes to it last
 * until the program ends.
 */
export class StoredFile<T> {
  readonly path: string;
  readonly #format: StoredFormat<T>;
  readonly #report: (message: string) => void;
  #unsaved: T | undefined;
  #lastReport = "";

  constructor(path: string, format: StoredFormat<T>, report: (message: string) => void) {
    this.path = path;
    this.#format = format;
    this.#report = report;
  }

  /** Reads the disk each time, since another zigscope may have written to it. */
  read(): T {
    return this.#unsaved ?? this.#load() ?? structuredClone(this.#format.initial);
  }

  /** False, with the reason reported, when the data did not reach the disk. */
  write(data: T): boolean {
    this.#unsaved = data;
    if (this.#load() === undefined) return false;
    try {
      writePrivateFileSync(this.path, `${JSON.stringify({ version: this.#format.version, data }, null, 2)}\n`);
    } catch (error) {
      this.#reportOnce(`${this.path} could not be saved: ${(error as Error).message}`);
      return false;
    }
    this.#unsaved = undefined;
    return true;
  }

  /** No other zigscope's update can come between the reading and the writing. */
  update(change: (data: T) => T): boolean {
    return whileLocked(this.path, () => this.write(change(this.read())));
  }

  /** Undefined for a file that must be left alone. */
  #load(): T | undefined {
    const { version, initial, isValid } = this.#format;
    let trouble = "is damaged";
    try {
      const stored = JSON.parse(readFileSync(this.path, "utf8").replace(/^\ufeff/, ""));
      if (stored?.version === version && isValid(stored.data)) return stored.data;
      if (stored?.version > version) trouble = `was written by a newer zigscope (format ${Number(stored.version)})`;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOENT") return structuredClone(initial);
      // A parser's message would quote the file, which may hold keys.
      if (code) trouble = `cannot be read (${code})`;
    }
    this.#reportOnce(`${this.path} ${trouble}. It is kept as it is; changes are not saved until you move or mend it.`);
    return undefined;
  }

  #reportOnce(message: string): void {
    if (message === this.#lastReport) return;
    this.#lastReport = message;
    this.#report(message);
  }
}

export const isTextList = (list: unknown): boolean =>
  Array.isArray(list) && list.every((text) => typeof text === "string");
