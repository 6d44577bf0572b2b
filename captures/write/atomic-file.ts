import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { CaptureError, fileError } from "../capture-error.ts";
import { removeIfInterrupted } from "./temporary-files.ts";

export type WriteBytes = (bytes: Uint8Array) => Promise<void>;

const temporaryBeside = (path: string): string =>
  join(dirname(path), `.${basename(path).slice(0, 60)}.${Math.random().toString(36).slice(2)}.tmp`);

/**
 * Lets `produce` write to a temporary file beside `path`, and renames it when that has finished. If anything fails,
 * whatever was at `path` stays as it was.
 */
export async function writeAtomically<T>(path: string, produce: (write: WriteBytes) => Promise<T>): Promise<T> {
  const fail = (error: unknown): never => {
    throw fileError("write", path, error);
  };
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile())
    throw new CaptureError(
      `cannot write ${path}: it is ${existing.isDirectory() ? "a folder" : "not an ordinary file"}`,
    );
  // A symbolic link stays a link.
  const target = existing ? await realpath(path).catch(fail) : path;
  const temporary = temporaryBeside(target);
  const finished = removeIfInterrupted(temporary);
  const file = await open(temporary, "wx", existing?.mode).catch((error) => {
    finished();
    return fail(error);
  });
  try {
    const result = await produce((bytes) => file.writeFile(bytes).catch(fail));
    await file.sync().catch(fail);
    await file.close().catch(fail);
    await rename(temporary, target).catch(fail);
    return result;
  } catch (error) {
    await file.close().catch(() => {});
    await rm(temporary, { force: true });
    throw error;
  } finally {
    finished();
  }
}

export function makePrivateFolder(path: string): void {
  let nearest = path;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  // On a read-only disk, a recursive mkdir says only that the folder is missing.
  if (nearest !== path) accessSync(nearest, constants.W_OK);
  mkdirSync(path, { recursive: true, mode: 0o700 });
}

/** As `writeAtomically`, for a small file that must be on the disk before the call returns, and that only the user may read. */
export function writePrivateFileSync(path: string, content: string): void {
  makePrivateFolder(dirname(path));
  const temporary = temporaryBeside(path);
  try {
    const descriptor = openSync(temporary, "wx", 0o600);
    try {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Whether two paths lead to one file, through links or a file system that ignores case. */
export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  if (!first || !second) return false;
  // Some network drives on Windows number every file 0.
  if (first.ino === 0n) return (await realpath(a)) === (await realpath(b));
  return first.dev === second.dev && first.ino === second.ino;
}
