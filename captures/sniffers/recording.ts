import { closeSync, fdatasync, fstatSync, ftruncateSync, openSync, readdirSync, rmSync, writeSync } from "node:fs";
import { join, parse } from "node:path";
import { CaptureError, fileError } from "../capture-error.ts";
import type { CapturedFrame } from "../frame.ts";
import { CaptureEncoder, type OutputFormat } from "../write/encoder.ts";

export interface RecordingOptions {
  format?: OutputFormat;
  comment?: string;
  /** Starts a new, numbered file when one reaches this size. */
  rotateBytes?: number;
  /** Keeps only the newest files of this run. */
  keepFiles?: number;
  /** For a new file. */
  mode?: number;
}

const SYNC_MS = 2000;
const NUMBER_DIGITS = 5;

/** A capture that grows on disk. After each `flush` it is whole, so a crash loses only what came since. */
export class Recording {
  /** The file being written. */
  path: string;
  framesOnDisk = 0;
  #framesAdded = 0;
  readonly #base: string;
  readonly #options: RecordingOptions;
  readonly #finished: string[] = [];
  #number = 0;
  #encoder: CaptureEncoder;
  #file: number | undefined;
  #size = 0;
  #syncedAt = 0;

  constructor(path: string, options: RecordingOptions = {}) {
    this.path = this.#base = path;
    this.#options = options;
    if (options.rotateBytes) this.#number = highestNumber(path);
    this.#encoder = this.#open();
    this.flush();
  }

  add(frame: CapturedFrame): void {
    if (this.#size + this.#encoder.pending >= (this.#options.rotateBytes ?? Number.POSITIVE_INFINITY)) this.#rotate();
    this.#encoder.add(frame);
    this.#framesAdded++;
  }

  flush(): void {
    const file = this.#file;
    if (file === undefined || this.#encoder.pending === 0) return;
    const bytes = this.#encoder.take();
    try {
      for (let at = 0; at < bytes.length; ) at += writeSync(file, bytes, at);
    } catch (error) {
      throw this.#abandon(file, error);
    }
    this.#size += bytes.length;
    this.framesOnDisk = this.#framesAdded;
    // What is written survives the program; this makes it survive the power too. A pipe refuses, which is no harm.
    if (Date.now() - this.#syncedAt < SYNC_MS) return;
    this.#syncedAt = Date.now();
    fdatasync(file, () => {});
  }

  close(): void {
    this.flush();
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #open(): CaptureEncoder {
    const { format = "pcapng", comment, rotateBytes, mode } = this.#options;
    if (rotateBytes) {
      const { dir, name, ext } = parse(this.#base);
      this.path = join(dir, `${name}-${String(++this.#number).padStart(NUMBER_DIGITS, "0")}${ext}`);
    }
    try {
      this.#file = openSync(this.path, rotateBytes ? "wx" : "w", mode);
    } catch (error) {
      throw fileError("write", this.path, error);
    }
    this.#size = 0;
    return new CaptureEncoder(format, { comment });
  }

  #rotate(): void {
    this.close();
    this.#finished.push(this.path);
    const surplus = this.#finished.length + 1 - (this.#options.keepFiles ?? Number.POSITIVE_INFINITY);
    for (const path of this.#finished.splice(0, Math.max(0, surplus))) rmSync(path, { force: true });
    this.#encoder = this.#open();
  }

  /** Cuts off the record that was half written, so that any program opens what there is. */
  #abandon(file: number, error: unknown): CaptureError {
    this.#file = undefined;
    const kept = this.#size > 0 && fstatSync(file).isFile();
    try {
      if (kept) ftruncateSync(file, this.#size);
      closeSync(file);
    } catch {
      // The disk has gone altogether. Readers cope with a cut-off file.
    }
    const { message } = fileError("write", this.path, error);
    return new CaptureError(`${message}. Sniffing has stopped${kept ? "; the frames before that are saved" : ""}`, {
      cause: error,
    });
  }
}

/** A run that is started again carries on after the files of the last, and leaves them alone. */
function highestNumber(path: string): number {
  const { dir, name, ext } = parse(path);
  try {
    return readdirSync(dir || ".")
      .filter((file) => file.startsWith(`${name}-`) && file.endsWith(ext))
      .map((file) => file.slice(name.length + 1, file.length - ext.length))
      .filter((digits) => digits.length >= NUMBER_DIGITS && /^\d+$/.test(digits))
      .reduce((highest, digits) => Math.max(highest, Number(digits)), 0);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
